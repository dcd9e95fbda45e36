"""Positions in OpenSpiel's own text, against the states that OpenSpiel makes of it."""

import pickle
import random

import pytest

import plyout
from games.registry import make_or_load_rules
from games.support.errors import InputError
from games.user.openspiel_positions import READERS
from tests import outside
from tests.boards import engine, new_game, think
from tests.fuzzing import OPENSPIEL_POSITIONS
from tests.pipes import run

MATE = "6k1/5ppp/8/8/8/8/8/R3K3 w - - 0 1"
KINGS = "4k3/8/8/8/8/8/8/4K3"
SHOGI_KINGS = "4k4/9/9/9/9/9/9/9/4K4"


@pytest.fixture(autouse=True)
def pyspiel():
    return outside.pyspiel()


def at(name, text):
    (game := plyout.make(f"openspiel:{name}")).set_position(text)
    return game


def test_every_game_with_a_reader_is_tried():
    assert {name.partition("(")[0] for name in OPENSPIEL_POSITIONS} == READERS.keys()


@pytest.mark.parametrize(("name", "text"), OPENSPIEL_POSITIONS.items())
def test_a_game_from_a_position_is_openspiel_s_and_reads_back_after_each_move(pyspiel, name, text):
    game, rng = at(name, text), random.Random(1)
    referee = pyspiel.load_game(name).new_initial_state(f'"{text}"' if "gomoku" in name else text)
    assert game.position == text
    for _ in range(30):
        for twin in game, at(name, game.position), pickle.loads(pickle.dumps(game)):
            assert (str(twin.state), twin.over) == (str(referee), referee.is_terminal())
            assert twin.state.legal_actions() == referee.legal_actions()
            assert twin.position == game.position and "moves" not in game.position
        if game.over:
            assert list(game.rewards) == referee.returns()[:: -1 if is_chess(name) else 1]
            break
        game.play(rng.choice(game.legal_moves()))
        referee.apply_action(game.state.history()[-1])


def is_chess(name):
    return "chess" in name or "crazyhouse" in name


def test_ugi_searches_a_fen_and_takes_moves_after_it():
    script = f"""position fen {MATE}
        go nodes 50
        position fen {MATE} moves Ra7 h6
        query fen
        position fen {MATE} then Ra7 moves h6 Ra8+
        query moves
        position fen {MATE.replace(" w ", " b ")}
        query p1turn"""
    output = run(script, "--game", "openspiel:chess").stdout.splitlines()
    assert [line for line in output if not line.startswith("info depth")] == [
        "bestmove Ra8#",
        f"response {MATE} then Ra7 h6",
        "response Kh7",
        "response false",
    ]


@pytest.mark.parametrize("method", ["tree", "root"])
def test_threads_search_each_position_that_is_set(method):
    player = plyout.Engine(game := at("chess", MATE), "plain")
    player.configure("parallel", method, threads=2)
    player.configure("search", solver=True)
    assert player.search(sims=100).move == "Ra8#"
    game.set_position("r3k3/8/8/8/8/8/5PPP/6K1 b - -")
    assert player.search(sims=100).move == "Ra1#"


def test_a_tree_is_kept_for_the_same_position_and_not_for_another_with_the_same_moves():
    record = new_game("openspiel:gomoku(size=3,connect=3)")
    core, visits = engine(record, "set_preset plain; set_search reuse=on"), []
    for text in "Bb.......w", "Bb.. ... ..w", "Bw.......b":
        core.load(type(record)(record.rules, record.rules.read_position(text.split())))
        visits.append(sum(branch.visits for branch in think(core, 50).branches))
    assert visits[1] > visits[0] == visits[2]


def test_undo_returns_to_the_position_and_a_match_refuses_it():
    (game := at("chess", MATE)).play("Ra7")
    game.undo()
    assert game.position == str(game) == MATE
    with pytest.raises(InputError, match="starts from the game's first position"):
        plyout.match(game, "plain", "plain")


def test_a_finished_position_has_its_result():
    assert at("chess", "R5k1/5ppp/8/8/8/8/8/4K3 b - -").rewards == (1, -1)
    assert at("catch", '{"ball_row": 9, "ball_col": 1, "paddle_col": 1}').rewards == (1,)


