import random

import pytest

from games.support.errors import InputError
from tests import outside
from tests.boards import engine, fen, from_fen, moves_in, new_game, play, think

BEFORE_A_DOUBLE_JUMP = "e3f4 d6e5 f4d6 c7e5 a3b4 h6g5 b4c5 b6d4 f2e3 d4f2 g1e3 e5f4 g3e5"


def mirrored(move):
    """In OpenSpiel's Breakthrough the first player starts at the top."""
    return "".join(str(9 - int(c)) if c.isdigit() else c for c in move.rstrip("*"))


def amazons_square(text):
    row, column = map(int, text.partition("(")[2].rstrip(")").split(","))
    return f"{chr(96 + column)}{11 - row}"


SPELLINGS = {
    "breakthrough": lambda texts: mirrored(texts[0]),
    "checkers": lambda texts: texts[0][:2] + "".join(text[2:] for text in texts),
    "amazons": lambda texts: "{}{}/{}".format(*map(amazons_square, texts)),
}


def their_moves(state, texts=()):
    """Whole moves, with the state after each: OpenSpiel has an action for every part of one."""
    for action in state.legal_actions():
        after, more = state.child(action), (*texts, state.action_to_string(action))
        if not after.is_terminal() and after.current_player() == state.current_player():
            yield from their_moves(after, more)
        else:
            yield more, after


@pytest.mark.parametrize(
    ("name", "games"), [("breakthrough", 20), ("checkers", 40), ("amazons", 2)]
)
def test_random_games_agree_with_openspiel(name, games):
    theirs, rng, decided = outside.pyspiel().load_game(name), random.Random(1), 0
    options = {"notation": "algebraic"} if name == "checkers" else {}
    for _ in range(games):
        game, referee = new_game(name, **options), theirs.new_initial_state()
        while not referee.is_terminal():
            moves = {SPELLINGS[name](texts): after for texts, after in their_moves(referee)}
            assert set(moves_in(game)) == set(moves), fen(game)
            game.play(move := rng.choice(sorted(moves)))
            referee = moves[move]
        # OpenSpiel calls checkers drawn sooner than our rules do.
        if any(referee.returns()):
            assert game.state.over and list(game.state.result().rewards) == referee.returns()
            decided += 1
    assert decided > games // 2


def test_the_solver_proves_tic_tac_toe_a_draw_and_a_wider_board_a_win():
    assert think(engine(new_game("tictactoe"), "set_preset best"), 10**5).verdict == 0
    assert think(engine(new_game("tictactoe", size=(4, 3)), "set_preset best"), 10**7).verdict == 1


@pytest.mark.parametrize(
    ("name", "before", "move", "winner"),
    [
        ("checkers", "7q/8/8/8/8/8/8/k7 x 79", "a1b2", None),
        ("checkers", "8/8/8/8/8/k7/8/q1k5 x 79", "c1b2", None),
        ("checkers", "8/8/8/8/8/2k5/8/q1k5 x 79", "c1b2", 0),
        ("cannon", "1u8/1x7o/10/10/10/10/10/10/10/1t8 x 999", "b9a10", None),
        ("cannon", "1u8/1x7o/10/10/10/10/10/10/10/1t8 x 999", "b9b10", 0),
        ("cannon", "1u8/10/10/1o8/1x8/10/10/10/10/1t8 x", "b6b7", 0),
        ("pentalath", "xxxx1/6/7/8/9/8/7/6/5 x 299", "e5", None),
        ("pentalath", "xxxx1/6/7/8/9/8/7/6/5 x 299", "a5", 0),
        ("chinese-checkers", "x/xx/xx1/10/9/8/7/8/9/3x2o3/1oo/oo/o x 999", "c1d4", None),
        ("chinese-checkers", "x/xx/xx1/10/9/8/7/8/9/3x2o3/1oo/oo/o x 999", "j4k1", 0),
        # Filling the opponent's goal completes it for them.
        ("chinese-checkers", "o/oo/oo1/5xxxxx/9/8/7/8/9/o9/3/2/x x", "d6c3", 1),
        ("gridworld", "pk2/4/4/4 x 99", "right", 0),
        ("gridworld", "pk2/4/4/4 x 99", "left", 1),
        ("gridworld", "pk2/4/4/h3 x", "up", 1),
    ],
)
def test_endings_and_wins_on_the_last_allowed_move(name, before, move, winner):
    state = play(from_fen(name, before), move).state
    assert state.over and state.result().winner == winner


