import re

import pytest

from protocols.common.help import page_lines
from tests.pipes import ROOT

LAYERS = ["games", "engine", "protocols", "arena"]


def sources(package):
    found = [
        p
        for p in (ROOT / package).rglob("*")
        if p.suffix in (".py", ".pyx", ".pxd", ".pxi", ".pyi")
    ]
    assert found
    return found


@pytest.mark.parametrize("package", LAYERS)
def test_imports_run_one_way(package):
    above = {*LAYERS[LAYERS.index(package) + 1 :], "tests"}
    for path in sources(package):
        imported = re.findall(r"^\s*(?:from|c?import) (\w+)", path.read_text("utf-8"), re.M)
        assert not above.intersection(imported), path


def test_the_engine_imports_no_game():
    games = {path.parent.name for path in (ROOT / "games").glob("*/rules.py")}
    assert {"go", "hex"} <= games
    for path in sources("engine"):
        imported = re.findall(r"^\s*from games\.(\w+)", path.read_text("utf-8"), re.M)
        assert not games.intersection(imported), path


def test_every_compiled_module_that_python_imports_has_a_stub():
    python = "".join(p.read_text("utf-8") for n in LAYERS for p in sources(n) if p.suffix == ".py")
    for path in sources("games") + sources("engine"):
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        if path.suffix == ".pyx" and f"from {module} import" in python:
            assert path.with_suffix(".pyi").exists(), path


def test_the_settings_page_is_current():
    page = (ROOT / "docs/settings.md").read_text("utf-8")
    assert page == "\n".join(page_lines()) + "\n", "run `make docs`"
