import signal
import sys
import threading

import numpy as np
import pytest

import games
from engine import Engine
from tests.go_evaluator import worked
from tests.pipes import ROOT, Process, replies


def test_a_search_gives_the_root_as_arrays_that_match_the_protocol():
    player = Engine(games.make("hex", size=5), "plain")
    player.configure("reward", "qb", k=4)
    player.configure("search", seed=3)
    analysis = player.search(sims=500)
    assert analysis.visits.dtype == analysis.values.dtype == np.float64
    assert analysis.visits.sum() == analysis.simulations == 500
    assert analysis.moves[analysis.visits.argmax()] == analysis.move
    flags = "--game", "hex", "--size", 5, "--preset", "plain", "--seed", 3, "--sims", 500
    table = replies("set_reward qb k=4\ngenmove b\nsearch_moves", *flags)[-1][2:]
    rows = zip(analysis.moves, analysis.visits, analysis.values, strict=True)
    assert table == "\n".join(f"{move} {visits:.0f} {value:.4f}" for move, visits, value in rows)


def test_the_engine_follows_its_game_to_the_end():
    game = games.make("hex", size=(4, 3))
    player = Engine(game)
    player.configure("search", seed=1)
    player.configure("limit", sims=5000)
    while not game.over:
        game.play(player.search().move)
    assert game.winner == 0 and game.legal_moves() == []
    game.undo()
    assert game.winner is None and game.player == 0
    game.set_position("x3/x3/4 x")
    assert player.search().move == "a3" and game.position == "x3/x3/4 x"


@pytest.mark.parametrize(
    "mistake",
    [
        lambda player: games.make("chess"),
        lambda player: games.make("go", size=99),
        lambda player: player.configure("colour", "red"),
        lambda player: player.configure("reward", "qb", k=float("nan")),
        lambda player: player.configure("reward", "qb", k=[1]),
        lambda player: player.configure("preset"),
        lambda player: player.configure("search", ponder=True),
        lambda player: player.search(sims=-1),
        lambda player: player.search(sims=2.5),
    ],
)
def test_bad_input_raises_one_kind_of_error(mistake):
    with pytest.raises(games.InputError):
        mistake(Engine(games.make("go")))


def test_other_threads_run_during_a_search():
    # With so long a switch interval, this thread runs only if the search gives up the GIL.
    interval, player = sys.getswitchinterval(), Engine(games.make("go", size=9))
    results = []
    searcher = threading.Thread(target=lambda: results.append(player.search(sims=20_000)))
    sys.setswitchinterval(1000)
    try:
        searcher.start()
        finished_first = bool(results)
        searcher.join()
    finally:
        sys.setswitchinterval(interval)
    assert not finished_first and results[0].simulations == 20_000


INTERRUPTED = """
import threading, games, engine
player = engine.Engine(games.make("go"))
player.configure({})
try:
    threading.Timer(0.1, print, ["searching"], dict(flush=True)).start()
    player.search(sims=10**12)
except KeyboardInterrupt:
    player.configure("preset", "plain")
    print("again", player.search(sims=10).simulations, flush=True)
"""


@pytest.mark.parametrize(
    "setting",
    [f"'parallel', '{mode}', threads=2" for mode in ("tree", "leaf", "root")]
    + ["'prune', 'immediate', depth=8"],
)
def test_ctrl_c_ends_a_search_and_the_engine_lives_on(setting):
    with Process([sys.executable, "-c", INTERRUPTED.format(setting)]) as program:
        program.until(lambda line: line == "searching")
        program.process.send_signal(signal.SIGINT)
        assert program.until(bool) == ["again 10"]


def test_the_manuals_example_plays_a_game(capsys):
    page = (ROOT / "docs/python.md").read_text("utf-8")
    exec(page.split("```python")[1].split("```")[0], {})
    assert capsys.readouterr().out.split()[-1] in ("0", "1")


@pytest.mark.parametrize(("moves", "sign"), [(["e5", "c3"], 1), (["a1", "c3", "e5"], -1)])
def test_an_evaluators_lead_and_ownership_are_the_movers(moves, sign):
    game = games.make("go", size=7)
    for move in moves:
        game.play(move)
    analysis = Engine(game, evaluator=worked).search(sims=20)
    assert analysis.lead == pytest.approx(3.2 * sign)
    assert (sign * analysis.ownership).tolist() == [[0.5] * 7] * 6 + [[-0.75] * 7]


@pytest.mark.parametrize("evaluator", [None, lambda batch: worked(batch)[:2]])
def test_there_is_no_lead_unless_it_is_predicted(evaluator):
    analysis = Engine(games.make("go", size=5), evaluator=evaluator).search(sims=20)
    assert analysis.lead is None and analysis.ownership is None
