"""How each GTP engine is told the rules and the time, which GTP itself says little about."""

import math
import re
from pathlib import PureWindowsPath
from typing import Any

from games.base.rules import Rules
from games.go.scoring.counting import CHINESE, RuleSet
from protocols.clients.base import Terms
from protocols.clients.gtp_connection import Connection
from protocols.clients.process import EngineError
from protocols.common.commands import join_setting


class Dialect:
    """Any engine. What it cannot be told goes into `notes`."""

    mirrors_swap = False  # whether `swap-pieces` surely means to it what it does to Plyout
    takes_fractions = False  # of a second

    def __init__(self, gtp: Connection, terms: Terms, notes: list[str]) -> None:
        self.gtp, self.terms, self.notes = gtp, terms, notes
        self.has_clock = False

    def tell_game(self, rules: Rules[Any]) -> None:
        if "size" in rules.options:
            self.tell_size(rules)
        self.gtp.ask("clear_board")
        if "swap" in rules.options:
            self.tell_swap(rules.options["swap"])
        if "line" in rules.options:
            self.notes.append(f"cannot be told that a line of {rules.options['line']} wins")

    def tell_size(self, rules: Rules[Any]) -> None:
        """An engine of Go that knows only squares reads `boardsize 9 13` as 9, and says nothing."""
        width, height = rules.options["size"]
        if width == height:
            self.gtp.ask(f"boardsize {width}")
        elif "rectangular_boardsize" in self.gtp.commands:
            self.gtp.ask(f"rectangular_boardsize {width} {height}")
        elif rules.name == "go":
            raise EngineError(
                f"it cannot play on {width}x{height}: it has no rectangular_boardsize"
            )
        else:
            self.gtp.ask(f"boardsize {width} {height}")

    def tell_swap(self, allowed: bool) -> None:
        if allowed:
            self.notes.append("cannot be told that the swap rule is on")

    def tell_rules(self, rule_set: RuleSet) -> RuleSet:
        """Return the rule set whose handicap compensation the engine will add to the komi."""
        if not self.gtp.offers(f"kgs-rules {rule_set.name.replace('-', '_')}"):
            suicide = "allowed" if rule_set.suicide else "forbidden"
            self.notes.append(
                f"cannot be told the rules: {rule_set.title}, with positional superko, "
                f"and suicide {suicide}"
            )
        elif rule_set is not CHINESE:
            self.notes.append("cannot be told that superko is positional")
        return rule_set

    def seconds(self, time: float, what: str) -> str:
        if self.takes_fractions:
            return f"{time:g}"
        if time != math.ceil(time):
            self.notes.append(f"is told {math.ceil(time)} s as {what}, since GTP has no fractions")
        return str(math.ceil(time))

    def tell_movetime(self, seconds: float) -> None:
        """As byo-yomi with one stone."""
        if not self.gtp.accepts(f"time_settings 0 {self.seconds(seconds, 'the time a move')} 1"):
            self.notes.append("cannot be told the time a move")

    def tell_clock(self, main: float, increment: float) -> None:
        self.has_clock = self.gtp.accepts(f"time_settings {self.seconds(main, 'its clock')} 0 0")
        if not self.has_clock:
            self.notes.append("cannot be told the clock, which binds it all the same")
        elif increment:
            self.notes.append("cannot be told the increment, and sees it only in time_left")

    def tell_time_left(self, colour: str, seconds: float) -> None:
        """Never 0, which announces overtime, and never without a clock: both abort Pachi."""
        left = f"{max(seconds, 0.001):.3f}" if self.takes_fractions else max(int(seconds), 1)
        if self.has_clock:
            self.gtp.try_asking(f"time_left {colour} {left} 0")

    def cleanup_move(self, colour: str) -> str | None:
        """A move that is no pass while dead stones remain, or None if it cannot be asked for."""
        return self.gtp.try_asking(f"kgs-genmove_cleanup {colour}")

    def gives_win_rates(self) -> bool:
        return "lz-genmove_analyze" in self.gtp.commands

    def move_and_win_rate(self, colour: str) -> tuple[str, float | None]:
        # So long an interval that only the last report is printed.
        reply = self.gtp.ask(f"lz-genmove_analyze {colour} 100000").lower()
        move = "".join(re.findall(r"^play (\S+)", reply, re.M)[-1:])
        rates = re.findall(rf"info move {re.escape(move)} visits \d+ winrate (\d+) ", reply)
        return move, int(rates[-1]) / 10_000 if rates else None


class Plyout(Dialect):
    mirrors_swap = takes_fractions = True

    def tell_game(self, rules: Rules[Any]) -> None:
        if (game := self.gtp.ask("set_game").partition(" ")[0]) != rules.name:
            raise EngineError(f"it is playing {game}, not {rules.name}")
        self.gtp.ask(f"set_game {join_setting(rules.name, rules.options)}")

    def tell_rules(self, rule_set: RuleSet) -> RuleSet:
        self.gtp.ask(f"kgs-rules {rule_set.name}")
        return rule_set

    def tell_clock(self, main: float, increment: float) -> None:
        self.has_clock = self.gtp.accepts(f"kgs-time_settings fischer {main:g} {increment:g}")