def test_crowning_ends_a_capture():
    game = from_fen("checkers", "8/2o1o3/1x6/8/8/8/8/8 x")
    assert moves_in(game) == ["24x31"] and fen(play(game, "b6d8")) == "3k4/4o3/8/8/8/8/8/8 o 0"


def test_a_pentalath_player_with_no_placement_passes():
    game = from_fen(
        "pentalath", "x1oxx/oxxx1o/ooooxox/oxooxxxx/ooxxoooox/ox1xxxxo/1xxxxox/oxxxx1/xo1ox o 65"
    )
    assert moves_in(game) == ["pass"] and not play(game, "pass").state.over


@pytest.mark.parametrize(
    ("name", "moves", "move", "reason"),
    [
        ("amazons", "", "d1d7", "not a move such as d1d7/g7"),
        ("amazons", "", "a7a6/a5", "no piece that can move on a7"),
        ("amazons", "", "d1e3/e4", "straight lines"),
        ("amazons", "", "d1d7/a7", "a7 is occupied"),
        ("breakthrough", "", "a2a4", "one step forward"),
        ("breakthrough", "", "a1a2", "a2 is occupied"),
        ("breakthrough", "", "i2i3", "'i2' is not on the board"),
        ("cannon", "", "a4a5", "town must be placed first"),
        ("cannon", "", "a1", "not in a corner"),
        ("cannon", "e1 e10", "f1", "already stands"),
        ("cannon", "e1 e10", "xb7", "no cannon can hit"),
        ("checkers", "c3d4 b6c5", "a3b4", "compulsory, such as 15x24"),
        ("checkers", "", "c3d4e5", "goes on after"),
        ("checkers", BEFORE_A_DOUBLE_JUMP, "f6d4", "stops before"),
        ("chinese-checkers", "", "c1e5", "jumps in a chain"),
        ("pentalath", "a2 e5 b1 e6 b2", "a1", "suicide"),
        ("pentalath", "", "pass", "can still be placed"),
        ("tictactoe", "b2", "b2", "b2 is occupied"),
        ("gridworld", "", "north", "valid: up, down, left, right"),
    ],
)
def test_an_illegal_move_is_refused_with_the_reason(name, moves, move, reason):
    game = new_game(name, moves)
    before = fen(game)
    with pytest.raises(InputError, match=reason):
        game.play(move)
    assert fen(game) == before


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("amazons", "xxxxxo4/10/10/10/10/10/10/10/10/10 x", "x's queens must be"),
        ("breakthrough", "x7/8/8/8/8/8/8/o7 x", "both players"),
        ("cannon", "u9/10/10/10/10/10/10/10/10/1t8 x", "corner"),
        ("cannon", "10/10/10/10/10/10/10/10/10/1t8 x", "first ply"),
        ("checkers", "k7/8/8/8/8/8/8/8 x", "a8 is a light square"),
        ("checkers", "1x6/8/8/8/8/8/8/8 x", "must be a king"),
        ("checkers", "1k6/8/8/8/8/8/8/8 x 81", "QUIET_PLIES must be"),
        ("pentalath", "ox3/xx4/7/8/9/8/7/6/5 x", "no empty neighbour"),
        ("tictactoe", "xxx/ooo/3 x", "both players"),
        ("gridworld", "p3/4/4/4 x", "keys"),
    ],
)
def test_an_impossible_position_is_refused_with_the_reason(name, text, reason):
    with pytest.raises(InputError, match=reason):
        from_fen(name, text)


@pytest.mark.parametrize("holes", [3, 11, 14])
def test_every_grid_world_layout_can_be_won(holes):
    games = [new_game("gridworld", holes=holes, layout=seed) for seed in range(30)]
    assert len(set(map(fen, games))) > 20
    for game in games:
        assert fen(game).count("h") == holes
        assert think(engine(game, "set_preset best"), 10**6).verdict == 1


def test_search_moves_of_several_steps_are_whole_legal_moves():
    game = new_game("amazons")
    report = think(engine(game), 500)
    moves = [game.rules.write_move(game.state, move) for move in report.moves]
    assert len(set(moves)) == 80 and set(moves) <= set(moves_in(game))
