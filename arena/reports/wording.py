"""The phrases that every kind of report shares."""

from collections.abc import Mapping, Sequence

from arena.match.plan import Pairing


def percent(value: float, low: float, high: float) -> str:
    return f"{100 * value:.1f}% ({100 * low:.1f}-{100 * high:.1f})"


def counts(things: Mapping[str, int]) -> str:
    return ", ".join(f"{thing} {count}" for thing, count in things.items()) or "-"


def shown(player: str) -> str:
    return player or "(the default settings)"


def seats(pairings: Sequence[Pairing]) -> tuple[str, str]:
    """In other games the first mover need not be Black."""
    coloured = all(pairing.game in ("go", "hex") for pairing in pairings)
    return ("Black", "White") if coloured else ("first mover", "second mover")


def game_of(pairing: Pairing) -> str:
    return " ".join([pairing.game, *(f"{key}={value}" for key, value in pairing.options.items())])


def limits(pairing: Pairing) -> str:
    parts = [f"{pairing.sims} simulations"] * bool(pairing.sims)
    parts += [f"{pairing.movetime:g} s a move"] * bool(pairing.movetime)
    parts += [f"clock {pairing.clock:g}+{pairing.increment:g} s"] * bool(pairing.clock)
    return ", ".join(parts) or "the players' own limits"


def conditions(pairing: Pairing, first: str = "the first player") -> str:
    parts = [f"handicap {pairing.handicap}"] * bool(pairing.handicap)
    parts += [f"{pairing.rule_set} rules"] * bool(pairing.rule_set)
    parts += [f"fixed colours: {first} is {seats([pairing])[0]}"] * pairing.fixed_colours
    parts += [f"at most {pairing.max_moves} moves"] * bool(pairing.max_moves)
    agreed = f"adjudicated at an agreed win rate of {100 * pairing.adjudicate:g}%"
    return "; ".join(parts + [agreed] * bool(pairing.adjudicate))
