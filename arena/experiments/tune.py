"""Searches a template's blanks with Optuna, and then tests the winner on games it has not seen."""

import math
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from arena.experiments.template import Range, blanks, fill, filling_of
from arena.match import store
from arena.match.plan import Pairing, Plan, derive_seed
from arena.match.progress import standing
from arena.match.results import Results
from arena.match.summary import Summary
from games.support.extras import require
from protocols.io.saving import writing

Runner = Callable[[Plan, Path], Results]
# Makes the match of the template with these values in its blanks.
Planner = Callable[[list[str]], Plan]

# The names of a tune's folders, and the groups of its report.
TRIAL, CONFIRMATION, EARLIER = "trial", "confirmation", "earlier"


def distribution_of(optuna: Any, blank: Range | list[str]) -> Any:
    kinds = optuna.distributions
    if isinstance(blank, list):
        return kinds.CategoricalDistribution(blank)
    if blank.whole:
        return kinds.IntDistribution(int(blank.low), int(blank.high), blank.log)
    return kinds.FloatDistribution(blank.low, blank.high, blank.log)


def value_of(text: str, blank: Range | list[str]) -> object:
    """Rounding may have carried a number out of its range."""
    return text if isinstance(blank, list) else min(max(float(text), blank.low), blank.high)


def suggest(template: str, tried: list[tuple[float, list[str]]], seed: int) -> list[str]:
    """The next values, from the scores of the earlier ones alone."""
    optuna = require("optuna", "arena")
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    sampler = optuna.samplers.TPESampler(seed=derive_seed(seed, len(tried)) % 2**32)
    study = optuna.create_study(direction="maximize", sampler=sampler)
    found = blanks(template)
    space = {str(number): distribution_of(optuna, blank) for number, blank in enumerate(found)}
    for score, values in tried:
        params = dict(zip(space, map(value_of, values, found), strict=True))
        study.add_trial(optuna.trial.create_trial(params=params, distributions=space, value=score))
    chosen = study.ask(space).params
    return [f"{v:.3g}" if isinstance(v := chosen[name], float) else str(v) for name in space]


def with_seed(plan: Plan, seed: int, games: int) -> Plan:
    return replace(plan, seed=seed, pairings=[replace(plan.pairings[0], games=games)])


def trial_of(plan: Plan, seed: int, number: int) -> Plan:
    """A lone player's trials need no opponent: they meet the same seeds as each other."""
    (pairing,) = plan.pairings
    if pairing.seats == 1:
        plan, number = replace(plan, pairings=[replace(pairing, fixed_colours=True)]), 0
    return with_seed(plan, derive_seed(seed, "trial", number), pairing.games)


def merit(summary: Summary) -> float:
    """What a tune seeks: a lone player's return, or else the score."""
    if summary.seats > 1:
        return summary.score
    return -math.inf if summary.mean is None else summary.mean


def extremes(template: str) -> list[str]:
    """Players that try every choice and both ends of every range, to be checked beforehand."""
    options = [
        blank if isinstance(blank, list) else [f"{blank.low:.15g}", f"{blank.high:.15g}"]
        for blank in blanks(template)
    ]
    rounds = range(max(map(len, options)))
    return [fill(template, [values[i % len(values)] for values in options]) for i in rounds]


def stored_pairing(place: Path) -> Pairing | None:
    return store.read_plan(place).pairings[0] if (place / store.PLAN).exists() else None


def make_room(place: Path, plan: Plan) -> None:
    """Set another player's games aside, and bring back this one's if they were set aside."""

    def shelf(pairing: Pairing) -> Path:
        return place.parent / EARLIER / f"{place.name}-{derive_seed(pairing.players[0]):012x}"

    stored, asked = stored_pairing(place), plan.pairings[0]
    with writing(place):
        if stored and stored.players[0] != asked.players[0]:
            shelf(stored).parent.mkdir(exist_ok=True)
            place.rename(shelf(stored))
            print(f"The games of {stored.players[0]} are now in {shelf(stored)}", file=sys.stderr)
        if not place.exists() and shelf(asked).exists():
            shelf(asked).rename(place)


def tune(
    template: str,
    plan_for: Planner,
    trials: int,
    confirm: int,
    folder: Path,
    run: Runner,
    seed: int,
) -> Results:
    """Each trial is a match in a folder of its own. One that has begun keeps its values, whatever
    the sampler would now suggest."""
    tried: list[tuple[float, list[str]]] = []
    for number in range(trials):
        stored = stored_pairing(place := folder / f"{TRIAL}-{number:03}")
        values = stored and filling_of(template, stored.players[0])
        plan = plan_for(values := values or suggest(template, tried, seed))
        results = run(trial_of(plan, seed, number), place)
        tried.append((merit(results.summaries()[0]), values))
        name, figure = plan.pairings[0].shown_names[0], standing(results.tallies[0])
        print(f"trial {number + 1}/{trials}: {figure} for {name}", file=sys.stderr)
    winner = plan_for(max(tried, key=lambda each: each[0])[1])
    make_room(folder / CONFIRMATION, winner)
    return run(with_seed(winner, derive_seed(seed, "confirmation"), confirm), folder / CONFIRMATION)


def matches_in(folder: Path) -> list[tuple[str, Path]]:
    """The group and folder of each match that a tune has begun; none, if it is no tune's."""
    patterns = {TRIAL: f"{TRIAL}-*", CONFIRMATION: CONFIRMATION, EARLIER: f"{EARLIER}/*"}
    return [
        (group, place)
        for group, pattern in patterns.items()
        for place in sorted(folder.glob(pattern), key=lambda path: (len(path.name), path.name))
        if (place / store.PLAN).exists()
    ]
