"""Every front end ends a game of Go as GTP does."""

import pickle

import pytest

import plyout
from tests.arena.runs import arena, games_in, mock, outside_plyout, report
from tests.pipes import replies, run

# Black has the three left columns and one dead white stone in them: B+4.5, or W+1.5 as it stands.
FINISHED = "2xo1/2xo1/o1xo1/2xo1/2xo1"
WALLS = "C1 D1 C2 D2 C3 D3 C4 D4 C5 D5 pass A3"
FLAGS = "--game", "go size=5 komi=0.5", "--sims", 200


def ugi(script, *flags):
    lines = run(f"ugi\n{script}\n", *flags).stdout.splitlines()
    return [line.split()[1] for line in lines if line.startswith(("bestmove", "response"))]


@pytest.mark.parametrize("preset", ["best", "plain"])
@pytest.mark.parametrize(("rules", "passes"), [({}, False), ({"rules": "tromp-taylor"}, True)])
def test_an_early_pass_is_answered_with_one_only_where_the_board_counts_as_it_stands(
    preset, rules, passes
):
    game = plyout.make("go", size=9, **rules)
    game.play("E5"), game.play("pass")
    (player := plyout.Engine(game, preset)).configure("search", seed=1)
    assert (player.search(sims=3000).move == "pass") == passes
    flags = "--size", 9, "--preset", preset, *[f"--rules={each}" for each in rules.values()]
    assert (ugi("position startpos moves E5 pass\ngo nodes 3000", *flags) == ["pass"]) == passes


@pytest.mark.parametrize(
    ("rules", "winner"), [("chinese", 0), ("japanese", 0), ("tromp-taylor", 1)]
)
def test_the_result_is_that_of_final_score(rules, winner):
    moves = [*WALLS.split(), "pass", "pass"]
    script = "".join(f"play {'bw'[ply % 2]} {move}\n" for ply, move in enumerate(moves))
    assert replies(f"{script}final_score", *FLAGS, "--rules", rules)[-1][2] == "BW"[winner]
    asked = f"position startpos moves {' '.join(moves)}\nquery result"
    assert ugi(asked, *FLAGS, "--rules", rules) == [f"p{winner + 1}win"]
    game = plyout.make("go", size=5, komi=0.5, rules=rules)
    game.set_position(f"{FINISHED} x - 2")
    for each in game, pickle.loads(pickle.dumps(game)):
        assert (each.winner, each.rewards[winner]) == (winner, 1)


def test_the_result_follows_the_position_and_a_copy_keeps_its_own():
    game = plyout.make("go", size=5, komi=0.5, rules="tromp-taylor")
    game.play("pass"), game.play("pass")
    assert game.winner == 1
    twin = game.copy()
    game.undo(), game.undo()
    assert game.winner is None
    game.play("C3"), game.play("pass"), game.play("pass")
    assert (game.winner, twin.winner) == (0, 1)
    game.set_position(f"{FINISHED} x - 2")
    assert game.rewards == (-1, 1)


def test_a_finished_game_is_passed_out_with_its_dead_stones_left():
    assert ugi(f"position fen {FINISHED} x - 1\ngo nodes 200", *FLAGS) == ["pass"]


def test_the_rules_last_through_a_new_game_and_a_config():
    script = "kgs-rules japanese\nset_game go size=9\nboardsize 7\nkgs-rules\nset_game"
    assert replies(script)[-2:] == ["= japanese", "= go size=7 komi=7.5 rules=japanese"]


def test_a_match_does_not_answer_an_early_pass(tmp_path):
    flags = "--size", 9, "--sims", 500, "--games", 1, "--opening-moves", 0, "--max-moves", 6
    arena("match", *flags, "--out", tmp_path, "best", mock())
    assert "pass" not in games_in(tmp_path)[0]["moves"][::2]


@pytest.mark.parametrize("player", ["best", outside_plyout("ugi", "--size", 5)], ids=["own", "ugi"])
@pytest.mark.parametrize(("claim", "reason"), [("B+4.5", "rules"), ("W+1.5", "played out")])
def test_a_match_removes_dead_stones_or_has_them_captured(tmp_path, player, claim, reason):
    (book := tmp_path / "openings").write_text(WALLS)
    flags = *FLAGS, "--games", 1, "--openings", book, "--out", tmp_path
    arena("match", *flags, player, mock(f"final_score={claim}"))
    (game,) = games_in(tmp_path)
    assert (game["winner"], game["reason"]) == (0, reason)
    assert report(tmp_path)["conditions"] == {"rule_set": "chinese"}
