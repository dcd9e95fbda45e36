import re

import pytest

from tests.pipes import plyout, replies
from tests.protocols.gtp.test_gtp import FINISHED, set_up

MOVE = r"(?:[A-Za-z]\d+|pass)"
LEELA = rf"info move ({MOVE}) visits \d+ winrate \d+ prior \d+ lcb \d+ order \d+ pv \1(?: {MOVE})*"
DECIMAL = r"-?\d+\.\d+"


def entries(line):
    moves = [part.split(" pv ")[0].split() for part in line.split("info ")[1:]]
    return [dict(zip(words[::2], words[1::2], strict=True)) for words in moves]


def analyse(engine, command, count=1):
    """The last of so many info lines; the stream is then ended, and the engine seen to be free."""
    assert engine.ugi(f"5 {command}", ("=", "?")) == ["=5"]
    lines = [engine.until(bool)[-1] for _ in range(count)]
    engine.send("name")
    assert all(line.startswith("info move") for line in engine.until(lambda line: not line)[:-1])
    assert engine.until(lambda line: not line) == ["= Plyout", ""]
    return lines[-1]


@pytest.mark.parametrize("game", ["go", "hex"])
def test_lz_analyze_streams_until_any_input(game):
    with plyout("--game", game, "--size", 9, "--sims", 10) as engine:
        board, line = engine.gtp("showboard"), analyse(engine, "lz-analyze b 2", 3)
        assert engine.gtp("showboard") == board
    assert re.fullmatch(rf"(?:{LEELA} ?)+", line)
    moves = entries(line)
    assert [int(move["order"]) for move in moves] == list(range(len(moves)))
    assert sum(int(move["visits"]) for move in moves) > 10
    assert all(0 <= int(move["lcb"]) <= int(move["winrate"]) <= 10_000 for move in moves)


@pytest.mark.parametrize(("colour", "sign"), [("b", 1), ("w", -1)])
def test_kata_analyze_is_from_the_movers_side(colour, sign):
    with plyout("--threads", 2, "--sims", 2000) as engine:
        set_up(engine, FINISHED)
        engine.gtp("set_search resign=0")
        line = engine.gtp(f"kata-genmove_analyze {colour} 0 ownership true").split("\n")[0]
    line, owners = line.split(" ownership ")
    best = entries(line)[0]
    assert all(re.fullmatch(DECIMAL, best[key]) for key in ("winrate", "lcb", "prior", "scoreLead"))
    assert (float(best["winrate"]) > 0.5) == (colour == "w")
    assert sign * float(best["scoreLead"]) == pytest.approx(-14.5, abs=7)
    assert [sign * float(owner) > 0 for owner in owners.split()] == ([True] * 3 + [False] * 4) * 7


def test_ownership_runs_from_the_top_left():
    with plyout("--size", 5) as engine:
        set_up(engine, "play b A4,B4,C4,D4,E4,B5,D5\nplay w A3,B3,C3,D3,E3,B2,B1,D2,D1")
        line = analyse(engine, "kata-analyze interval 5 ownership true")
    assert [float(x) > 0 for x in line.split(" ownership ")[1].split()] == [True] * 10 + [
        False
    ] * 15


def test_genmove_analyze_ends_with_the_move_that_it_made():
    reply, legal = replies("lz-genmove_analyze w 1\nall_legal_moves b", "--size", 5, "--sims", 99)
    first, *infos, last = reply.split("\n")
    assert first == "=" and last == f"play {entries(infos[-1])[0]['move']}"
    assert len(legal.split()) == 1 + 25 and last.split()[1] not in legal.split()


@pytest.mark.parametrize(
    ("keys", "moves"),
    [("allow b a1,B2 1", {"a1", "b2"}), ("avoid b a1,a2,b1 1 avoid w b2 1", {"b2"})],
)
def test_allow_and_avoid_confine_one_search(keys, moves):
    with plyout("--game", "hex", "--size", 2, "--preset", "plain") as engine:
        engine.gtp("set_search reuse=on")
        assert {
            each["move"] for each in entries(analyse(engine, f"lz-analyze 1 minmoves 4 {keys}"))
        } == moves
        assert len(entries(analyse(engine, "lz-analyze 1 minmoves 4"))) == 4
        assert len(entries(analyse(engine, "lz-analyze 1 minmoves 4 maxmoves 3"))) == 3


def test_analysis_goes_on_when_the_result_is_proven():
    with plyout("--game", "hex", "--size", 2) as engine:
        assert entries(analyse(engine, "lz-analyze 1", 4))[0]["winrate"] == "10000"


def test_analysis_goes_on_when_the_tree_is_full():
    with plyout("--game", "hex") as engine:
        engine.gtp("set_limit memory=1")
        engine.ugi("lz-analyze 1", "=")
        engine.until(lambda line: sum(int(each["visits"]) for each in entries(line)) > 20_000)
        engine.ugi("name", "= Plyout")
        engine.until(lambda line: not line)
        assert "memory 1.00" in engine.gtp("search_stats")


def test_the_end_of_input_ends_an_analysis_and_bad_arguments_start_none():
    script = "lz-analyze -1\nlz-analyze 5 colour\nlz-analyze allow b z9 1\nlz-analyze avoid b a1\n"
    *refusals, last = replies(script + "lz-analyze 100000", "--size", 5)
    assert [reply[0] for reply in refusals] == ["?"] * 4 and last.startswith("=\ninfo move")
