import shutil

from arena.experiments import tune
from arena.match import store
from arena.match.plan import Pairing, Plan
from arena.match.played import Played
from arena.match.results import Results
from tests.arena.runs import PLAIN, QUICK_HEX, arena, games_in, report
from tests.pipes import replies
from tests.released.surface import STORED


def test_tuning_confirms_on_fresh_games_and_prints_a_config(tmp_path):
    template = f"{PLAIN}; set_selection uct c={{0.3..1.5}}; set_limit sims={{1|600}}"
    flags = *QUICK_HEX, "--games", 10, "--trials", 6, "--confirm", 20, "--out", tmp_path
    config = arena("tune", *flags, template, PLAIN).stdout
    (path := tmp_path / "best.cfg").write_text(config)
    assert replies("set_limit", "--config", path) == [
        "= sims=600 time=0 memory=1024 lag=0.02 level=10"
    ]
    seeds = [
        s for folder in tmp_path.glob("*/") for game in games_in(folder) for s in game["seeds"]
    ]
    assert len(seeds) == len(set(seeds)) == 2 * (6 * 10 + 20)
    assert arena("tune", *flags, template, PLAIN).stdout == config


def tuned(folder, trials, good_trial):
    """The winner, and where games were played, when only one trial wins its games."""
    played = []

    def run(plan, place):
        with store.open_store(place, plan) as kept:
            results, won = Results(plan, kept.games), int(place.name == good_trial)
            for number, index in plan.slots():
                if results.wants(number, index):
                    game = Played(0, index, [], [], [], 0, [], 0, won, "rules", [0, 0])
                    kept.append(game, {}), results.add(game), played.append(place.name)
        return results

    def plan_for(values):
        return Plan("match", 1, [Pairing("tictactoe", {}, [f"c={values[0]}", "b"], 1)])

    results = tune.tune("c={0.1..2}", plan_for, trials, 1, folder, run, 1)
    return results.plan.pairings[0].players[0], played


def test_more_trials_may_change_the_winner_and_lose_no_game(tmp_path):
    first, _ = tuned(tmp_path, 2, "")
    second, played = tuned(tmp_path, 4, "trial-003")
    assert second != first and played == ["trial-002", "trial-003", "confirmation"]
    found = report(tmp_path)
    assert found["confirmation"]["player"] == found["best_trial"]["player"] == second
    assert [(p["player"], p["games"]) for p in found["pairings"][5:]] == [(first, 1)]
    assert tuned(tmp_path, 2, "") == (first, [])


def test_a_released_tune_reports_finished_or_not(tmp_path):
    folder = shutil.copytree(STORED / "tune", tmp_path / "tune")
    found = report(folder)
    assert [(p["label"], p["score"]) for p in found["pairings"]] == [
        ("trial-000", 0.5),
        ("trial-001", 0.5),
        ("confirmation", 0),
    ]
    assert found["best_trial"]["label"] == "trial-000" and not found["notes"]
    shutil.rmtree(folder / "confirmation")
    (folder / "trial-001/games.jsonl").unlink()
    text = arena("report", folder).stdout
    assert "trial-000, has not been confirmed" in text and "selection c=0.865" in text
    assert "2 of 4 games" in text and "data:image/png" in (folder / "report.html").read_text()


def test_a_tune_resumes_under_a_sampler_that_suggests_other_values(tmp_path, monkeypatch):
    first, _ = tuned(tmp_path, 2, "trial-001")
    monkeypatch.setattr(tune, "suggest", lambda *arguments: ["1.5"])
    assert tuned(tmp_path, 3, "trial-001") == (first, ["trial-002"])


def test_a_resumed_tune_tries_what_an_unbroken_one_does(tmp_path):
    for name, stops in ("broken", (3, 13)), ("whole", (13,)):
        for trials in stops:
            tuned(tmp_path / name, trials, "trial-002")
    broken, whole = (
        [p["player"] for p in report(each)["pairings"][:13]] for each in tmp_path.iterdir()
    )
    assert broken == whole and len(set(whole)) > 10
