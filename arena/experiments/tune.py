"""Searches a template's blanks with Optuna, and then tests the winner on games it has not seen."""

import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from arena.experiments.template import Range, blanks, fill
from arena.match.plan import Plan, derive_seed
from arena.match.results import Results
from games.base.extras import require

Runner = Callable[[Plan, Path], Results]


def suggest(trial: Any, name: str, blank: Range | list[str]) -> str:
    if isinstance(blank, list):
        return str(trial.suggest_categorical(name, blank))
    if blank.whole:
        return str(trial.suggest_int(name, int(blank.low), int(blank.high), log=blank.log))
    return f"{trial.suggest_float(name, blank.low, blank.high, log=blank.log):.3g}"


def with_player(plan: Plan, player: str, seed: int, games: int) -> Plan:
    (pairing,) = plan.pairings
    filled = replace(pairing, players=[player, pairing.players[1]], games=games)
    return replace(plan, seed=seed, pairings=[filled])


def extremes(template: str) -> list[str]:
    """Players that try every choice and both ends of every range, to be checked beforehand."""
    options = [
        blank if isinstance(blank, list) else [f"{blank.low:.15g}", f"{blank.high:.15g}"]
        for blank in blanks(template)
    ]
    rounds = range(max(map(len, options)))
    return [fill(template, [values[i % len(values)] for values in options]) for i in rounds]


def tune(plan: Plan, trials: int, confirm: int, folder: Path, run: Runner) -> Results:
    """Each trial is a match in a folder of its own. The sampler is seeded, so a repeated command
    makes the same suggestions, and finds their games already played."""
    optuna = require("optuna", "arena")
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    sampler = optuna.samplers.TPESampler(seed=plan.seed % 2**32)
    study = optuna.create_study(direction="maximize", sampler=sampler)
    template, games, players = plan.pairings[0].players[0], plan.pairings[0].games, []
    for number in range(trials):
        trial = study.ask()
        values = [suggest(trial, str(i), blank) for i, blank in enumerate(blanks(template))]
        players.append(fill(template, values))
        match = with_player(plan, players[-1], derive_seed(plan.seed, "trial", number), games)
        score = run(match, folder / f"trial-{number:03}").summaries()[0].score
        study.tell(trial, score)
        print(f"trial {number + 1}/{trials}: {score:.1%} for {players[-1]}", file=sys.stderr)
    winner = players[study.best_trial.number]
    fresh = with_player(plan, winner, derive_seed(plan.seed, "confirmation"), confirm)
    return run(fresh, folder / "confirmation")