def test_lines_from_text_have_no_planes_since_openspiel_would_overrun_its_tensor():
    with pytest.raises(InputError, match="no planes for lines that were set up"):
        at("dots_and_boxes", "110000000000").planes()
    (game := plyout.make("openspiel:dots_and_boxes")).play(game.legal_moves()[0])
    assert game.planes().any()


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("hex", "x", "reads no position of hex; write start MOVE"),
        ("chess", "", "a position is written ROWS SIDE CASTLING"),
        ("chess", "4k3/4K3 w - -", "has 2 rows"),
        ("chess", "4k4/8/8/8/8/8/8/4K3 w - -", "row 1 has 9 cells"),
        ("chess", "4k2x/8/8/8/8/8/8/4K3 w - -", "row 1 holds 'x'"),
        ("chess", "8/8/8/8/8/8/8/R3K3 w - -", "one king"),
        ("chess", "4k3/8/8/8/8/8/8/K3K3 w - -", "one king"),
        ("chess", "P3k3/8/8/8/8/8/8/4K3 w - -", "a pawn cannot stand"),
        ("chess", f"{KINGS} x - -", "side to move must be w or b"),
        ("chess", f"{KINGS} w KQkq -", "right K needs its king and rook"),
        ("chess", "4k3/8/8/8/8/8/8/5K1R w K -", "right K needs its king and rook"),
        ("chess", f"{KINGS} w yes -", "castling rights are"),
        ("chess", f"{KINGS} w - e6", "no pawn has just passed 'e6'"),
        ("chess", f"{KINGS} w - - {10**20} 1", "QUIET_PLIES must be"),
        ("chess", "4k3/8/8/8/8/8/8/K3R3 w - -", "not to move is in check"),
        ("chess", f"{MATE} then Ra9", "not among the legal moves"),
        ("chess(chess960=true)", "4k3/8/8/8/8/8/8/1K1R1R2 w K -", "by its file"),
        ("antichess", "8/8/8/8/8/8/8/8 w - -", "the board is empty"),
        ("antichess", f"{KINGS} w K -", "no castling"),
        ("crazyhouse", f"{KINGS}[K] w - -", "the pockets are"),
        ("crazyhouse", "4k3/8/8/8/8/8/8/K3R3[p] w - -", "not to move is in check"),
        ("shogi", "4k4/9/9/9/9/9/9/9/9 b G", "one king"),
        ("shogi", "4k4/9/9/9/9/9/9/9/4+K4 b -", "a stray '\\+'"),
        ("shogi", f"{SHOGI_KINGS} b 2Rr", "a set has 2 of R, not 3"),
        ("shogi", f"{SHOGI_KINGS} b K", "the hands are"),
        ("shogi", "4k4/4G4/9/9/9/9/9/9/4K4 b -", "not to move is in check"),
        ("tic_tac_toe", "[" * 10**5, "the JSON object"),
        ("tic_tac_toe", "{}", "refuses it: key 'current_player' not found"),
        ("tic_tac_toe", '{"board":["x"],"current_player":"o"}', "expected 9, got 1"),
        ("clobber", "0ox", "0 or 1, and then 30 characters"),
        ("dots_and_boxes", "1", "12 characters out of '01'"),
    ],
    ids=lambda text: text[:30],
)
def test_bad_text_is_refused_with_its_fault_and_nothing_is_printed(capfd, name, text, reason):
    with pytest.raises(InputError, match=reason):
        at(name, text)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(("name", "text"), OPENSPIEL_POSITIONS.items())
def test_damaged_text_is_refused_or_can_be_played_out(capfd, name, text):
    rules, rng, accepted = make_or_load_rules(f"openspiel:{name}", {}), random.Random(1), 0
    for _ in range(60):
        letters = list(text)
        letters[rng.randrange(len(text))] = rng.choice([*text, "", "é", "\0"])
        try:
            state = rules.read_position("".join(letters).split())
        except InputError:
            continue
        accepted += 1
        assert state.over or state.playout(1)[0]
    assert 0 < accepted < 60 and capfd.readouterr() == ("", "")
