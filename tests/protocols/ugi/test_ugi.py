import re

import pytest

from engine.core import Core
from games.registry import make_rules
from protocols.ugi.go_command import budget_for
from tests.pipes import plyout, run

INFO = re.compile(r"info .*nodes (\d+) time \d+ nps \d+ pv (\S+)")


def lines(script, *flags):
    done = run(script, "--protocol", "ugi", *flags)
    assert done.returncode == 0
    return done.stdout.splitlines()


def test_a_first_line_of_ugi_selects_the_protocol():
    output = run("\nugi\nisready\n").stdout.splitlines()
    assert output[0].startswith("id name Plyout") and output[-2:] == ["ugiok", "readyok"]


@pytest.mark.parametrize("game", ["go", "hex"])
def test_a_manager_can_play_a_whole_game(game):
    with plyout("--game", game, "--size", 5, "--seed", 1) as engine:
        engine.ugi("ugi", "ugiok")
        engine.send("uginewgame")
        moves = []
        while engine.ugi("query gameover", "response") == ["response false"]:
            turn = engine.ugi("query p1turn", "response")
            assert turn == [f"response {'false' if len(moves) % 2 else 'true'}"]
            legal = engine.ugi("query moves", "response")[0].split()[1:]
            *_, info, best = engine.ugi("go nodes 300", "bestmove")
            moves.append(best.removeprefix("bestmove "))
            assert moves[-1] in legal and INFO.match(info)[2] == moves[-1] and len(moves) < 150
            engine.send(f"position startpos moves {' '.join(moves)}")
        assert engine.ugi("query result", "response")[0] in ("response p1win", "response p2win")
        assert engine.ugi("query moves", "response") == ["response"]
        assert engine.ugi("go nodes 1", "bestmove") == [
            "info string error: the game is over",
            "bestmove none",
        ]


def test_a_script_runs_in_order_and_its_last_search_finishes():
    script = (
        "go nodes 30000\nsearch_stats\nposition startpos moves a1\nquery p1turn\ngo nodes 20000"
    )
    flags = "--game", "hex", "--preset", "classic"
    output = [line for line in lines(script, *flags) if not INFO.match(line)]
    assert output[0].startswith("bestmove") and output[1] == "info string simulations 30000"
    assert output[-2] == "response false" and output[-1].startswith("bestmove")


@pytest.mark.parametrize("ending", ["", "stop", "quit", "d"])
def test_an_endless_search_answers_when_it_is_ended(ending):
    assert sum(line.startswith("bestmove") for line in lines(f"go infinite\n{ending}\n")) == 1


def test_quit_does_not_wait_for_a_long_search():
    assert lines("go movetime 100000000\nquit")[-1].startswith("bestmove")


@pytest.mark.parametrize("limit", ["infinite", "movetime 100000000"])
def test_isready_and_stop_act_during_a_search(limit):
    with plyout("--protocol", "ugi") as engine:
        assert INFO.match(engine.ugi(f"go {limit}", "info")[-1])
        assert not any("bestmove" in line for line in engine.ugi("isready", "readyok"))
        assert INFO.match(engine.ugi("stop", "bestmove")[-2])


def test_an_endless_search_that_has_solved_the_game_waits_for_stop():
    output = lines("go infinite\nisready\nstop", "--game", "hex", "--size", 1)
    assert (output[0], output[-1]) == ("readyok", "bestmove a1")


@pytest.mark.parametrize("limit", ["depth 2", "movetime 0", "p1time 50 p2time 9 p1inc 0 p2inc 0"])
def test_each_kind_of_limit_gives_a_move(limit):
    *_, info, best = lines(f"go {limit}", "--size", 9)
    assert best == f"bestmove {INFO.match(info)[2]}"


def test_bad_input_is_an_error_and_leaves_the_position():
    bad = ["position startpos moves b1 b1", "position fen 3/3 x", "position"]
    bad += ["query colour", "perft -1", "setoption name x value 1", "set_reward q", "dance"]
    script = "\n".join(["position fen x2/3/3 o moves c3", *bad, "query fen"])
    *errors, position = lines(script, "--game", "hex", "--size", 3)
    assert len(errors) == len(bad) and all(e.startswith("info string error: ") for e in errors)
    assert "move 2: illegal move: b1 is occupied" in errors[0]
    assert position == "response x2/3/2o x"


@pytest.mark.parametrize(
    "script",
    ["go nodes", "go far", "go nodes 0", "go infinite nodes 3", "genmove x y", "go " + "x" * 2**20],
    ids=lambda script: script[:20],
)
def test_a_go_that_cannot_be_read_ends_in_bestmove_none(script):
    error, best = lines(script)
    assert error.startswith("info string error: ") and best == "bestmove none"


