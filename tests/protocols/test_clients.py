"""The dialogues of real clients: cutegames, GoGui as a board for other games, and a person."""

import os
import pty
import subprocess
import time

import pytest

from games.registry import GAMES
from protocols.clients.command import split_command
from tests.pipes import PATIENCE, SEEDED, plyout, replies, run


def cutegames_game(first, second, milliseconds, increment):
    """One game in the order that cutegames speaks; returns the result and the lowest clock."""
    engines, clocks, moves, lowest = (first, second), [milliseconds] * 2, [], milliseconds

    def position():
        return "position startpos" + " moves" * bool(moves) + "".join(f" {m}" for m in moves)

    def answer(engine, command, word):
        (value,) = engine.ugi(command, word)[-1].split()[1:]
        return value

    def query(engine, question):
        engine.send(position())
        return answer(engine, f"query {question}", "response")

    for engine in engines:
        engine.ugi("ugi", "ugiok")
        engine.ugi("isready", "readyok")
        engine.send("uginewgame")
    while True:
        mover = int(query(first, "p1turn") == "false")
        engines[mover].ugi("isready", "readyok")
        engines[mover].send(position())
        if query(engines[mover], "gameover") == "true":
            break
        limits = f"p1time {clocks[0]} p2time {clocks[1]} p1inc {increment} p2inc {increment}"
        started = time.monotonic()
        moves.append(answer(engines[mover], f"go {limits}", "bestmove"))
        clocks[mover] -= int(1000 * (time.monotonic() - started))
        lowest = min(lowest, clocks[mover])
        clocks[mover] += increment
        assert moves[-1] != "none" and len(moves) < 20_000
    (result,) = {query(engine, "result") for engine in engines}
    return result, lowest


@pytest.mark.parametrize("game", [name for name in GAMES if name != "gridworld"])
def test_two_processes_finish_a_clocked_game_in_cutegames_dialogue(game):
    flags = ["--game", game, *(["--size", 7] if game == "go" else [])]
    with plyout(*flags) as first, plyout(*flags) as second:
        assert cutegames_game(first, second, 300, 2)[0] in ("p1win", "p2win", "draw")


def test_play_genmove_and_undo_work_in_ugi():
    script = "play b2\nplay black a1\ngenmove white\nquery fen\nundo\nundo\nundo\nquery fen"
    lines = run(script, "--game", "tictactoe", "--sims", 500).stdout.splitlines()
    assert lines[0] == "info string error: it is not black's turn"
    assert lines[2].startswith("bestmove") and lines[3].count("o") == 2 and lines[3].endswith(" x")
    assert lines[4:] == ["info string error: cannot undo", "response 3/3/3 x"]


@pytest.mark.parametrize(
    ("game", "expected"), [("tictactoe", "info string  2 . X . 2"), ("hex", "\n= \n\n= ")]
)
def test_a_person_at_a_terminal_is_greeted_and_needs_no_colours(game, expected):
    keyboard, terminal = pty.openpty()
    os.write(keyboard, b"name\nplay b2\ngenmove\nhelp\n\x04")
    command = [*SEEDED, "--game", game, "--sims", "50"]
    done = subprocess.run(command, stdin=terminal, capture_output=True, text=True, timeout=PATIENCE)
    os.close(keyboard), os.close(terminal)
    assert f"playing {game}. Try `play MOVE`" in done.stderr and "\nmove " in done.stderr
    assert expected in done.stdout and "Notation: A move is a cell" in done.stdout


def test_a_pipe_gets_no_greeting():
    assert run("name").stderr == ""


def test_go_does_not_list_gogui_rules():
    assert "gogui-rules" not in replies("list_commands")[0]


@pytest.mark.parametrize(
    ("flags", "size"),
    [
        ("--game hex --size 10x4", "10 10 hex"),
        ("--game pentalath", "9 9 hex"),
        ("--game tictactoe --size 9", "9"),
    ],
)
def test_gogui_can_referee_a_whole_game(flags, size):
    with plyout(*flags.split(), "--protocol", "gtp", "--preset", "plain", "--sims", 30) as engine:
        assert engine.gtp("gogui-rules_board_size") == size
        engine.gtp(f"boardsize {size.split()[0]}")
        assert engine.gtp("gogui-rules_board_size") == size
        while legal := engine.gtp("gogui-rules_legal_moves").split():
            colour = engine.gtp("gogui-rules_side_to_move")
            move = engine.gtp(f"reg_genmove {colour}")
            assert move in legal and not any(vertex.startswith("I") for vertex in legal)
            engine.gtp(f"play {colour} {move}")
            if move != "pass":
                row = engine.gtp("gogui-rules_board").split()[-int(move[1:])]
                assert row["ABCDEFGHJK".index(move[0])] == {"black": "X", "white": "O"}[colour]
        assert engine.gtp("gogui-rules_final_result") in (f"{colour.title()} wins.", "Draw.")


def test_pentalath_is_a_hexagon_inside_goguis_rhombus():
    board = replies("play b a1\ngogui-rules_board", "--game", "pentalath", "--protocol", "gtp")[1]
    assert [board.split()[row] for row in (1, 5, 9)] == ["????X....", ".........", ".....????"]


def test_the_coordinate_flag_makes_hex_speak_go_vertices():
    script = "play b J1\nplay w I1\nshowboard"
    _, refused, board = replies(script, "--game", "hex", "--size", 9, "--coordinates", "gogui")
    assert refused.startswith("? illegal move") and "9  . . . . . . . . X  9" in board


def test_a_game_that_has_no_gtp_says_so():
    assert replies("set_game checkers\nset_game")[0].startswith("? checkers speaks only UGI")
    assert "speaks only UGI" in run("", "--game", "amazons", "--protocol", "gtp").stderr


def test_a_tilde_in_an_engines_command_is_the_home_folder(monkeypatch):
    monkeypatch.setenv("HOME", "/home/me")
    assert split_command("~/kata -model ~/a.gz b~") == [
        "/home/me/kata",
        "-model",
        "/home/me/a.gz",
        "b~",
    ]