class KataGo(Dialect):
    """Its stock config allows for a server's lag and limits its visits, which wastes its time."""

    takes_fractions = True
    MOST_VISITS, LAG_ON_A_CLOCK = 10**12, 0.1
    # No command sets or tells whose win rate it reports.
    MOVERS_WIN_RATE = "reportAnalysisWinratesAs=SIDETOMOVE"

    def set_param(self, name: str, value: float) -> None:
        if not self.gtp.accepts(f"kata-set-param {name} {value}"):
            self.notes.append(f"cannot be told {name}, and keeps that of its config")

    def replace_stock(self, name: str, stock: str, value: float) -> None:
        """Another value is the user's own choice."""
        now = self.gtp.try_asking(f"kata-get-param {name}")
        is_chosen = now not in (stock, "", None) or f"{name}=" in " ".join(self.gtp.child.command)
        if not is_chosen:
            self.set_param(name, value)

    def tell_movetime(self, seconds: float) -> None:
        self.replace_stock("maxVisits", "500", self.MOST_VISITS)
        self.set_param("lagBuffer", 0)
        super().tell_movetime(seconds)

    def gives_win_rates(self) -> bool:
        return super().gives_win_rates() and self.MOVERS_WIN_RATE in self.gtp.child.command

    def tell_rules(self, rule_set: RuleSet) -> RuleSet:
        """Its own Chinese and Japanese rules have simple ko."""
        self.gtp.ask(f"kata-set-rules {rule_set.name}")
        self.gtp.ask("kata-set-rule ko POSITIONAL")
        self.gtp.ask(f"kata-set-rule suicide {str(rule_set.suicide).lower()}")
        return rule_set

    def tell_clock(self, main: float, increment: float) -> None:
        self.replace_stock("maxVisits", "500", self.MOST_VISITS)
        self.replace_stock("lagBuffer", "1.0", self.LAG_ON_A_CLOCK)
        self.has_clock = self.gtp.accepts(f"kata-time_settings fischer {main:g} {increment:g}")
        if not self.has_clock:
            super().tell_clock(main, increment)

    def cleanup_move(self, colour: str) -> str | None:
        """It has no kgs-genmove_cleanup, and a rule says whether it may leave dead stones."""
        self.gtp.try_asking("kata-set-rule friendlyPassOk false")
        return self.gtp.ask(f"genmove {colour}")


class Pachi(Dialect):
    """It never repeats a position, and never allows suicide."""

    def tell_rules(self, rule_set: RuleSet) -> RuleSet:
        if rule_set.suicide:
            self.notes.append("cannot be told that suicide is allowed")
            rule_set = CHINESE
        self.gtp.ask(f"kgs-rules {rule_set.name}")
        return rule_set

    def move_and_win_rate(self, colour: str) -> tuple[str, float | None]:
        """Its analysis leaves out the moves of a short search."""
        move = self.gtp.ask(f"genmove {colour}").lower()
        result = (self.gtp.try_asking("pachi-result") or "").lower()
        found = re.fullmatch(rf"{colour} {re.escape(move)} \d+ ([01]\.\d+) \S+", result)
        return move, float(found[1]) if found else None


class GnuGo(Dialect):
    """It takes its rules only as flags, which `with_flags` has added."""

    def tell_rules(self, rule_set: RuleSet) -> RuleSet:
        return rule_set if rule_set.territory else CHINESE


class MoHex(Dialect):
    LEAST_SECONDS = 1

    def tell_swap(self, allowed: bool) -> None:
        self.gtp.ask(f"param_game allow_swap {int(allowed)}")

    def tell_movetime(self, seconds: float) -> None:
        self.gtp.ask("param_mohex use_time_management 0")
        self.gtp.ask(f"param_mohex max_time {seconds:g}")
        if seconds < self.LEAST_SECONDS:
            self.warn_of_least_time()

    def tell_clock(self, main: float, increment: float) -> None:
        self.gtp.ask(f"param_game game_time {main:g}")
        self.gtp.ask("param_mohex use_time_management 1")
        if increment < self.LEAST_SECONDS:
            self.warn_of_least_time()

    def warn_of_least_time(self) -> None:
        self.notes.append("searches for 1 s or more whatever it is told, unless max_games ends it")

    def tell_time_left(self, colour: str, seconds: float) -> None:
        self.gtp.try_asking(f"time_left {colour} {seconds:.3f}")


def is_gnu_go(command: list[str]) -> bool:
    """A Windows path is split at either kind of slash."""
    return any(PureWindowsPath(word).name.lower() in ("gnugo", "gnugo.exe") for word in command)


def with_flags(command: list[str], rule_set: RuleSet) -> list[str]:
    if "gtp" in command and (
        {"-config", "-model"} & set(command) or "katago" in command[0].lower()
    ):
        return [*command, "-override-config", KataGo.MOVERS_WIN_RATE]
    if not is_gnu_go(command):
        return command
    return [
        *command,
        "--japanese-rules" if rule_set.territory else "--chinese-rules",
        "--positional-superko",
        "--allow-all-suicide" if rule_set.suicide else "--forbid-suicide",
        *["--capture-all-dead"] * (not rule_set.removes_dead),
    ]


def dialect_of(gtp: Connection, name: str) -> type[Dialect]:
    """By a command of its own where it has one, since a name can be changed."""
    signs = {
        "set_game": Plyout,
        "kata-set-rule": KataGo,
        "pachi-result": Pachi,
        "param_mohex": MoHex,
    }
    if name == "GNU Go" and is_gnu_go(gtp.child.command):
        return GnuGo
    return next((kind for command, kind in signs.items() if command in gtp.commands), Dialect)
