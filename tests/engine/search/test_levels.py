from collections import Counter

import pytest

from engine.search.run import Focus
from engine.simulation import Budget
from games.base.record import Record, Turn
from games.registry import GAMES
from tests.boards import chosen, engine, from_fen, new_game, position, think
from tests.pipes import replies

RANDOM, PLAIN = "set_preset plain; set_limit sims=1", "set_preset plain; set_limit sims=200"


def level(number):
    return f"set_limit sims=2000 level={number}"


def score(start, player, opponent, games):
    cores, points = [engine(start, commands) for commands in (player, opponent)], 0
    for first in [0, 1] * (games // 2):
        record = Record(start.rules)
        for core in cores:
            core.load(record)
        while not (state := record.state).over:
            core = cores[state.player != first]
            record.push(Turn(state.player, core.think(state, core.settings.budget()).move))
        points += (record.state.result().rewards[first] + 1) / 2
    return points / games


@pytest.mark.parametrize(("game", "options"), [("go", {"size": 9}), ("hex", {}), ("amazons", {})])
def test_the_first_level_lies_between_random_play_and_a_short_plain_search(game, options):
    start = new_game(game, **options)
    assert score(start, level(1), RANDOM, 20) > 0.6
    assert score(start, level(1), PLAIN, 12) < 0.5


@pytest.mark.parametrize("upper", [4, 7])
@pytest.mark.parametrize("game", ["hex", "breakthrough"])
def test_a_level_beats_the_one_three_below(game, upper):
    assert score(new_game(game), level(upper), level(upper - 3), 12) > 0.7


@pytest.mark.parametrize("preset", ["best", "plain"])
@pytest.mark.parametrize("game", GAMES)
def test_each_level_sees_more_than_the_last(game, preset):
    cores = [engine(new_game(game), f"set_preset {preset}; {level(n)}") for n in range(1, 10)]
    sights = [core.settings.level.sight for core in cores]
    assert sights == sorted(set(sights))
    assert cores[-1].settings.budget().simulations <= 2000


def test_a_level_considers_its_share_of_the_moves_and_favours_none():
    core = engine(new_game("hex", size=3), "set_preset plain; set_limit level=1")
    seen = Counter(branch.step for _ in range(700) for branch in think(core, 0).branches)
    # An effort of 1.2 sees 1.2/11.2 of the eight moves beside the one that is certain.
    assert sum(seen.values()) / 700 == pytest.approx(1 + 8 * 1.2 / 11.2, abs=0.06)
    assert len(seen) == 9 and max(seen.values()) < 1.3 * min(seen.values())


def test_a_beginner_at_go_varies_its_opening_and_keeps_off_the_first_line():
    core = engine(new_game("go", "E5", size=9), level(1))
    moves = {chosen(core, 0) for _ in range(100)}
    assert len(moves) > 20
    assert not [move for move in moves if move[0] in "AJ" or move[1] in "19"]


def test_an_immediate_win_is_taken_and_a_threat_is_seen_more_often_than_another_move():
    board = "x x . . .\no o . . .\n. . . . .\n. . . . .\n. . . . ."
    core = engine(position("tictactoe", board), level(1))
    (winning,) = {chosen(core, 0) for _ in range(30)}
    core = engine(position("tictactoe", board.replace("o o", "o ."), "o"), level(1))
    (saving,) = core.rules.read_move(core.record.state, winning)
    assert winning == "c5"
    # By chance alone, one move in 22.
    assert 0.12 < sum(think(core, 0).move == (saving,) for _ in range(300)) / 300 < 0.3


@pytest.mark.parametrize(
    ("budget", "focus"),
    [(lambda: Budget(3000), Focus()), (lambda: Budget(10), Focus(thorough=True))],
)
def test_analysis_is_the_same_at_any_level(budget, focus):
    found = []
    for number in (1, 10):
        core = engine(new_game("hex", "c3", size=7), level(number))
        found.append(core.think(core.record.state, budget(), focus=focus).branches)
    assert found[0] == found[1]


def test_play_and_analysis_do_not_share_a_tree():
    core = engine(new_game("hex", size=5), "set_search solver=off; set_limit level=9")
    state = core.record.state
    core.think(state, Budget(2500))
    assert think(core, 0).reused == 0 and core.last_of(state) is None
    assert core.think(state, Budget(2500)).reused == 0


def test_a_map_is_drawn_from_a_search_of_its_own():
    script = "reg_genmove b\nplyout-variation b\nsearch_stats"
    stats = replies(script, "--size", 9, "--sims", 500, "--level", 1)[-1]
    assert stats.startswith("= simulations 500\n")


def test_a_level_proves_nothing_and_never_resigns():
    lost = position("hex", "x x .\nx x .\n. . o", "o")
    assert think(engine(lost, level(10)), 500).verdict == -1
    core = engine(lost, level(9))
    report = think(core, 500)
    assert report.verdict is None and report.win_rate < 0.05
    assert not report.is_hopeless(core.settings.resign_below)


def test_a_low_level_passes_only_if_a_search_of_every_move_does():
    # Only A4 lives. Any other stone is lost with the rest, so a pass looks no worse.
    board = "ooooo1o/xxxxxoo/1xxxxo1/1xooooo/1xo1o1o/xxooooo/ooo1o1o x - 0"
    core = engine(from_fen("go", board, size=7, komi=-25.5), level(1))
    reports = [think(core, 0) for _ in range(40)]
    assert (core.record.state.pass_step,) not in {report.move for report in reports}
    assert any(report.simulations > 200 for report in reports)
