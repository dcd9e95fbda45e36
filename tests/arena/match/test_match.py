import os
import shlex

import pytest

from arena.cli import main
from arena.match.plan import Pairing
from arena.match.players import cores_needed
from protocols.records.loader import load
from tests import outside
from tests.arena.runs import PLAIN, QUICK_HEX, arena, games_in, mock, report, untimed
from tests.boards import NIM, fen, new_game
from tests.pipes import SEEDED, Process


def test_results_follow_the_player_through_swapped_pairs(tmp_path):
    weak = f"{PLAIN}; set_limit sims=1"
    arena(
        "match",
        "--game",
        "hex",
        "--size",
        5,
        "--sims",
        500,
        "--games",
        40,
        "--out",
        tmp_path,
        PLAIN,
        weak,
    )
    games = games_in(tmp_path)
    for first, second in zip(games[::2], games[1::2], strict=True):
        assert first["players"] == second["players"][::-1] == [PLAIN, weak]
        assert first["opening"] in (1, 3) and first["opening"] == second["opening"]
        assert first["moves"][: first["opening"]] == second["moves"][: first["opening"]]
    wins = 0
    for game in games:
        winner = new_game("hex", " ".join(game["moves"]), size=5).state.result().winner
        assert game["winner"] == winner and game["version"] == 1
        assert (
            "set_limit sims=500 time=0 memory=1024 lag=0.02 level=10"
            in game["settings"][game["index"] % 2]
        )
        wins += game["players"][winner] == PLAIN
    summary = report(tmp_path)
    assert (summary["games"], summary["wins"], summary["losses"]) == (40, wins, 40 - wins)
    assert wins > 35 and 0 < summary["elo_low"] < summary["elo"] <= summary["elo_high"]


def test_a_player_against_itself_scores_half_within_its_interval(tmp_path):
    arena("match", *QUICK_HEX, "--games", 400, "--out", tmp_path, PLAIN, PLAIN)
    summary = report(tmp_path)
    assert 0.4 < summary["score_low"] < 0.5 < summary["score_high"] < 0.6


def test_the_sprt_stops_at_the_same_game_whatever_the_jobs(tmp_path):
    for jobs in (1, 3):
        flags = "--games", 5000, "--sprt", 0, 60, "--jobs", jobs, "--out", tmp_path / str(jobs)
        arena("match", *QUICK_HEX, *flags, "set_preset best", PLAIN)
    one, three = (report(tmp_path / jobs) for jobs in "13")
    assert one["sprt"] == "H1" and one["games"] < 500
    assert [one[key] for key in ("games", "wins", "llr")] == [
        three[k] for k in ("games", "wins", "llr")
    ]


def test_openings_come_from_a_file_and_duplicates_are_counted(tmp_path):
    (book := tmp_path / "book").write_text("# two\r\nA1 A2 B1 B2\r\n\r\nc1 a2 c2 b2\r\n", "utf-16")
    flags = "--game", "tictactoe", "--sims", 50, "--games", 8, "--openings", book
    arena("match", *flags, "--out", tmp_path, "", "")
    assert [game["moves"][-1] for game in games_in(tmp_path)] == ["c1", "c1", "c3", "c3"] * 2
    assert report(tmp_path)["duplicates"] == 4


@pytest.mark.parametrize(("game", "size"), [("go", "5"), ("hex", "4x3")])
def test_every_game_is_also_an_sgf_record(tmp_path, game, size):
    arena(
        "match",
        "--game",
        game,
        "--size",
        size,
        "--sims",
        20,
        "--games",
        2,
        "--out",
        tmp_path,
        PLAIN,
        "",
    )
    for line, path in zip(games_in(tmp_path), sorted(tmp_path.glob("sgf/*")), strict=True):
        expected = new_game(game, " ".join(line["moves"]), size=size)
        assert fen(load(path.read_bytes(), None).record) == fen(expected)


@pytest.mark.parametrize(
    ("game", "protocol", "limit"),
    [
        ("hex", "gtp", ("--clock", "1000+1")),
        ("checkers", "ugi", ()),
        (NIM, "ugi", ()),
    ],
    ids=["hex", "checkers", "nim"],
)
def test_plyout_plays_as_an_outside_engine(tmp_path, game, protocol, limit):
    engine = f"{protocol}:" + shlex.join([*SEEDED, "--game", game, "--sims", "20"])
    arena(
        "match",
        "--game",
        game,
        "--sims",
        20,
        *limit,
        "--games",
        2,
        "--out",
        tmp_path,
        PLAIN,
        engine,
    )
    assert {game["reason"] for game in games_in(tmp_path)} <= {"rules", "resignation"}


