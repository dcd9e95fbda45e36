"""A run as the usual table of a paper: games and players by budgets, and all games pooled."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from arena.match import stats
from arena.match.plan import Pairing
from arena.match.summary import Summary
from arena.match.tally import Tally
from arena.reports import wording
from arena.reports.run import Run

AXES = {"sims": "simulations a move", "movetime": "seconds a move", "clock": "seconds on the clock"}
SHORT_NAME = 24


@dataclass(frozen=True)
class Entry:
    game: str
    players: str  # what tells its players from the others'; empty if all have the same
    limit: str
    tally: Tally
    summary: Summary


@dataclass(frozen=True)
class Pool:
    """The same players at the same limit, in several games."""

    players: str
    limit: str
    pooled: list[str]
    games: int
    score: float
    score_low: float
    score_high: float


def budget_of(run: Run) -> str | None:
    """The field of a pairing that a figure has on its axis, if just one limit varies."""
    values = {name: {getattr(each, name) for each in run.plan.pairings} for name in AXES}
    varied = [name for name in AXES if len(values[name]) > 1]
    is_one = len(varied) == 1 and 0 not in values[varied[0]]
    return varied[0] if is_one and run.plan.kind in ("sweep", "pooled") else None


def game_names(pairings: Sequence[Pairing]) -> list[str]:
    """With the size, and whatever else tells a game's variants apart."""

    def facts(pairing: Pairing) -> list[str]:
        return [f"{k}={v}" for k, v in pairing.options.items()] + wording.conditions(pairing)

    common: dict[str, set[str]] = {}
    for each in pairings:
        common[each.game] = common.get(each.game, set(facts(each))) & set(facts(each))
    return [
        " ".join([p.game, *(f for f in facts(p) if f not in common[p.game] or "size=" in f)])
        for p in pairings
    ]


def shared(lists: Sequence[Sequence[str]]) -> int:
    """How many words they all begin with."""
    return len([*takewhile(lambda words: len(set(words)) == 1, zip(*lists, strict=False))])


def distinct_parts(names: Sequence[str]) -> list[str]:
    """Long names lose the words that they all begin and end with."""
    if len(set(names)) == 1:
        return [""] * len(names)
    words = [name.split() for name in names]
    spare = (min(map(len, words)) - 1) * (max(map(len, names)) > SHORT_NAME)
    start = min(shared(words), spare)
    end = min(shared([each[::-1] for each in words]), spare - start)
    return [wording.shown(" ".join(each[start : len(each) - end])) for each in words]


def against(own: str, other: str) -> str:
    """Either may be empty."""
    return f"{own}{other and ' against '}{other}".strip()


def common_players(run: Run) -> list[str]:
    """On each side, the player that every match has; or an empty name."""
    sides = zip(*(each.shown_names for each in run.plan.pairings), strict=True)
    return [wording.shown(names[0]) if len(set(names)) == 1 else "" for names in sides]


def entries(run: Run) -> list[Entry]:
    pairings, seen = run.plan.pairings, Counter[tuple[str, str, str]]()
    sides = (distinct_parts([each.shown_names[side] for each in pairings]) for side in (0, 1))
    names = list(map(against, *sides))
    if run.plan.kind == "study":
        names = list(map(run.title_of, pairings))
    found = []
    for game, name, tally, summary in zip(
        game_names(pairings), names, run.results.tallies, run.summaries, strict=True
    ):
        seen[key := (game, name, wording.limits(tally.pairing))] += 1
        again = f" ({seen[key]})" * (seen[key] > 1)
        found.append(Entry(game, (name + again).strip(), key[2], tally, summary))
    return found


def pools(run: Run) -> list[Pool]:
    """Each is measured as one match of all its games, which must be for two players."""
    alike: dict[tuple[str, str], list[Entry]] = {}
    for each in entries(run) if run.plan.kind in ("sweep", "pooled") else ():
        if each.summary.seats == 2 and each.summary.games:
            alike.setdefault((each.players, each.limit), []).append(each)
    found = []
    for key, parts in ((key, parts) for key, parts in alike.items() if len(parts) > 1):
        games = sum(each.summary.games for each in parts)
        score = sum(each.summary.games * each.summary.score for each in parts) / games
        evidence = map(sum, zip(*(each.tally.sample().evidence for each in parts), strict=True))
        interval = stats.wilson(score, stats.effective_games(list(evidence)))
        found.append(Pool(*key, [each.game for each in parts], games, score, *interval))
    return found
