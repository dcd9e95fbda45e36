"""What a Plyout offers, as seen from outside, so that the same code can ask any release."""

import re
import subprocess
from pathlib import Path

STORED = Path(__file__).with_name("stored")
GTP_GAMES = ("go", "hex", "pentalath", "tictactoe")
UGI_GAMES = ("amazons", "breakthrough", "cannon", "checkers", "chinese-checkers", "gridworld")
ARENA_COMMANDS = "match tournament sweep tune study report train review bench"
BOARDS = [*GTP_GAMES, *UGI_GAMES, "go 9", "hex 7x5"]


def output(*command, script=""):
    done = subprocess.run(command, input=script, capture_output=True, text=True, cwd=STORED)
    assert done.returncode == 0, done.stderr
    return done.stdout


def flags_of(*command):
    return sorted(set(re.findall(r"(?<![\w-])--[a-z][a-z-]*", output(*command, "--help"))))


def surface(plyout, arena):
    """Lists of names: of flags, of commands, and of options with their choices."""
    names = {"plyout": flags_of(plyout)}
    names |= {f"arena {name}": flags_of(arena, name) for name in ARENA_COMMANDS.split()}
    for game in GTP_GAMES:
        reply = output(plyout, "--game", game, "--protocol", "gtp", script="list_commands")
        names[f"gtp {game}"] = reply.split()[1:]
    for game in (*GTP_GAMES, *UGI_GAMES):
        lines = output(plyout, "--game", game, script="ugi").splitlines()
        names[f"ugi {game}"] = [
            f"{words[2]} {choice}".strip()
            for words in (line.split() for line in lines if line.startswith("option"))
            for choice in ["", *words[8::2] * (words[4] == "combo")]
        ]
    return names


def dialogue(plyout, script):
    """The replies to a script, whose first line gives the flags, less the timed lines."""
    text = (STORED / script).read_text()
    lines = output(plyout, *text.partition("\n")[0].split()[1:], script=text).splitlines()
    return [line.rstrip() for line in lines if line and not line.startswith("info depth")]
