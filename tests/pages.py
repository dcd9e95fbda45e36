"""Runs the shell commands and the Python of a page of the manual, as its reader would."""

import io
import os
import re
import subprocess
import sys
from contextlib import chdir, redirect_stdout
from pathlib import Path

from tests.pipes import PATIENCE, ROOT

BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.M | re.S)


def blocks_of(page, language):
    blocks = BLOCK.findall((ROOT / page).read_text("utf-8"))
    return [code for each, code in blocks if each == language]


def shell(code):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"], "/usr/games"])
    return ["env", f"PATH={path}", "bash", "-e", "-o", "pipefail", "-c", code]


def run_shell(code):
    done = subprocess.run(
        shell(code), stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=PATIENCE
    )
    assert done.returncode == 0 and "Traceback" not in done.stderr, code + done.stderr
    return done.stdout


def run_python(code, names):
    with redirect_stdout(io.StringIO()) as output:
        exec(code, names)
    return output.getvalue()


def run_page(name, folder, smaller=None):
    """Run each `sh` and `python` block of docs/NAME in a folder, and return what each printed.

    The Python blocks share their names. `smaller` maps text in the blocks to what replaces it.
    """
    blocks = BLOCK.findall((ROOT / "docs" / name).read_text("utf-8"))
    blocks = [(language, code) for language, code in blocks if language in ("sh", "python")]
    for old, new in (smaller or {}).items():
        assert any(old in code for _, code in blocks), f"{name} no longer has {old!r}"
        blocks = [(language, code.replace(old, new)) for language, code in blocks]
    names = {"__name__": "__main__"}
    with chdir(folder):
        return [
            run_shell(code) if kind == "sh" else run_python(code, names) for kind, code in blocks
        ]
