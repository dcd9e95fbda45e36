"""Several folders as one run. Matches of the same players on the same terms become one."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import compress
from pathlib import Path

from arena.match.identity import CHANCE
from arena.match.plan import Pairing, Plan
from arena.match.played import Played
from arena.match.results import Results
from arena.match.tally import Tally
from arena.reports.budgets import entries
from arena.reports.run import Run, read_run
from games.checkers.rules import CheckersRules


def terms_of(tally: Tally, plan: Plan) -> Hashable:
    """A description may have meant something else in another folder, so its games are asked."""
    pairing, ignored = tally.pairing, tuple[str, ...](CHANCE)
    if pairing.game == CheckersRules.name:  # whose one option changes no game
        pairing, ignored = replace(pairing, options={}), (*CHANCE, "notation=")
    players = {
        side: (
            [w for w in " ".join(game.settings[seat]).split() if not w.startswith(ignored)],
            game.identities and game.identities[seat],
        )
        for game in tally.counted()[: pairing.round_size]
        for seat, side in enumerate(pairing.sides_in(game.index))
    }
    bare = replace(pairing, games=0, label="", group="", names=[], paper=None, claim="")
    return repr((bare, [*map(pairing.spelled, plan.openings)], sorted(players.items())))


def read_runs(folders: Sequence[Path]) -> Run:
    if len(folders) == 1:
        return read_run(folders[0])
    # For each pairing, its rounds by their seeds and moves: one that two folders hold counts once.
    found: dict[Hashable, tuple[Pairing, dict[str, list[Played]]]] = {}
    notes = []
    for run in map(read_run, folders):
        notes += run.plan.notes
        if run.results.played < run.plan.total and not run.results.decided:
            notes.append(f"the run in {run.folder} is unfinished")
        for tally in run.results.tallies:
            _, rounds = found.setdefault(terms_of(tally, run.plan), (tally.pairing, {}))
            for games in tally.rounds().values():
                key = repr((games[0].seeds, tally.pairing.spelled(games[0].moves)))
                rounds[key] = max(rounds.get(key, []), games, key=len)
    pairings, played = [], list[Played]()
    for number, (pairing, rounds) in enumerate(found.values()):
        size = pairing.round_size
        pairings.append(replace(pairing, games=size * len(rounds), label="", group=""))
        for place, games in enumerate(rounds.values()):
            played += (
                replace(game, pairing=number, index=place * size + game.index % size)
                for game in games
            )
    plan = Plan("pooled" if pairings[1:] else "match", 0, pairings, notes=[*dict.fromkeys(notes)])
    return labelled(Run(Results(plan, played), Path(), []), played)


def labelled(run: Run, played: list[Played]) -> Run:
    """Each pairing is named by what tells it from the others."""
    facts = [(each.game, each.limit, each.players) for each in entries(run)]
    varied = [len(set(column)) > 1 for column in zip(*facts, strict=True)]
    pairings = [
        replace(pairing, label=", ".join(filter(None, compress(own, varied))))
        for pairing, own in zip(run.plan.pairings, facts, strict=True)
    ]
    return Run(Results(replace(run.plan, pairings=pairings), played), run.folder, run.parts)
