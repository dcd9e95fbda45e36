import json
import os
import select
import subprocess
import sys

import pytest

from tests.pipes import PATIENCE, PLAY, ROOT, SEEDED, run


def play(script, *flags, **options):
    done = run(script, "--terminal", "--seed", 1, "--sims", 200, *flags, command=PLAY, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_it_answers_a_move_and_takes_both_back():
    shown = play("11-15\nundo\na3-a4\nmoves\nhelp\n", "--game", "checkers")
    assert shown.count(" 4    .   r   .   .  4") == 1
    assert shown.count("White plays") == 1 and shown.count(" 3  r   r   r   r    3") == 2
    assert "illegal move: 'a3-a4': a piece steps or jumps diagonally" in shown
    assert {"12-16", "11-16", "11-15", "hint"} <= set(shown.split())


def test_hex_says_who_won_and_the_hint_finds_the_win():
    shown = play("b1\na1\nb2\nb3\nhint\na3\nc1\n", "--game", "hex", "--size", 3, "--side", "all")
    assert "Try a3." in shown and shown.endswith("Black wins.\nthe game is over\n")


def test_a_saved_game_is_loaded_and_no_other_file_is_replaced(tmp_path):
    (tmp_path / "notes").write_text("mine")
    script = "d1 d7 g7\nsave notes\nresign\nsave\nsave amazons-1.json\n"
    assert "notes exists already" in play(script, "--game", "amazons", cwd=tmp_path)
    assert (tmp_path / "notes").read_text() == "mine"
    saved = json.loads((tmp_path / "amazons-1.json").read_text())
    assert saved["moves"][0] == "d1d7/g7" and saved["outcome"] == {"winner": 1, "by": "resignation"}
    shown = play("back\n", tmp_path / "amazons-1.json")
    assert "Black wins by resignation." in shown and "After move 1 of 2. Black to move." in shown


def test_go_hands_the_side_over_and_settings_can_be_typed():
    shown = play("set_reward qb k=3\nset_reward\nlevel 2\ngo\n", "--game", "go", "--size", 5)
    assert "qb k=3" in shown and "Black plays" in shown and "X  Black, Plyout level 2" in shown


def test_a_game_in_python_shows_its_own_text():
    shown = play("c5\n", "--game", f"{ROOT}/examples/nim.py:Nim")
    assert "c: |||||" in shown and "Player 2 plays" in shown


def test_a_record_s_text_cannot_drive_the_terminal(tmp_path):
    (tmp_path / "game.sgf").write_text("(;GM[1]SZ[5]PB[A\x1b[2JB];B[aa]C[\x07one\x1b[0m])")
    shown = play("", tmp_path / "game.sgf")
    assert "one" in shown and not {"\x1b", "\x07"} & set(shown)


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        (["--side", "green"], "unknown side 'green'; valid: black, white, 1, 2, all"),
        (["--level", "11"], "--level: level must be"),
        (["--game", "hex", "--handicap", "2"], "a handicap is for go"),
        (["missing.sgf"], "missing.sgf: no such file"),
        (["."], "plan.json"),
    ],
)
def test_a_bad_flag_is_refused_in_one_line(tmp_path, flags, reason):
    done = run("", "--terminal", *flags, command=PLAY, cwd=tmp_path)
    assert done.returncode == 2 and reason in done.stderr and done.stderr.count("\n") == 1


def at_a_terminal(command, dialogue):
    """Waits for each text in turn, and then types its keys."""
    ours, theirs = os.openpty()
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
    environment = os.environ | {"TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}
    with subprocess.Popen(command, env=environment, **streams) as process:
        try:
            seen = b""
            for awaited, keys in dialogue:
                while awaited not in seen:
                    assert select.select([ours], [], [], PATIENCE)[0], seen
                    seen += os.read(ours, 4096)
                seen = seen.partition(awaited)[2]
                os.write(ours, keys)
            assert process.wait(PATIENCE) == 0
        finally:
            process.kill()
            os.close(ours)
            os.close(theirs)


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a pseudo-terminal")
def test_a_line_is_edited_and_plyout_points_here():
    left = b"\x1b[D"
    dialogue = [(b">", b"2" + left + b"b\r"), (b"O to move", b""), (b">", b"qu\t"), (b"it", b"\r")]
    dialogue += [(b"Discard it?", b"y")]
    at_a_terminal([PLAY, "--terminal", "--game", "tictactoe", "--side", "all"], dialogue)
    at_a_terminal(SEEDED, [(b"plyout-play --terminal", b"quit\n")])


@pytest.mark.parametrize(
    ("hidden", "status", "said"),
    [("prompt_toolkit", 2, "[play] extra"), ("rich matplotlib optuna cloudpickle scipy", 0, "")],
)
def test_it_needs_its_own_extra_and_no_other(tmp_path, hidden, status, said):
    for name in hidden.split():
        (tmp_path / f"{name}.py").write_text("raise ImportError")
    path = os.pathsep.join([str(tmp_path), os.environ.get("PYTHONPATH", "")])
    done = run(
        "e5\n", "--terminal", "--level", 1, command=PLAY, env=os.environ | {"PYTHONPATH": path}
    )
    assert done.returncode == status and said in done.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a pseudo-terminal")
def test_a_person_is_asked_before_an_unsaved_game_is_discarded():
    dialogue = [(b">", b"b2\r"), (b"O to move", b""), (b">", b"new\r"), (b"Discard it?", b"n")]
    dialogue += [(b">", b"board\r"), (b"O to move", b""), (b">", b"new\r"), (b"Discard it?", b"y")]
    dialogue += [(b"X to move", b""), (b">", b"quit\r")]
    at_a_terminal([PLAY, "--terminal", "--game", "tictactoe", "--side", "all"], dialogue)


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a pseudo-terminal")
@pytest.mark.parametrize("keys", [b"quit\r", b"\x04"])
def test_leaving_asks_about_an_unsaved_game(keys):
    dialogue = [(b">", b"b2\r"), (b"O to move", b""), (b">", keys), (b"Discard it?", b"n")]
    dialogue += [(b">", b"board\r"), (b"O to move", b""), (b">", keys), (b"Discard it?", b"y")]
    at_a_terminal([PLAY, "--terminal", "--game", "tictactoe", "--side", "all"], dialogue)


def test_a_move_from_an_earlier_position_leaves_the_main_line_in_the_saved_game(tmp_path):
    script = "a1\nb1\nc1\nresign\nback 2\nc3\nsave game.sgf\n"
    play(script, "--game", "hex", "--size", 3, "--side", "all", cwd=tmp_path)
    text = "".join((tmp_path / "game.sgf").read_text().split())
    assert "RE[B+R]" in text and text.endswith("(;W[b1];B[c1])(;W[c3]))")
