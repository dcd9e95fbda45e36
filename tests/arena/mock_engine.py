"""A GTP engine that answers `genmove` from its arguments, or misbehaves as they say.

An argument `COMMAND=REPLY` fixes another command's reply, and a reply of `?` refuses it.
"""

import os
import sys
import time

script = [word for word in sys.argv[1:] if "=" not in word]
fixed = {"final_score": os.environ.get("CLAIM", "B+1"), "kgs-genmove_cleanup": "?"}
fixed |= dict(word.split("=", 1) for word in sys.argv[1:] if "=" in word)
print("a banner, before any reply", flush=True)
for line in sys.stdin:
    command = line.split()[0]
    text = fixed.get(command, "")
    if command == "genmove":
        text = script.pop(0) if script else "pass"
        if text.startswith("hang:"):
            with open(text[5:], "a") as file:  # noqa: PTH123
                print(os.getpid(), file=file)
            time.sleep(1000)
        while text == "babble":
            print("thinking")
        if text == "crash":
            print("out of memory", file=sys.stderr, flush=True)
            os.abort()
    print("? refused" if text == "?" else f"= {text}", end="\n\n", flush=True)
