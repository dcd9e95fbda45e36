import json
import sys

import pytest

import games
from engine import Engine
from tests import outside
from tests.boards import NIM
from tests.pipes import ROOT, run


class Race:
    """Players take one or two from a heap in turn; the last to take wins."""

    def __init__(self, players, heap):
        self.players, self.heap = players, heap

    def initial_state(self):
        return self.heap, 0

    def player(self, state):
        return state[1]

    def legal_moves(self, state):
        return [take for take in (1, 2) if take <= state[0]]

    def next_state(self, state, move):
        return state[0] - move, (state[1] + 1) % self.players

    def rewards(self, state):
        return [1 if (p + 1) % self.players == state[1] else -1 for p in range(self.players)]


class Digits:
    """One player picks three digits, and the reward is graded by their sum."""

    players = 1

    def initial_state(self):
        return ()

    def player(self, state):
        return 0

    def legal_moves(self, state):
        return range(5) if len(state) < 3 else ()

    def next_state(self, state, move):
        return (*state, move)

    def rewards(self, state):
        return [sum(state) / 13]

    def quality(self, state):
        return sum(state) / 12


def self_play(game, sims, preset="best"):
    player, moves = Engine(game, preset), []
    player.configure("search", seed=1)
    while not game.over:
        moves.append(player.search(sims=sims).move)
        game.play(moves[-1])
    return moves


def test_the_example_finds_the_one_winning_move_of_nim():
    # 3 xor 4 xor 5 is 2, and only taking two from the first heap brings it to 0.
    game = games.make(NIM)
    assert self_play(game, 30_000)[0] == "a2" and game.winner == 0


@pytest.mark.parametrize("preset", ["plain", "best"])
def test_each_of_several_players_plays_for_their_own_reward(preset):
    for players in (3, 6):
        game = games.make(Race(players, 3))
        # The first cannot win, and whoever faces two or fewer takes them all.
        assert len(self_play(game, 300, preset)) == 2 and game.winner == 1


def test_graded_rewards_are_not_mistaken_for_proofs():
    assert self_play(games.make(Digits()), 3000) == ["4", "4", "4"]


def test_quality_is_optional_and_the_methods_that_need_it_say_so():
    Engine(games.make(Digits())).configure("reward", "qb")
    with pytest.raises(games.InputError, match="qb needs a terminal quality, and python:race"):
        Engine(games.make(Race(2, 5))).configure("reward", "rb+qb")


def test_a_position_is_the_moves_so_far():
    game = games.make(NIM)
    game.set_position("start A1 c5")
    game.play("b1")
    assert (game.position, str(game)) == ("start a1 c5 b1", "a: ||\nb: |||\nc:")


def test_moves_whose_names_clash_are_told_apart():
    names = ["A", "a", "a~2", "x #y", "moves"]
    rules = broken(
        legal_moves=lambda self, state: range(1, 6),
        move_name=lambda self, state, move: names[move - 1],
    )
    game = games.make(rules)
    assert game.legal_moves() == ["A", "a~2", "a~2~2", "x_y", "moves~2"]


def test_a_move_is_also_read_by_its_own_name_and_never_as_another_of_the_same_letters():
    names = ["Ab", "aB", "c#"]
    rules = broken(
        legal_moves=lambda self, state: range(1, 4),
        move_name=lambda self, state, move: names[move - 1],
    )
    for text, written in (("Ab", "Ab"), ("aB", "aB~2"), ("AB~2", "aB~2"), ("C#", "c_")):
        game = games.make(rules)
        game.play(text)
        assert game.position == f"start {written}"
    with pytest.raises(games.InputError, match="could be Ab or aB~2"):
        games.make(rules).play("ab")


def test_slow_lookahead_yields_to_the_time_limit():
    # A thousand moves a turn: one heavy playout would try a million at each of its plies.
    rules = broken(
        legal_moves=lambda self, state: range(1000 * bool(state[0])),
        next_state=lambda self, state, move: (state[0] - 1, 1 - state[1]),
    )
    player = Engine(games.make(rules))
    player.configure("search", seed=1)
    player.configure("playout", "heavy")
    assert player.search(time=0.01).simulations == 1


def broken(**methods):
    return type("Broken", (Race,), methods)(2, 9)


