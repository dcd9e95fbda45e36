"""What every registered game must do, and every compiled example."""

import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from games.base.record import Record, Turn, whole_moves
from games.registry import GAMES
from games.support.errors import InputError
from tests.boards import COMPILED, chosen, engine, fen, moves_in, new_game
from tests.games.plain_endings import ending
from tests.games.planes.positions import planes_of, random_game

SMALLER = {"go": {"size": 5}, "hex": {"size": (6, 5)}}
VARIANTS = [
    *((name, SMALLER.get(name, {})) for name in GAMES),
    ("go", {"size": (3, 6)}),
    ("tictactoe", {"size": (7, 5), "line": 4}),
    ("tictactoe", {"size": (1, 2), "line": 1}),
    ("gridworld", {"size": (7, 3), "holes": 2, "layout": 5}),
]
VARIANTS += [pytest.param(source, {}, id=f"compiled-{name}") for name, source in COMPILED.items()]
every_game = pytest.mark.parametrize(("name", "options"), VARIANTS, ids=str)
NO_STEP = -1


def playout_games(name, options, seeds, heavy=False):
    """The records of fast playouts, replayed move by move through the notation."""
    for seed in range(seeds):
        record = new_game(name, **options)
        line, result = record.state.playout(seed, heavy)
        state, move = record.state.copy(), []
        for player, step in line:
            assert player == state.player
            if step not in state.legal_steps():
                # The one licence that a playout has.
                assert name == "go" and state.fault(step) == "superko"
                break
            state.advance(step)
            move.append(step)
            if not state.partial:
                record.play(record.rules.write_move(record.state, tuple(move)).upper())
                assert record.turns[-1] == Turn(player, tuple(move))
                move = []
        else:
            yield record, result


def positions(record, count):
    """Some unfinished positions of a game, the last few among them."""
    plies = range(len(record.turns))
    for ply in sorted({*plies[-3:], *random.Random(0).sample(plies, min(count, len(plies)))}):
        yield Record(record.rules, record.start, record.turns[:ply])


def plain_ending(name, record):
    """A compiled game's is its interpreter's."""
    if name in GAMES:
        return ending(name, fen(record), record.rules.options)
    adapter = record.rules.adapter
    situation = adapter.start
    for turn in record.turns:
        situation = adapter.after(situation, *turn.move)
    return {1: 0, -1: 1, 0: None}[situation.rewards[0]], 0


def wins_at_once(state):
    def wins(move):
        after = state.copy()
        for step in move:
            after.advance(step)
        return after.over and after.result().winner == state.player

    return [move for move in whole_moves(state) if wins(move)]


@every_game
@pytest.mark.parametrize("heavy", [False, True])
def test_playouts_end_and_agree_with_the_plain_rules(name, options, heavy):
    games = list(playout_games(name, options, 15, heavy))
    assert len(games) >= 5
    for record, result in games:
        winner, quality = plain_ending(name, record)
        assert record.state.over and moves_in(record) == []
        assert result == record.state.result()
        assert (result.winner, result.ply) == (winner, len(record.turns))
        assert 0 <= result.quality <= 1 and result.quality == pytest.approx(quality, abs=1e-6)


