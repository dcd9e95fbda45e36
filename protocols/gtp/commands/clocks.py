"""The GTP commands that set the clocks."""

from collections.abc import Callable
from functools import partial

from engine.clock import ByoYomi, Canadian, Clock
from engine.settings.table import MAX_SECONDS
from games.base.errors import InputError, context, unknown
from games.base.keys import Integer, Number
from protocols.gtp.arguments import Arguments, Handler, read_colour, read_value
from protocols.gtp.controller import Controller

COUNT = Integer(0, 2**31 - 1)
SECONDS = Number(0, MAX_SECONDS * 1000)
SYSTEMS = {
    "none": "",
    "absolute": "MAIN_TIME",
    "byoyomi": "MAIN_TIME PERIOD PERIODS",
    "canadian": "MAIN_TIME PERIOD STONES",
    "fischer": "MAIN_TIME INCREMENT",
}


class ClockCommands:
    def __init__(self, controller: Controller) -> None:
        self.controller = controller

    def handlers(self) -> dict[str, Handler]:
        return {
            "time_settings": self.time_settings,
            "kgs-time_settings": self.kgs_time_settings,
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
        system = arguments.words[0].lower()
        if system not in SYSTEMS:
            with context("syntax error"):
                raise unknown("time system", system, SYSTEMS)
        main, period, count = read_times(arguments.expect(f"{system} {SYSTEMS[system]}")[1:])
        if system == "byoyomi" and period and count:
            return self.install(partial(ByoYomi, main, period))
        if system == "canadian" and period and count:
            return self.install(partial(Canadian, main, period, count))
        increment = period if system == "fischer" else 0
        return self.install(partial(Clock, main, increment) if main or increment else None)

    def time_left(self, arguments: Arguments) -> str:
        colour, seconds, stones = arguments.expect("COLOUR TIME STONES")
        player, clocks = read_colour(colour), self.controller.clocks
        left = max(read_value("the time", Number(-SECONDS.high, SECONDS.high), seconds), 0)
        count = read_value("the count", COUNT, stones)
        if self.controller.unlimited:
            return ""
        if player not in clocks or (count and type(clocks[player]) is Clock):
            # Overtime that was never announced: the report is all that is known of it.
            clocks[player] = Canadian(0, left, count) if count else Clock(left)
        clocks[player].report(left, count)
        return ""


def read_times(words: list[str]) -> tuple[float, float, int]:
    """Two times and a count, of which the missing ones are 0."""
    main, period, count = [*words, "0", "0", "0"][:3]
    return (
        read_value("a time", SECONDS, main),
        read_value("a time", SECONDS, period),
        read_value("the count", COUNT, count),
    )
