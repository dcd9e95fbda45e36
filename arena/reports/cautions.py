"""What a run's games show to be wrong with its set-up."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from arena.experiments.survey import Variant
from arena.match.plan import Pairing
from arena.match.summary import Summary
from arena.reports.wording import shown

# Far less than the time for a move, and than a clock, of which every player keeps a reserve.
SHARE_OF_MOVETIME, SHARE_OF_CLOCK = 2 / 3, 1 / 4
SHARE_OF_GAMES = 0.9
LOPSIDED = 0.9
# What becomes of a survey's cut games: with no returns, and with them.
CUT = (
    "They are not draws, and the figures are of the other games alone, which are the shorter ones",
    "They count with what had been earned by then",
)


def shortfall(pairing: Pairing, summary: Summary, side: int) -> tuple[str, float] | None:
    """A limit and the share of it that a side used, if that is small."""
    seconds = summary.seconds[side]
    if not seconds or 0 < pairing.sims * SHARE_OF_MOVETIME <= summary.simulations[side]:
        return None
    if pairing.movetime and (share := seconds / pairing.movetime) < SHARE_OF_MOVETIME:
        return f"{pairing.movetime:g} s a move", share
    if pairing.clock and not pairing.movetime:
        turns = summary.moves / pairing.seats
        share = seconds * turns / (pairing.clock + pairing.increment * turns)
        return ("clock", share) if share < SHARE_OF_CLOCK else None
    return None


def unused_time(cells: Sequence[tuple[Pairing, Summary]]) -> Iterator[str]:
    shares: dict[tuple[str, str], list[float]] = {}
    for pairing, summary in cells:
        for side, name in enumerate(pairing.shown_names):
            if found := shortfall(pairing, summary, side):
                shares.setdefault((name, found[0]), []).append(found[1])
    for (name, limit), each in shares.items():
        yield f"{shown(name)} used only {fmean(each):.0%} of its {limit}, far less than its limit"


def repeats(summaries: Sequence[Summary], remedy: str) -> Iterator[str]:
    games = sum(summary.games for summary in summaries)
    worth = sum(summary.games * summary.independence for summary in summaries)
    if worth < SHARE_OF_GAMES * games:
        yield (
            f"{sum(summary.duplicates for summary in summaries)} of {games} games are duplicates, "
            f"so the intervals count them all as {worth:.0f}{remedy}"
        )


def is_lopsided(v: Variant) -> bool:
    if v.seats == 2:
        return max(v.record[:2]) > LOPSIDED * sum(v.record)
    return any((each.value or 0) > LOPSIDED for each in v.seat_scores)


def of_survey(variants: Sequence[Variant], max_moves: int) -> Iterator[str]:
    for are_counted, sequel in enumerate(CUT):
        alike = (v for v in variants if (v.mean.value is not None) == are_counted)
        if cut := sum(v.cut + sum(rung.cut for rung in v.ladder) for v in alike):
            yield f"{cut} games were cut at {max_moves} moves (--max-moves). {sequel}"
    if names := [v.name for v in variants if is_lopsided(v)]:
        yield (
            f"one side nearly always wins {', '.join(names)}, so more simulations can win little, "
            "and the ladder understates what there is to learn"
        )