@every_game
def test_notation_and_positions_round_trip(name, options):
    for finished, _ in playout_games(name, options, 3):
        for record in [*positions(finished, 4), finished]:
            rules, moves = record.rules, moves_in(record)
            twin = Record(rules, rules.read_position(fen(record).upper().split()))
            assert fen(twin) == fen(record) and len(set(moves)) == len(moves)
            assert moves_in(twin) == moves or name == "go"  # which also has a history
            assert not record.state.over or twin.state.result()[:2] == record.state.result()[:2]
            assert "\n\n" not in rules.draw(record.state)
            for move in moves[:: len(moves) // 30 + 1]:
                assert (
                    rules.write_move(twin.state, rules.read_move(twin.state, move.lower())) == move
                )


@every_game
@pytest.mark.parametrize("preset", ["plain", "best"])
def test_the_search_takes_a_win_in_one(name, options, preset):
    taken = 0
    for record, result in playout_games(name, options, 6, heavy=True):
        record.undo()
        if result.winner == record.state.player:
            # Textbook UCT cannot tell a win now from a certain one later; the solver can.
            solver = "set_search solver=on; set_reward winloss"
            record.play(chosen(engine(record, f"set_preset {preset}; {solver}"), 300))
            assert record.state.over and record.state.result().winner == result.winner
            taken += 1
    assert taken or (name, options) == ("tictactoe", {})  # whose heavy playouts rarely lose


@every_game
def test_the_learning_playouts_are_told_the_truth(name, options):
    for finished, _ in playout_games(name, options, 4):
        for record in positions(finished, 2):
            state = record.state
            probe, wins = state.probe(1), wins_at_once(state)
            assert sorted(probe.playable) == probe.allowed
            assert probe.allowed == sorted(state.legal_steps()) or name == "go"
            assert probe.winning in ({move[0] for move in wins} or {NO_STEP})
            assert probe.saving in (NO_STEP, *state.legal_steps())


@pytest.mark.parametrize("name", ["amazons", "breakthrough", "cannon", "checkers", "pentalath"])
def test_a_saving_step_leaves_the_opponent_no_win_in_one(name):
    saves = 0
    for finished, _ in playout_games(name, {}, 25):
        for record in positions(finished, 0):
            state = record.state
            if state.probe(1).saving != NO_STEP:
                state.advance(state.probe(1).saving)
                while state.partial:
                    step = state.probe(1).saving
                    state.advance(state.legal_steps()[0] if step == NO_STEP else step)
                assert not wins_at_once(state)
                saves += 1
    assert saves


@pytest.mark.parametrize("name", [name for name in GAMES if name != "gridworld"])
def test_heavy_playouts_beat_random_ones(name):
    start, score = new_game(name, **(SMALLER[name] if name == "go" else {})).state, 0
    for game in range(200):
        state = start.copy()
        for seed in range(game * 10**5, game * 10**5 + start.max_playout):
            if not state.over:
                state.advance(state.sample_step(seed, heavy=state.player == game % 2))
        score += state.result().rewards[game % 2]
    assert score > 3 * 200**0.5


@every_game
@settings(max_examples=60)
@given(data=st.data())
def test_a_damaged_position_is_refused_or_playable(name, options, data):
    record = new_game(name, **options)
    text = list(fen(record))
    for _ in range(data.draw(st.integers(1, 4))):
        place = data.draw(st.integers(0, len(text) - 1))
        text[place] = data.draw(st.sampled_from([*"xoxoxokqtuahpwf1239/ .é", "", "x1", "1o"]))
    try:
        state = record.rules.read_position("".join(text).split())
    except InputError as error:
        assert str(error)
    else:
        line, result = state.playout(1, True)
        assert bool(line) != state.over and 0 <= result.quality <= 1


@pytest.mark.parametrize(("name", "options"), VARIANTS[: 1 - len(COMPILED)], ids=str)
def test_legal_steps_have_distinct_actions_and_planes_that_tell_them_apart(name, options):
    rules = new_game(name, **options).rules
    planes = planes_of(rules)
    assert planes.action_planes * planes.height * planes.width <= planes.actions
    for state, _ in random_game(rules, 1, 60):
        steps, seen = state.legal_steps(), {}
        actions = {planes.action_of(state, step) for step in steps}
        assert len(actions) == len(steps) and actions <= set(range(planes.actions))
        for step in steps[:: len(steps) // 12 + 1]:
            after = state.copy()
            after.advance(step)
            written, position = planes.of(after), rules.write_position(after)
            assert written.shape == planes.shape and np.abs(written).max() <= 2
            assert seen.setdefault(written.tobytes(), position) == position


@pytest.mark.parametrize("name", ["go", "hex", "tictactoe", "gridworld"])
def test_the_number_of_planes_is_the_same_on_every_board(name):
    small, large = (planes_of(new_game(name, size=size).rules) for size in (3, 19))
    assert (small.count, small.action_planes) == (large.count, large.action_planes)
    assert small.actions - 9 * small.action_planes == large.actions - 361 * large.action_planes
