"""Rolls and scores in UGI."""

import json
import re
from collections import Counter

import pytest

from tests.pipes import PLAY, run
from tests.play.dice_games import CLAIMS, PIG, SLIPPERY, TILES


def said(game, script, *flags):
    return run(script.replace("; ", "\n") + "\n", "--game", game, "--sims", 200, *flags).stdout


def words_after(word, output):
    return re.findall(rf"^{word} ?(.*)$", output, re.M)


def test_the_queries_say_who_moves():
    ask = "query turn; query p1turn; query moves; query scores"
    script = f"position startpos moves roll; {ask}; position startpos moves roll 1; {ask}"
    assert words_after("response", said(PIG, script)) == [
        *("chance", "false", "1 2 3 4 5 6", "none"),
        *("p2", "false", "roll", "none"),
    ]


def test_go_draws_a_roll_by_its_chances_and_the_seed():
    script = "set_search seed={}; " + "go; " * 600 + "query fen"
    output = said(TILES, script.format(5))
    assert output == said(TILES, script.format(5)) != said(TILES, script.format(6))
    # A 4 comes once in ten: 60, with a deviation of 7.3.
    assert 35 < Counter(roll[0] for roll in words_after("bestmove", output))["4"] < 85
    assert "info" not in output and output.endswith("response start\n")


def test_with_scores_a_search_gives_a_return_and_no_win_rate():
    script = "position startpos moves 3 0 7 4 2 6; query scores; go nodes 500; search_stats; d"
    done = run(script.replace("; ", "\n") + "\n", "--game", CLAIMS)
    assert words_after("response", done.stdout) == ["0 0"]
    # Player 2 has a 30, and takes a 10. Nothing is earned before the end.
    assert " return 40 nodes " in done.stdout and "info string return 40\n" in done.stdout
    assert "scores: 0 0\ninfo string p2 to move" in done.stdout
    assert not re.search("score cp|win ?rate", done.stdout + done.stderr)


def test_a_simulators_game_is_the_same_in_another_process_and_from_a_record(tmp_path):
    ask = "query gameover; query scores; d"
    first = said(SLIPPERY, "set_search ponder=on; " + "genmove; " * 13 + ask)
    moves = words_after("bestmove", first)
    assert all(re.fullmatch("~[0-9]+", roll) for roll in moves[::2])
    again = said(SLIPPERY, f"position startpos moves {' '.join(moves)}; {ask}", "--seed", 2)
    over, score = words_after("response", again)
    assert first.endswith(again) and over == "true"
    record = {"format": "plyout-game", "version": 1, "game": "python:slippery", "moves": moves}
    (path := tmp_path / "game.json").write_text(json.dumps(record))
    shown = run("", path, "--terminal", "--game", SLIPPERY, command=PLAY).stdout
    assert f"The game is over, with a score of {score}." in shown


def test_perft_counts_declared_rolls_and_refuses_a_simulators():
    assert said(TILES, "perft 2").endswith(f"nodes {16 * 2 * 15 * 2}\n")
    output = said(SLIPPERY, "perft 1; query moves; play ~1; perft 1; perft 2")
    assert output.count("error: a simulator's rolls cannot be listed") == 2
    assert "response\nleft 1\nright 1\nnodes 2\n" in output


@pytest.mark.parametrize(
    ("game", "moves", "error"),
    [
        (PIG, "roll 7", "move 2, a roll: illegal move: '7' is not among the legal moves: 1 2 3"),
        (SLIPPERY, "~1 left left", "move 3, a roll: illegal move: a roll is due, written ~SEED"),
        (SLIPPERY, "~999999999", "move 1, a roll: illegal move: a roll is due"),
    ],
)
def test_a_damaged_roll_is_named(tmp_path, game, moves, error):
    output = said(game, f"position startpos moves {moves}; go")
    assert error in output and output.endswith("bestmove none\n")
    name = f"python:{game.rpartition(':')[2].lower()}"
    record = {"format": "plyout-game", "version": 1, "game": name, "moves": moves.split()}
    (path := tmp_path / "game.json").write_text(json.dumps(record))
    assert error in run("", path, "--terminal", "--game", game, command=PLAY).stderr
