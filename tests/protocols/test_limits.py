"""A file past a limit is refused before its work is begun, and one at the limit is read."""

import pytest

from arena.experiments.study import read_study
from arena.match.descriptions import expand
from arena.match.openings import read_openings
from arena.match.plan import Pairing
from games.support.errors import InputError
from protocols.common.commands import load_config
from tests.boards import engine, new_game
from tests.protocols.records.loading import loaded

STUDY = 'version = 1\ngame = "hex"\nsims = 9\n[[experiment]]\n'
READERS = {
    "record": lambda path: loaded(path.read_bytes()),
    "config": lambda path: load_config(engine(new_game("hex")), str(path)),
    "player": lambda path: expand(f"@{path}", Pairing("hex", {}, [], 0), []),
    "openings": lambda path: read_openings(str(path), new_game("go")),
    "study": lambda path: read_study(str(path), quick=False),
}
# The reader, then a head, what is repeated, how often, and a tail. Reading would fail at each `?`.
PAST = [
    ("record", "(;B[?]", ";B[]", 50_000, ")", "more than 50000 moves"),
    ("record", "(;B[?]", "C[]", 500_000, ")", "more than 500000 values"),
    ("record", "(;SZ[9](;B[?])(;", "C[]", 500_000, "))", "more than 500000 values"),
    ("record", "(;SZ[2]", ";B[];AE[aa]", 2001, ")", "more than 2000 places"),
    ("record", "\\GS\n", "SKI 0 1\n", 50_001, "", "more than 50000 moves"),
    ("record", "t\n9\nw\nb\ns\n0\n0\n0\n", "PMAABAAAA\n", 50_001, "", "more than 50000 moves"),
    ("config", "?\n", "set_preset plain\n", 10_000, "", "more than 10000 lines"),
    ("player", "?\n", "set_preset plain\n", 10_000, "", "more than 10000 lines"),
    ("config", "?\n", "x" * 1024 + "\n", 1024, "", "longer than 1 MiB in all"),
    ("openings", "?\n", "d4\n", 100_000, "", "more than 100000 lines"),
    ("openings", "?\n", "d4 ", 1001, "", "line 2: the opening has more than 1000 moves"),
    ("openings", "?\n", "d4 " * 1000 + "\n", 500, "", "more than 500000 moves in all"),
    ("study", "title = ", "[", 5000, "]" * 5000, "nested too deeply"),
    ("study", "seed = ", "9", 5000, "", "too many digits"),
    ("study", STUDY, "# a comment\n", 100_000, "", "larger than 1 MiB"),
    ("study", STUDY + "cells = [", "{},", 10_001, "]", "more than 10000 cells"),
    ("study", STUDY + 'cells = [{player = "', "x", 10_001, '"}]', "longer than 10000"),
]


@pytest.mark.parametrize("case", PAST, ids=lambda case: f"{case[0]}: {case[-1]}")
def test_a_file_past_a_limit_is_refused(tmp_path, case):
    reader, head, part, count, tail, cause = case
    (path := tmp_path / "file").write_text(head + part * count + tail)
    with pytest.raises(InputError, match=cause):
        READERS[reader](path)


def test_the_longest_game_loads():
    assert len(loaded("(" + ";B[];W[]" * 25_000 + ")").record.turns) == 50_000


def test_comments_and_blank_lines_do_not_count(tmp_path):
    (path := tmp_path / "file").write_text(" # a note\n \n" * 100_001 + "d4")
    assert READERS["openings"](path) == [["D4"]]
