"""What every wheel must do. It needs only pytest, and nothing else of the checkout."""

import subprocess
import sys
from importlib.resources import files

import pytest

import plyout

GAMES = "go", "hex", "amazons", "breakthrough", "cannon", "checkers", "chinese-checkers"
GAMES += "pentalath", "tictactoe", "gridworld"


def replies(script, *flags):
    command = [sys.executable, "-m", "protocols", "--quiet", *flags]
    done = subprocess.run(command, input=script, capture_output=True, text=True, timeout=300)
    assert (done.returncode, done.stderr) == (0, "")
    return [line for line in done.stdout.splitlines() if line]


@pytest.mark.parametrize("name", GAMES)
@pytest.mark.parametrize("threads", [1, 2])
def test_best_finds_a_legal_move_in_every_game(name, threads):
    player = plyout.Engine(game := plyout.make(name))
    player.configure("parallel", threads=threads)
    assert player.search(sims=200).move in game.legal_moves()


def test_a_seeded_search_is_the_same_on_every_system():
    player = plyout.Engine(plyout.make("hex", size=5), "plain")
    player.configure("search", seed=1)
    found = player.search(sims=2000)
    assert (found.move, list(found.visits[:3])) == ("c3", [268, 236, 223])


def test_best_plays_with_its_network_and_without_pytorch():
    """On an empty board, the network knows that the centre wins and a corner loses."""
    program = """if True:
        import sys, plyout
        sys.modules["torch"] = sys.modules["onnx"] = None
        for first in ("f6", "a1"):
            (game := plyout.make("hex")).play(first)
            player = plyout.Engine(game)
            player.configure("evaluator", mix=0)
            print(player.search(sims=8).win_rate)"""
    printed = subprocess.check_output([sys.executable, "-c", program], text=True, timeout=300)
    after_centre, after_corner = map(float, printed.split())
    assert after_centre < 0.5 < after_corner


def test_the_network_of_go_sees_what_nine_stones_are_worth_on_the_full_board():
    stones = " ".join(column + row for column in "DKQ" for row in ("4", "10", "16"))
    script = f"set_evaluator\nset_free_handicap {stones}\nfinal_score\n"
    evaluator, _, score = replies(script)
    assert evaluator.startswith("= net file=builtin") and float(score.removeprefix("= B+")) > 50


@pytest.mark.parametrize(
    ("name", "position"),
    [
        ("breakthrough", "oo4oo/o6o/8/8/8/8/xxxxxxxx/xxxxxxxx {}"),
        ("amazons", "o1o1a5/1o1oa5/aaaaa5/10/3x2x3/10/10/3x2x3/10/10 {}"),
    ],
)
def test_the_other_networks_see_who_is_far_ahead(name, position):
    rates = []
    for mover in "xo":
        (game := plyout.make(name)).set_position(position.format(mover))
        player = plyout.Engine(game)
        player.configure("evaluator", mix=0)
        rates.append(player.search(sims=4).win_rate)
    assert rates[0] > 0.8 and rates[1] < 0.2


def test_gtp_wins_a_game_of_hex_and_saves_it(tmp_path):
    moves = "play b a1\nplay w c1\nplay b a2\nplay w b2\ngenmove b\nfinal_score\n"
    script = f"{moves}printsgf {tmp_path / 'game.sgf'}\nclear_board\n"
    script += f"loadsgf {tmp_path / 'game.sgf'}\nfinal_score\n"
    answers = replies(script, "--game", "hex", "--size", "3", "--sims", "200")
    assert answers[4:6] == ["= a3", "= B+"] and answers[-1] == "= B+"


def test_ugi_answers_a_timed_search_and_stops_an_endless_one():
    script = "ugi\nposition startpos moves a1 b1 a2 b2\ngo movetime 20\ngo infinite\nstop\n"
    lines = replies(script, "--game", "tictactoe")
    assert [line.split()[1] for line in lines if line.startswith("bestmove")] == ["a3", "a3"]


def test_the_page_and_the_studies_are_packed():
    assert files("plyout.play").joinpath("page/index.html").read_text("utf-8").count("main.js")
    assert files("arena.experiments").joinpath("studies/xie.toml").is_file()


def test_a_users_rules_are_compiled(tmp_path, monkeypatch):
    pytest.importorskip("numba")
    monkeypatch.setenv("PLYOUT_CACHE", str(tmp_path / "cache"))
    (tmp_path / "nim.py").write_text("""import plyout
@plyout.compiled
class Nim:
    players = 2
    def initial_state(self): return 8, 0
    def player(self, state): return state[1]
    def legal_moves(self, state): return range(1, min(state[0], 2) + 1)
    def next_state(self, state, move): return state[0] - move, 1 - state[1]
    def rewards(self, state): return [1, -1] if state[1] else [-1, 1]
""")
    assert replies("go nodes 2000\n", "--game", f"{tmp_path / 'nim.py'}:Nim")[-1] == "bestmove 2"
    assert any((tmp_path / "cache").iterdir())
