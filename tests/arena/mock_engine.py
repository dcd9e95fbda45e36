"""A GTP engine that answers `genmove` from its arguments, or misbehaves as they say."""

import os
import sys
import time

script = sys.argv[1:]
print("a banner, before any reply", flush=True)
for line in sys.stdin:
    command, reply = line.split()[0], "="
    if command == "genmove":
        action = script.pop(0) if script else "pass"
        if action.startswith("hang:"):
            with open(action[5:], "a") as file:  # noqa: PTH123
                print(os.getpid(), file=file)
            time.sleep(1000)
        while action == "babble":
            print("thinking")
        if action == "crash":
            os.abort()
        reply = f"= {action}"
    elif command == "final_score":
        reply = f"= {os.environ.get('CLAIM', 'B+1')}"
    elif command == "kgs-genmove_cleanup":
        reply = "? unknown command"
    print(reply, end="\n\n", flush=True)
