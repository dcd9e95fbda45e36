"""The phrases that every kind of report shares."""

from collections.abc import Mapping, Sequence

from arena.match.plan import Pairing
from arena.match.summary import Summary


def percent(value: float, low: float, high: float) -> str:
    return f"{100 * value:.1f}% ({100 * low:.1f}-{100 * high:.1f})"


def score(s: Summary) -> str:
    return percent(s.score, s.score_low, s.score_high) + even(s)


def even(s: Summary) -> str:
    """Where it is not the half that a reader would take it to be."""
    return f" where {s.even:.1%} is even" if s.even not in (0, 0.5) else ""


def elo(s: Summary) -> str:
    return f"{s.elo:+.0f} ({s.elo_low:+.0f} to {s.elo_high:+.0f})"


def los(s: Summary) -> str:
    return "-" if s.los is None else f"{s.los:.1%}"


def returns(s: Summary) -> list[str]:
    """The player's, the opponent's, and their difference."""
    own, other = s.estimate("mean").text(), s.estimate("opponent_mean").text()
    return [own, other, s.estimate("difference").text("+")]


def result(s: Summary) -> str:
    """Of a match."""
    return (
        "return {} against {}, a difference of {}".format(*returns(s)) if s.seats == 1 else score(s)
    )


def counts(things: Mapping[str, int]) -> str:
    return ", ".join(f"{thing} {count}" for thing, count in things.items()) or "-"


def shown(player: str) -> str:
    return player or "(the default settings)"


def seats(pairings: Sequence[Pairing]) -> list[str]:
    """In other games the first mover need not be Black."""
    if (most := max(pairing.seats for pairing in pairings)) != 2:
        return [f"P{seat + 1}" for seat in range(most)]
    coloured = all(pairing.game in ("go", "hex") for pairing in pairings)
    return ["Black", "White"] if coloured else ["first mover", "second mover"]


def game_of(pairing: Pairing) -> str:
    return " ".join([pairing.game, *(f"{key}={value}" for key, value in pairing.options.items())])


def limits(pairing: Pairing) -> str:
    parts = [f"{pairing.sims} simulations"] * bool(pairing.sims)
    parts += [f"{pairing.movetime:g} s a move"] * bool(pairing.movetime)
    parts += [f"clock {pairing.clock:g}+{pairing.increment:g} s"] * bool(pairing.clock)
    return ", ".join(parts) or "the players' own limits"


def conditions(pairing: Pairing, first: str = "the first player") -> list[str]:
    parts = [f"handicap {pairing.handicap}"] * bool(pairing.handicap)
    parts += [f"{pairing.rule_set} rules"] * bool(pairing.rule_set)
    if pairing.seats == 1:
        parts += ["each plays alone, on the same seeds"] * pairing.takes_turns
    elif pairing.fixed_colours:
        parts.append(f"fixed colours: {first} is {seats([pairing])[0]}")
    elif pairing.seats > 2:
        parts.append(f"{first} takes each of {pairing.seats} seats, and its opponent the others")
    parts += [f"at most {pairing.max_moves} moves"] * bool(pairing.max_moves)
    agreed = f"adjudicated at an agreed win rate of {100 * pairing.adjudicate:g}%"
    return parts + [agreed] * bool(pairing.adjudicate)
