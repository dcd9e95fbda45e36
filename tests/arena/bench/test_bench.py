import sys

import pytest

from arena.bench.cases import CASES, NAMES
from arena.cli import main
from tests import outside
from tests.pipes import ARENA, run


def test_the_benchmark_prints_a_ratio_for_every_case():
    outside.pyspiel()
    done = run("", "bench", "--seconds", 0.02, "--rounds", 1, command=ARENA)
    assert done.returncode == 0
    lines = [line.replace(",", "").split() for line in done.stdout.splitlines()[2:]]
    assert [line[0].strip(":") for line in lines] == NAMES
    rows = lines[: len(CASES)]
    for _, ours, theirs, _, ratio, *_ in rows:
        assert float(ratio) == pytest.approx(float(ours) / float(theirs), rel=0.05, abs=0.01)
    for _, ours, *_, ceiling, share in (row for row in rows if row[3] == "OpenSpiel"):
        assert float(share[:-1]) == pytest.approx(100 * float(ours) / float(ceiling), abs=1)


def test_a_missing_extra_is_one_line_saying_what_to_install(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "pyspiel", None)
    with pytest.raises(SystemExit):
        main(["bench", "hex11"])
    error = capsys.readouterr().err
    assert "pip install '.[test]'" in error and error.count("\n") == 1