def test_gnu_go_plays_and_opens_the_record(tmp_path):
    gnugo = "gtp:" + shlex.join([*outside.gnugo_command(), "--level", "0"])
    arena("match", "--size", 7, "--sims", 30, "--games", 2, "--out", tmp_path, PLAIN, gnugo)
    assert report(tmp_path)["losses"] == 2 and not report(tmp_path)["forfeits"]
    with Process(outside.gnugo_command()) as reader:
        reader.gtp(f"loadsgf {tmp_path}/sgf/0-00000.sgf")
        assert (
            reader.gtp("last_move").split()[1].lower() == games_in(tmp_path)[0]["moves"][-1].lower()
        )


@pytest.mark.parametrize(
    ("claim", "reason", "winner"), [("W+1", "rules", 1), ("B+1", "played out", 1)]
)
def test_a_score_that_the_board_does_not_bear_out_is_played_out(tmp_path, claim, reason, winner):
    # Black's one stone is dead. After the two passes, White goes on only if it has to.
    (book := tmp_path / "book").write_text("A1 C3 pass B2 pass D4 pass B4 pass D2")
    flags = "--size", 5, "--games", 1, "--openings", book, "--out", tmp_path
    arena("match", *flags, mock(), mock("pass", "A2", "B1"), env=os.environ | {"CLAIM": claim})
    (game,) = games_in(tmp_path)
    assert (game["reason"], game["winner"]) == (reason, winner)
    assert ("A2" in game["moves"]) == (reason == "played out")
    warnings = [note for note in report(tmp_path)["notes"] if "disputed in 1 of the games" in note]
    assert len(warnings) == (reason == "played out")


def test_a_tournament_ranks_its_players_and_a_gauntlet_plays_only_the_first(tmp_path):
    players = [f"{PLAIN}; set_limit sims={sims}" for sims in (30, 1, 900)]
    table = arena(
        "tournament", *QUICK_HEX, "--games", 30, "--out", tmp_path / "all", *players
    ).stdout
    ratings = report(tmp_path / "all")["ratings"]
    assert [row["player"] for row in ratings] == [players[2], players[0], players[1]]
    assert "Cross table" in table and len(games_in(tmp_path / "all")) == 90
    arena("tournament", *QUICK_HEX, "--games", 2, "--gauntlet", "--out", tmp_path / "one", *players)
    assert all(players[0] in game["players"] for game in untimed(tmp_path / "one"))


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["set_reward nice", ""], "player 'set_reward nice': unknown reward"),
        (["set_game hex", ""], "unknown setting command"),
        (["set_search seed=3", ""], "--seed"),
        (["gtp:no-such-program", ""], "there is no program"),
        (["gtp:'unclosed", ""], "no closing quotation"),
        (["--game", "gridworld", "--fixed-colours", "", ""], "no colours to fix"),
        (["--game", "gridworld", "--adjudicate", "0.9", "", ""], "for two players"),
        (["--sprt", "0", "2000", "", ""], "an Elo of --sprt"),
        (["--game", "hex", "--komi", "1", "", ""], "unknown hex key"),
        (["--sprt", "5", "0", "", ""], "ELO0 below ELO1"),
        (["--games", "0", "", ""], "--games"),
        (["--openings", "/no/such/file", "", ""], "no such file"),
    ],
)
def test_a_bad_command_is_refused_before_anything_is_written(tmp_path, flags, cause, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["match", "--out", str(tmp_path / "run"), *flags])
    assert cause in capsys.readouterr().err and not (tmp_path / "run").exists()


@pytest.mark.parametrize(("limit", "cores"), [({"movetime": 1}, 3), ({"sims": 9}, 1)])
def test_only_a_timed_game_needs_a_core_for_each_thread(limit, cores):
    pairing = Pairing("hex", {}, ["set_parallel threads=3", mock()], 2, **limit)
    assert cores_needed(pairing) == cores