@pytest.mark.parametrize("refused", ["startpos moves z9", "fen 1 x", "fen " + "x" * 2**20], ids=len)
@pytest.mark.parametrize("cure", ["position startpos", "uginewgame", "play a1", "set_game hex"])
def test_there_is_no_move_after_a_refused_position_until_there_is_another(refused, cure):
    script = (
        f"position {refused}\nisready\ngo nodes 5\ngo nodes 5\nquery gameover\n{cure}\ngo nodes 5"
    )
    output = [line for line in lines(script, "--game", "hex") if not line.startswith("info")]
    assert output[:-1] == ["readyok", "bestmove none", "bestmove none", "response false"]
    assert re.fullmatch(r"bestmove [a-k]\d+", output[-1])


def test_a_manager_that_sends_none_back_as_a_move_hears_that_the_game_is_over():
    script = "position startpos moves z9 none\nquery gameover\nquery result\n"
    output = lines(f"{script}position startpos\nquery gameover", "--game", "hex")
    assert output[1:] == ["response true", "response none", "response false"]


def test_isready_changes_no_search():
    script = "go nodes 300\nset_limit sims=7\n{0}go nodes 300\nsearch_moves"
    plain, ready = (
        [line for line in lines(probe + script.format(probe), "--size", 7) if " nps " not in line]
        for probe in ("", "isready\n")
    )
    assert [line for line in ready if line != "readyok"] == plain and len(plain) > 3


def test_perft_lists_each_root_move_and_the_total():
    # Black wins at once on a board of one row.
    assert lines("perft 3", "--game", "hex", "--size", 2)[-2:] == ["b2 6", "nodes 24"]
    assert lines("perft 2", "--game", "hex", "--size", "2x1") == ["a1 0", "b1 0", "nodes 0"]


def test_stop_ends_a_perft_that_would_never_finish():
    assert lines("perft 50\nstop\nquery p1turn") == ["info string error: stopped", "response true"]


def test_isready_overtakes_commands_that_wait_for_a_search():
    with plyout("--protocol", "ugi") as engine:
        output = engine.ugi("go movetime 100000000\nquery p1turn\nisready", "readyok")
        assert all(line.startswith("info") for line in output[:-1])
        assert engine.ugi("stop", "response")[-2].startswith("bestmove")


def test_options_set_what_the_commands_set():
    options = ["game value hex", "game.size value 7", "reward value qb", "reward.k value 4"]
    options += ["Hash value 64", "Threads value 2", "solver value false"]
    script = "".join(f"setoption name {option}\n" for option in options) + "get_config"
    config = "\n".join(lines(script))
    for expected in ("hex size=7", "qb k=4 ", "memory=64", "threads=2", "solver=off"):
        assert expected in config
    assert "error" not in config.replace("minerror", "")


@pytest.mark.parametrize("game", ["go", "hex", "breakthrough", "checkers"])
def test_a_manager_may_send_back_every_default(game):
    flags = "--game", game
    offered = [re.match(r"option (name \S+) .*default (\S+)", x) for x in lines("ugi", *flags)]
    script = "".join(f"setoption {m[1]} value {m[2]}\n" for m in offered if m)
    assert len(script.splitlines()) > 15
    assert lines(script + "get_config", *flags) == lines("get_config", *flags)


def test_a_clock_keeps_back_the_lag_of_the_moves_to_come():
    core, left = Core(make_rules("checkers", {})), 5.0
    for _ in range(80):
        left -= budget_for(core, {"p1time": int(1000 * left)}).seconds + core.settings.lag
    assert left > 0.5


def test_a_position_does_not_depend_on_the_commands_before_it():
    steps = [
        ("position startpos moves a1 b1", "3/3/xo1 x"),
        ("play c3\nposition startpos moves a1 b1 a2", "3/x2/xo1 o"),
        ("undo\nposition startpos moves a1 b1 a2", "3/x2/xo1 o"),
        ("position startpos moves a1 b1 a2 b2 b2", "3/x2/xo1 o"),
        ("position startpos moves a1 b1 a2 c1", "3/x2/xoo x"),
        ("position startpos moves a1", "3/3/x2 o"),
        ("position fen 2x/3/3 o moves a1", "2x/3/o2 x"),
        ("set_game tictactoe size=4\nposition startpos", "4/4/4/4 x"),
        ("set_game tictactoe size=3\nposition startpos moves a1", "3/3/x2 o"),
    ]
    output = lines("".join(f"{step}\nquery fen\n" for step, _ in steps), "--game", "tictactoe")
    assert "move 5" in output.pop(3)
    assert output == [f"response {fen}" for _, fen in steps]
