"""Matches with dice, with scores, and of one player or many."""

import json
import re

import pytest

import plyout
from arena.match.openings import Book
from arena.match.plan import Pairing
from arena.match.referee import Task, play_game
from games.base.state import CHANCE
from tests.arena.match.test_workers import cluster  # noqa: F401
from tests.arena.runs import PLAIN, arena, games_in, outside_plyout, small_game, told, untimed
from tests.pipes import ROOT

PIG = f"{ROOT / 'examples/pig.py'}:Pig"
RANDOM, STRONG = f"{PLAIN}; set_limit sims=1", f"{PLAIN}; set_selection c=3; set_limit sims=200"


def pairing_of(game, seats, players=(PLAIN, RANDOM), options=None, **fields):
    return Pairing(game, options or {}, list(players), 99, sims=5, seats=seats, **fields)


def played(pairing, count, number=0):
    book = Book(1, [])
    return [
        play_game(Task(pairing, number, i, 1, book.opening(pairing, i), 9)) for i in range(count)
    ]


def pips(game):
    return "".join(move for move in game.moves if move.isdigit())


@pytest.mark.parametrize("seats", [2, 3, 6])
def test_a_round_has_the_same_dice_and_every_seat_and_the_next_has_other_dice(seats):
    pairing = pairing_of(PIG, seats, options={"players": str(seats)})
    *games, later = played(pairing, seats + 1)
    longest = max(map(pips, games), key=len)
    assert all(longest.startswith(pips(game)) for game in games)
    assert len({tuple(game.moves) for game in games}) > 1 and pips(later)[:6] != longest[:6]
    assert pips(played(pairing, 1, number=1)[0])[:6] == longest[:6]
    for seat, game in enumerate(games):
        assert game.players == [RANDOM] * seat + [PLAIN] + [RANDOM] * (seats - seat - 1)
        assert game.opening == 0 and game.rolls == len(pips(game))
        assert game.length == sum(game.turns)
        assert game.score == (pairing.replay(game.moves).result().rewards[seat] == 1)


def test_an_opening_counts_the_players_moves_and_draws_its_rolls_by_their_chances():
    pairing, book = pairing_of(small_game("DiceNim"), 2, opening_moves=1), Book(1, [])
    drawn = [tuple(book.opening(pairing, 2 * pair)) for pair in range(600)]
    assert [turn.player for turn in pairing.replay(drawn[0]).turns] == [CHANCE, 0]
    # It is one of six different openings, and a third of all.
    assert drawn.count(("1", "1")) == pytest.approx(200, abs=35)


def test_an_endless_task_is_cut_and_scored_and_both_players_meet_the_same_noise():
    games = played(pairing_of(small_game("Drift"), 1, (STRONG, RANDOM), max_moves=6), 2)
    assert [game.players for game in games] == [[STRONG], [RANDOM]]
    assert {(game.reason, game.length, game.rolls) for game in games} == {("move limit", 6, 7)}
    steps = [list(map(int, game.moves[1::2])) for game in games]
    assert steps[0] != steps[1] and games[0].moves[::2] == games[1].moves[::2]
    gap = sum((6 - n) * (a - b) for n, (a, b) in enumerate(zip(*steps, strict=True)))
    assert games[0].returns[0] - games[1].returns[0] == pytest.approx(gap)


def test_a_discount_with_no_move_limit_is_warned_of():
    game = f"{ROOT / 'tests/dice.py'}:Walk turns=2"
    notes = [
        plyout.match(game, RANDOM, RANDOM, games=2, jobs=1, max_moves=most).notes
        for most in (None, 5)
    ]
    assert "--max-moves" in notes[0][0] and not notes[1]


def test_both_players_get_the_same_layout_of_a_puzzle():
    pairing = pairing_of("gridworld", 1, options={"layout": "0"})
    layouts = [pairing.rules_in(index, 1).opening for index in range(4)]
    assert layouts[0] == layouts[1] != layouts[2] == layouts[3]


def test_those_who_have_earned_the_most_at_the_limit_share_the_point():
    options = {"turns": "6"}
    pairing = pairing_of(
        small_game("Purse"), 3, [STRONG] * 2, options, max_moves=2, opening_moves=0
    )
    games = played(pairing, 3)
    assert [game.score for game in games] == [0.5, 0.5, 0]
    assert (games[0].returns, games[0].result) == ([2, 2, 0], "P1 P2")


