"""The compiled examples are OpenSpiel's games, and serve wherever a built-in game does."""

import linecache
import pickle
import sys
import threading
import time

import pytest

import plyout
from engine.simulation import Budget
from games.base.state import perft
from tests import outside
from tests.arena.runs import arena, report, untimed
from tests.boards import COMPILED, engine, new_game
from tests.engine.reference import start_run
from tests.pipes import PATIENCE

SPIEL = {"four": "connect_four", "breakthrough": "breakthrough", "othello": "othello"}


def spiel_perft(state, depth):
    if depth == 1:
        return len(state.legal_actions())
    return sum(spiel_perft(state.child(action), depth - 1) for action in state.legal_actions())


def action_for(name, state, move):
    """OpenSpiel's Breakthrough starts at the top, so its rows are ours upside down."""
    if name != "breakthrough":
        return int(move)
    row, column, to = map(int, move.strip("()").split(","))
    ahead = row + (1 if state.current_player() else -1)
    squares = f"{'abcdefgh'[column]}{row + 1}{'abcdefgh'[to]}{ahead + 1}"
    return next(a for a in state.legal_actions() if state.action_to_string(a)[:4] == squares)


@pytest.mark.parametrize("example", COMPILED)
def test_perft_and_results_agree_with_openspiel_through_whole_games(example):
    name = example.removesuffix("-in-place")
    spiel = outside.pyspiel().load_game(SPIEL[name])
    start, depth = plyout.make(COMPILED[example]), 2 if name == "breakthrough" else 3
    assert start._record.rules.adapter.is_compiled
    deep = perft(start._record.state, 2 * depth, int)
    assert deep == spiel_perft(spiel.new_initial_state(), 2 * depth)
    for seed in range(6):
        game, referee = start.copy(), spiel.new_initial_state()
        while not game.over:
            state = game._record.state
            assert perft(state, depth, int) == spiel_perft(referee, depth)
            assert game.player == referee.current_player()
            move = game._record.rules.write_move(
                state, (state.sample_step(seed * 999 + state.ply),)
            )
            referee.apply_action(action_for(name, referee, move))
            game.play(move)
        assert referee.is_terminal() and list(game.rewards) == referee.returns()


def test_a_game_with_options_pickles():
    (game := plyout.make(COMPILED["four"], columns=4)).play("3")
    twin = pickle.loads(pickle.dumps(game))
    assert (twin.position, twin.legal_moves()) == ("start 3", ["0", "1", "2", "3"])


def test_it_searches_while_another_thread_holds_the_gil():
    core = engine(new_game(COMPILED["four"]), "set_preset plain; set_selection rave")
    (worker,) = start_run(core, Budget(1000)).workers
    thread, usual = threading.Thread(target=worker.run, args=(PATIENCE,)), sys.getswitchinterval()
    sys.setswitchinterval(10 * PATIENCE)
    try:
        thread.start()
        deadline = time.monotonic() + PATIENCE
        while (done := worker.counts().simulations) < 1000 and time.monotonic() < deadline:
            pass
    finally:
        sys.setswitchinterval(usual)
        thread.join()
    assert done == 1000


def test_a_sweep_takes_a_list_of_the_games_options(tmp_path):
    game, players = f"{COMPILED['four']} columns={{4|7}}", ("plain", "plain; set_limit sims=2")
    arena("sweep", "--game", game, "--sims", 300, "--games", 10, "--out", tmp_path, *players)
    rows = report(tmp_path)["pairings"]
    assert [row["options"] for row in rows] == [{"columns": "4"}, {"columns": "7"}]
    assert all(row["score"] > 0.7 for row in rows)
    assert "columns" in (tmp_path / "report.html").read_text()


def test_a_match_is_the_same_however_its_games_are_shared_out(tmp_path):
    """A worker's games share one numbering of the moves, which must not change what they find."""
    players = "set_selection rave; set_playout mast", "set_playout lgr"
    for jobs in 1, 2:
        flags = "--sims", 40, "--games", 6, "--jobs", jobs, "--out", tmp_path / str(jobs)
        arena("match", "--game", COMPILED["breakthrough"], *flags, *players)
    assert untimed(tmp_path / "1") == untimed(tmp_path / "2")


NOTEBOOK = """
import plyout

def most(heap):
    return min(heap, 2)

@plyout.compiled
class Race:
    players = 2
    def initial_state(self): return 7, 0
    def player(self, state): return state[1]
    def legal_moves(self, state): return range(1, most(state[0]) + 1)
    def next_state(self, state, move): return state[0] - move, 1 - state[1]
    def rewards(self, state): return [1, -1] if state[1] else [-1, 1]
"""


def test_rules_from_a_notebook_are_compiled_in_the_workers_too(monkeypatch, capfd):
    """A cell's source is only in the line cache of its own process."""
    monkeypatch.setitem(linecache.cache, "<cell>", (0, None, NOTEBOOK.splitlines(True), "<cell>"))
    exec(compile(NOTEBOOK, "<cell>", "exec"), names := {"__name__": "__main__"})
    monkeypatch.setenv("PYTHONWARNINGS", "error::UserWarning")
    result = plyout.match(
        names["Race"](), "best", "best", games=2, sims=300, fixed_colours=True, opening_moves=0
    )
    assert result.score == 1 and "run as Python" not in capfd.readouterr().err


def test_a_match_takes_an_object_whose_rules_are_in_place():
    rules = plyout.make(COMPILED["four-in-place"])._record.rules.adapter.game
    assert plyout.match(rules, "plain", "plain", games=2, sims=10, jobs=1).games == 2
