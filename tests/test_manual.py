"""Runs each command of the manual that needs no outside program, with smaller numbers."""

import re
import shutil
from urllib.request import urlopen

import pytest

import plyout
from games.registry import make_rules
from tests import outside
from tests.arena.runs import QUICK_HEX, arena
from tests.engine.network.katago_files import random_network
from tests.engine.networks import linear_model, saved
from tests.pages import blocks_of, run_python, run_shell, shell
from tests.pipes import PATIENCE, ROOT, Process, replies
from tests.protocols.records.test_servers import GIB

# The tutorials and the Python API's page have tests of their own, which read the results too.
PAGES = ["README.md", *(f"docs/{path.name}" for path in sorted((ROOT / "docs").glob("*.md")))]
PAGES = [page for page in PAGES if not re.search("tutorial|python", page)]

OUTSIDE = re.compile(
    r"^(gogui|hexgui|pipx?|dask|srun|ssh|make test)\b|gtp:(pachi|mohex|katago)|--scheduler"
)
# Each pattern's replacement, in this order.
SMALLER = {
    r" +#.*": "",
    r"^make run": "plyout",
    r"--(games|trials) \d+": r"--\1 2",
    r"--sims \d+": "--sims 20",
    r"--movetime [\d.]+": "--movetime 0.002",
    r"--practice \d+": "--practice 100",
    r"--level 10": "--level 0",
    r"--size 19": "--size 7",
    r"\$SIZES|9,13,19": "5",
    r"(?<=bench )--rounds \d+": "--rounds 1 --seconds 0.01 hex11",
    r"(--start builtin .*)--minutes \d+": r"\1--rounds 1 --games 2 --sims 4",
    r"(--units .*)--minutes \d+": r"\1--rounds 1 --games 2 --sims 20",
    r"(--teacher .*)--minutes \d+": r"\1",
    r"--teacher ": "--minutes 0.1 --games 2 --channels 4 --teacher ",
    r"--minutes \d+(?!\S)": "--rounds 1 --games 2 --sims 20 --blocks 1 --channels 4",
    r"--game NAME": "--game cannon",
    r"gtp:gnugo --mode gtp\"": 'gtp:gnugo --mode gtp --level 0" --games 2',
    r"^plyout-arena tune": r"\g<0> --games 2 --confirm 2",
    r"^plyout-arena review": r"\g<0> --sims 20",
    r"^plyout-arena study": r"\g<0> --quick",
    r"^plyout-arena train(?=.* --out runs/mine)": r"\g<0> --practice 100",
    r"^plyout-arena (match|sweep|tune|train|study)": r"\g<0> --jobs 1",
    r"^plyout-play(?!.*--terminal)": r"\g<0> --no-browser --port 0",
}
STUDY = 'version = 1\ntitle = "Mine"\nsims = 20\n[[experiment]]\ncells = [{ player = "plain" }]\n'


def commands_of(page):
    lines = "".join(blocks_of(page, "sh")).replace("\\\n", "").splitlines()
    return [line for line in lines if line and not OUTSIDE.search(line)]


def smaller(command):
    for pattern, replacement in SMALLER.items():
        command = re.sub(pattern, replacement, command)
    return command


@pytest.fixture
def desk(tmp_path, monkeypatch):
    """The files that the pages take their reader to have."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    record = "(;GM[1]SZ[9]KM[7.5];B[ee];W[cc];B[gc];W[cg])"
    files = {
        "game.gib": GIB,
        "club.pdn": "1. 11-15 *\n1. 9-13 22-18 *",
        "mine.toml": STUDY,
        "mine.py": "def evaluate(batch):\n    return None, [0] * len(batch)\n",
        "games/go/weights.bin": "",
        "games/hex/weights.bin": "",
    }
    for name in "game", "my-games/1", "my-games/2", "Meijin/1", "9x9/1":
        files[f"{name}.sgf"] = record
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, "utf-8")
    (tmp_path / "b6c96.bin.gz").write_bytes(random_network())
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize("page", [page for page in PAGES if commands_of(page)])
def test_the_shell_commands_of_a_page_succeed_in_their_order(page, desk):
    commands, variables = list(map(smaller, commands_of(page))), ""
    needs = {"gnugo": outside.gnugo_command, "--net": outside.torch, "openspiel": outside.pyspiel}
    for word, need in needs.items():
        if any(word in command for command in commands):
            need()
    if page == "docs/reports.md":
        for folder in "runs/qb", "runs/more":
            arena("match", *QUICK_HEX, "--games", 2, "--jobs", 1, "--out", folder, "plain", "plain")
    for command in commands:
        if re.match(r"\w+=", command):
            variables += command + "\n"
        elif "--no-browser" in command:
            with Process(shell(f"exec {command}")) as play:
                (address,) = play.until(bool)
                with urlopen(address, timeout=PATIENCE) as answer:
                    assert b"<title>Plyout" in answer.read()
        else:
            assert not re.search(r"forfeits +\d+, [1-9]", run_shell(variables + command))


def settings_of(page):
    return re.findall(r"^set_.*\n", "".join(blocks_of(page, "")), re.M)


# The page of settings is written by the engine itself.
@pytest.mark.parametrize("page", [p for p in PAGES if settings_of(p) and "settings" not in p])
def test_the_setting_commands_of_a_page_are_accepted(page, desk):
    saved(linear_model(make_rules("hex", {"size": "5"}))[0], desk / "mine.onnx")
    flags = "--game", "hex", "--size", 5, "--sims", 20, "--plugin", "mine.py"
    lines = (f"set_game go\n{each}" if ".bin.gz" in each else each for each in settings_of(page))
    script = "".join(line + "genmove b\nclear_board\n" for line in lines)
    assert {reply[0] for reply in replies(script, *flags)} == {"="}


def test_the_python_of_the_pages_does_what_they_say():
    player = plyout.Engine(plyout.make("hex", size=5), "plain")
    (reward,) = blocks_of("docs/formulas.md", "python")
    run_python(reward, {"player": player})
    assert 0.9 <= max(abs(mean) for mean in player.search(sims=25).values) < 1

    (planes,), names = blocks_of("docs/planes.md", "python"), {"plyout": plyout}
    first, *shown = planes.splitlines()
    run_python(first, names)
    for line in shown:
        code, value = line.split("  # ")
        assert eval(code, names) == eval(value)


def test_the_advice_on_exporting_gives_a_file_that_plays(desk):
    torch, game = outside.torch(), plyout.make("tictactoe")

    class Model(torch.nn.Linear):
        def forward(self, planes):
            outputs = super().forward(planes.flatten(1))
            return outputs[:, 1:], outputs[:, 0].tanh()

    model = Model(game.planes().size, game.actions + 1)
    run_python(blocks_of("docs/evaluators.md", "python")[-1], {"model": model, "game": game})
    (player := plyout.Engine(game, "plain", "mine.onnx")).configure("selection", "puct")
    analysis = player.search(sims=50)
    priors = model(torch.tensor(game.planes()[None]))[0].softmax(1)[0].tolist()
    assert analysis.priors[0] == pytest.approx(priors[game.action(analysis.move)], abs=1e-5)