@pytest.mark.parametrize("parallel", ["tree", "leaf", "root"])
@pytest.mark.parametrize(
    ("methods", "cause"),
    [
        ({"rewards": lambda self, state: 1 / 0}, r"ZeroDivisionError.*test_user_games.py, line"),
        ({"rewards": lambda self, state: sys.exit(3)}, "SystemExit"),
        ({"rewards": lambda self, state: [5, -5, 0]}, "must be 2, one for each"),
        ({"rewards": lambda self, state: [float("nan"), 0]}, "rewards returned"),
        ({"rewards": lambda self, state: {0: 1, 1: -1}}, "returned a dict"),
        ({"rewards": lambda self, state: json.loads("")}, "JSONDecodeError.*test_user_games.py"),
        (
            {"initial_state": lambda self: [9, 0], "next_state": lambda self, state, move: state},
            "its argument",
        ),
        ({"quality": lambda self, state: 2}, "quality returned 2"),
        ({"player": lambda self, state: 0 if state[0] > 4 else -1}, "returned -1.*plyout.CHANCE"),
        ({"next_state": lambda self, state, move: None}, "returned None"),
        ({"legal_moves": lambda self, state: [1] if state[0] > 4 else [[]]}, "unhashable"),
    ],
)
def test_faulty_rules_stop_the_search_with_the_cause(methods, cause, parallel):
    player = Engine(games.make(broken(**methods)))
    player.configure("search", seed=1)
    player.configure("parallel", parallel, threads=2)
    with pytest.raises(games.InputError, match=cause):
        player.search(sims=10**12)


@pytest.mark.parametrize(("rules", "cause"), [(object(), "lacks players"), (Race(7, 1), "1 to 6")])
def test_an_object_that_is_no_game_is_refused(rules, cause):
    with pytest.raises(games.InputError, match=cause):
        games.make(rules)


FRAGILE = """
from nim import Nim

class Fragile(Nim):
    def next_state(self, state, move):
        print("thinking aloud")
        if move == "c5":
            raise KeyError(move)
        return super().next_state(state, move)
"""


def test_the_engine_lives_on_after_an_exception_and_stdout_stays_clean(tmp_path):
    (tmp_path / "nim.py").write_bytes((ROOT / "examples/nim.py").read_bytes())
    (tmp_path / "my rules.py").write_text(FRAGILE)
    script = (
        "go nodes 500\nplay c5\nperft 2\nplay c1\ngo nodes 50\nset_game python:fragile\nquery fen"
    )
    done = run(script, "--game", f"{tmp_path}/my rules.py:Fragile")
    lines = done.stdout.splitlines()
    assert lines[0].endswith("raised KeyError: 'c5' (my rules.py, line 8, in next_state)")
    assert lines[1] == "bestmove none" and sum("KeyError" in line for line in lines) == 3
    assert lines[-2].startswith("bestmove") and lines[-2] != "bestmove none"
    assert lines[-1] == "response start" and "aloud" not in done.stdout


def test_no_protocol_command_loads_code(tmp_path):
    (path := tmp_path / "trap.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    script = f"ugi\nset_game {path}:X\nsetoption name game value {path}:X\nset_game openspiel:hex"
    assert run(script).stdout.count("error: unknown game") == 3
    (config := tmp_path / "trap.cfg").write_text(f"set_game {path}:X")
    assert "unknown game" in run("", "--config", config).stderr
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("def", "SyntaxError"),
        ("", "no class 'X'"),
        ("class X: pass", "lacks"),
        (None, "no such file"),
    ],
)
def test_a_file_that_cannot_be_loaded_is_one_clear_line(tmp_path, source, cause):
    if source is not None:
        (tmp_path / "rules.py").write_text(source)
    done = run("", "--game", f"{tmp_path}/rules.py:X")
    assert done.returncode == 2 and cause in done.stderr and done.stderr.count("\n") == 1


@pytest.mark.parametrize(
    "name", ["tic_tac_toe", "connect_four(rows=4,columns=4)", "dots_and_boxes", "nim"]
)
def test_an_openspiel_game_plays_to_the_end_as_openspiel_counts_it(name):
    referee = outside.pyspiel().load_game(name).new_initial_state()
    game = games.make(f"openspiel:{name}")
    player = Engine(game)
    player.configure("search", seed=1)
    while not game.over:
        move = player.search(sims=30).move
        actions = sorted(referee.legal_actions(), key=game._record.rules.adapter.steps.get)
        referee.apply_action(actions[game.legal_moves().index(move)])
        game.play(move)
    returns = referee.returns()
    assert referee.is_terminal()
    assert game.winner == (None if returns[0] == returns[1] else returns.index(max(returns)))


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("kuhn_poker", "hidden information"),
        ("efg_game", "needs a file"),
        ("phantom_ttt", "hidden information"),
        ("matrix_rps", "simultaneous"),
        ("no_such_game", "has no game"),
        ("hex(colour=3)", "colour"),
    ],
)
def test_an_unsuitable_openspiel_game_is_one_clear_line(name, cause):
    outside.pyspiel()
    done = run("", "--game", f"openspiel:{name}")
    assert done.returncode == 2 and cause in done.stderr and done.stderr.count("\n") == 1