def test_a_game_with_dice_is_adjudicated_by_its_players_moves():
    players = [f"{STRONG}; set_search resign=0"] * 2
    games = played(pairing_of(PIG, 2, players, {"goal": "20"}, adjudicate=0.6), 8)
    assert "adjudicated" in {game.reason for game in games}


def test_a_lone_match_finds_the_true_means_though_its_games_repeat():
    result = plyout.match(small_game("Bet"), STRONG, RANDOM, games=399, jobs=1)
    assert (result.games, result.elo) == (400, None)
    assert result.mean_low < 4.5 < result.mean_high and result.independence == 1
    assert result.difference == pytest.approx(result.mean - result.opponent_mean)
    assert 0 < result.difference_low < 0.75 < result.difference_high
    assert "return" in repr(result) and "Elo" not in repr(result)


def test_two_players_with_scores_have_a_score_and_returns():
    game = small_game("Purse players=2 turns=4 bonus=9")
    result = plyout.match(game, STRONG, STRONG, games=4, opening_moves=0, jobs=1)
    assert (result.as_black, result.as_white) == ([2, 0, 0], [0, 2, 0])
    assert result.mean == result.opponent_mean == (22 + 4) / 2


@pytest.mark.parametrize(
    ("game", "games"), [(f"{PIG} goal=9 players=3", 6), (small_game("Drift"), 4)]
)
def test_a_resumed_run_and_a_cluster_end_on_the_same_games(tmp_path, cluster, game, games):  # noqa: F811
    flags = "match", "--game", game, "--sims", 5, "--max-moves", 9, PLAIN, RANDOM
    arena(*flags, "--out", tmp_path / "parts", "--games", 1, "--jobs", 1)
    arena(*flags, "--out", tmp_path / "parts", "--games", 4, "--jobs", 1)
    scheduler = cluster.scheduler()
    cluster.worker()
    arena(*flags, "--games", 4, *scheduler)
    assert untimed(tmp_path / "parts") == untimed(tmp_path / "run")
    assert len(games_in(tmp_path / "run")) == games


@pytest.mark.parametrize(
    ("game", "log"), [(f"{PIG} goal=9 players=3", "p2"), (small_game("Drift"), "p1")]
)
def test_an_outside_engine_is_told_the_rolls_and_never_asked_for_one(tmp_path, game, log):
    engine, is_alone = outside_plyout("ugi", "--game", game), log == "p1"
    flags = "--clock", "3+0.01", "--max-moves", 9, "--games", 2 if is_alone else 1, "--log"
    flags += () if is_alone else ("--fixed-colours",)
    arena("match", "--game", game, *flags, "--out", tmp_path, "--jobs", 1, RANDOM, engine)
    last = games_in(tmp_path)[-1]
    assert not last["reason"].startswith("forfeit")
    lines = told(tmp_path, f"0-{last['index']:05}-{log}")
    positions = [line.split()[3:] for line in lines if line.startswith("position")]
    assert positions and all(each == last["moves"][: len(each)] for each in positions)
    assert len(positions) == last["turns"][int(log[1]) - 1]
    clocks = re.findall(r"p(\d)time", next(line for line in lines if line.startswith("go")))
    assert clocks == (["1"] if is_alone else ["1", "2", "3"])


def test_a_study_that_names_no_seats_goes_on_with_its_lone_player(tmp_path):
    text = 'version = 1\n[[experiment]]\ngame = "gridworld"\nsims = 5\ngames = {}\n'
    text += 'cells = [{{player = "plain"}}]'
    study = tmp_path / "study.toml"
    study.write_text(text.format(3).replace('"plain"', '"plain", metric = "first-wins"'))
    arena("study", study, "--out", folder := tmp_path / "run", "--jobs", 1)
    plan = json.loads((folder / "plan.json").read_text())
    del plan["pairings"][0]["seats"]
    plan["pairings"][0] |= {"fixed_colours": False, "metric": "score"}
    (folder / "plan.json").write_text(json.dumps(plan))
    lines = (folder / "games.jsonl").read_text().replace(" memorize=on", "")
    (folder / "games.jsonl").write_text(re.sub(r', "rolls".*', "}", lines))
    study.write_text(text.format(6))
    assert "our score" in arena("study", study, "--out", folder, "--jobs", 1).stdout
    games = games_in(folder)
    assert [game["index"] for game in games] == list(range(6))
    assert all("memorize=off" in " ".join(game["settings"][0]) for game in games[3:])
