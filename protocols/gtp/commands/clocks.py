"""The GTP commands that set the clocks."""

import math
from collections.abc import Callable
from functools import partial

from engine.clock import ByoYomi, Canadian, CappedFischer, Clock
from engine.settings.table import MAX_SECONDS
from games.support.errors import InputError, context, unknown
from games.support.keys import Integer, Number
from protocols.gtp.arguments import Arguments, Handler, read_colour, read_value
from protocols.gtp.controller import Controller

COUNT = Integer(0, 2**31 - 1)
SECONDS = Number(0, MAX_SECONDS * 1000)
SIGNED_SECONDS = Number(-SECONDS.high, SECONDS.high)
SYSTEMS = {
    "none": "",
    "absolute": "MAIN_TIME",
    "byoyomi": "MAIN_TIME PERIOD PERIODS",
    "canadian": "MAIN_TIME PERIOD STONES",
    "fischer": "MAIN_TIME INCREMENT",
    "fischer-capped": "MAIN_TIME INCREMENT MOST_LEFT MOST_A_MOVE",
}


class ClockCommands:
    def __init__(self, controller: Controller) -> None:
        self.controller = controller

    def handlers(self) -> dict[str, Handler]:
        return {
            "time_settings": self.time_settings,
            "kgs-time_settings": self.kgs_time_settings,
            "kata-time_settings": self.kgs_time_settings,
            "kata-list_time_settings": list_systems,
            "time_left": self.time_left,
        }

    def install(self, make: Callable[[], Clock] | None) -> str:
        self.controller.unlimited = make is None
        self.controller.clocks = {} if make is None else {0: make(), 1: make()}
        return ""

    def time_settings(self, arguments: Arguments) -> str:
        main, period, stones = read_times(arguments.expect("MAIN_TIME PERIOD STONES"))
        if period and stones:
            return self.install(partial(Canadian, main, period, stones))
        # A period with no stones is how GTP says that there is no limit.
        return self.install(partial(Clock, main) if main and not period else None)

    def kgs_time_settings(self, arguments: Arguments) -> str:
        if not arguments.words:
            raise InputError(f"syntax error: {arguments.command} takes {' or '.join(SYSTEMS)}")
        system = arguments.words[0].lower().replace("byo-yomi", "byoyomi")
        if system not in SYSTEMS:
            with context("syntax error"):
                raise unknown("time system", system, SYSTEMS)
        words = arguments.expect(f"{system} {SYSTEMS[system]}")[1:]
        if system == "fischer-capped":
            return self.install(read_capped_clock(words))
        main, period, count = read_times(words)
        if system == "byoyomi" and period and count:
            return self.install(partial(ByoYomi, main, period))
        if system == "canadian" and period and count:
            return self.install(partial(Canadian, main, period, count))
        increment = period if system == "fischer" else 0
        return self.install(partial(Clock, main, increment) if main or increment else None)

    def time_left(self, arguments: Arguments) -> str:
        colour, seconds, stones = arguments.expect("COLOUR TIME STONES")
        player, clocks = read_colour(colour), self.controller.clocks
        left = max(read_value("the time", SIGNED_SECONDS, seconds), 0)
        count = read_value("the count", COUNT, stones)
        if self.controller.unlimited:
            return ""
        if player not in clocks or (count and type(clocks[player]) is Clock):
            # Overtime that was never announced: the report is all that is known of it.
            clocks[player] = Canadian(0, left, count) if count else Clock(left)
        clocks[player].report(left, count)
        return ""


def list_systems(arguments: Arguments) -> str:
    arguments.expect()
    return " ".join(SYSTEMS)


def read_capped_clock(words: list[str]) -> Callable[[], Clock]:
    """A negative cap is none."""
    main, increment, _ = read_times(words[:2])
    caps = (read_value("a cap", SIGNED_SECONDS, word) for word in words[2:])
    most_left, most_a_move = (math.inf if cap < 0 else cap for cap in caps)
    if most_left < main:
        raise InputError("syntax error: the main time is more than the clock may hold")
    return partial(CappedFischer, main, increment, most_left, most_a_move)


def read_times(words: list[str]) -> tuple[float, float, int]:
    """Two times and a count, of which the missing ones are 0."""
    main, period, count = [*words, "0", "0", "0"][:3]
    return (
        read_value("a time", SECONDS, main),
        read_value("a time", SECONDS, period),
        read_value("the count", COUNT, count),
    )
