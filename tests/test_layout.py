import re
from collections import defaultdict
from graphlib import TopologicalSorter

import pytest

from games.registry import GAMES
from protocols.common.help import page_lines
from tests.pipes import ROOT

LAYERS = ["games", "engine", "protocols", "arena", "plyout"]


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
        assert not above & {name[0] for name in imports_of(path)}, path


def imports_of(path):
    """Dotted names, with each name that is taken from a module, since it may be a module too."""
    pattern = r"^\s*(?:from ([\w.]+) )?c?import (\([^)]*\)|.*)"
    for module, names in re.findall(pattern, path.read_text("utf-8"), re.M):
        for name in re.findall(r"[\w.]+", names):
            yield f"{module}.{name}".lstrip(".").split(".")


def graph_of(folder):
    """What each of a folder's files and folders imports of the others."""
    prefix, graph = list(folder.relative_to(ROOT).parts), defaultdict(set)
    for path in sources(folder):
        part = path.relative_to(folder).parts[0].partition(".")[0]
        for name in imports_of(path):
            if name[: len(prefix)] == prefix and name[len(prefix) :][:1] not in ([], [part]):
                graph[part].add(name[len(prefix)])
    return graph


@pytest.mark.parametrize("package", LAYERS)
def test_no_folder_has_a_circle_of_imports_among_its_files_and_folders(package):
    for marker in (ROOT / package).rglob("__init__.py*"):
        TopologicalSorter(graph_of(marker.parent)).prepare()


def test_the_graphs_see_both_kinds_of_import():
    assert graph_of(ROOT / "engine")["methods"] == {"network", "simulation", "tree"}
    assert graph_of(ROOT / "games")["go"] == {"base", "drawing", "knowledge", "support"}


def test_the_engine_imports_no_game():
    games = {path.parent.name for path in (ROOT / "games").glob("*/rules.py")} - {"base"}
    assert {"go", "hex"} <= games
    for path in sources("engine"):
        assert not games & {name[1] for name in imports_of(path) if name[0] == "games"}, path


def test_the_map_names_only_what_exists_and_every_folder_but_the_games():
    page = (ROOT / "docs/architecture.md").read_text("utf-8")
    for path in re.findall(rf"`((?:{'|'.join(LAYERS)}|tests)/[\w/.]*)`", page):
        assert (ROOT / path).exists(), path
    for marker in (marker for name in LAYERS for marker in (ROOT / name).glob("*/__init__.py*")):
        folder = marker.parent.relative_to(ROOT)
        assert f"`{folder.as_posix()}/`" in page or folder.name.replace("_", "-") in GAMES


def test_every_compiled_module_that_python_imports_has_a_stub():
    python = "".join(p.read_text("utf-8") for n in LAYERS for p in sources(n) if p.suffix == ".py")
    for path in sources("games") + sources("engine"):
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        if path.suffix == ".pyx" and f"from {module} import" in python:
            assert path.with_suffix(".pyi").exists(), path


def test_the_settings_page_is_current():
    page = (ROOT / "docs/settings.md").read_text("utf-8")
    assert page == "\n".join(page_lines()) + "\n", "run `make docs`"
