"""An outside engine that speaks GTP."""

from typing import Any

from games.go.scoring.counting import RuleSet
from games.hex.rules import SWAP_NAME, HexRules
from games.support.keys import show
from protocols.clients.base import Client, Request
from protocols.clients.gtp_connection import Connection
from protocols.clients.gtp_dialects import dialect_of
from protocols.clients.process import EngineError

COLOURS = ("black", "white")


class GtpPlayer(Client):
    def begin(self, request: Request) -> None:
        gtp = self.gtp = Connection(self.child)
        gtp.deadline, terms, rules = request.deadline, self.terms, request.record.rules
        name = gtp.try_asking("name") or ""
        self.name = " ".join(f"{name} {gtp.try_asking('version') or ''}".split())
        gtp.commands = set((gtp.try_asking("list_commands") or "").split())
        dialect = self.dialect = dialect_of(gtp, name)(gtp, terms, self.notes)
        self.told, self.swap_settled = 0, dialect.mirrors_swap
        dialect.tell_game(rules)
        if rules.name == "go":
            self.tell_go(request, dialect.tell_rules(terms.rule_set))
        if terms.clock:
            dialect.tell_clock(terms.clock, terms.increment)
        elif terms.movetime:
            dialect.tell_movetime(terms.movetime)
        elif terms.sims:
            self.notes.append("cannot be told --sims, and keeps to its own limit")
        if terms.wants_win_rates and not dialect.gives_win_rates():
            self.notes.append("gives no win rate, so its games are not adjudicated")

    def tell_go(self, request: Request, theirs: RuleSet) -> None:
        """The komi makes up for what the engine's own rules give White for a handicap."""
        rules: Any = request.record.rules
        start: Any = request.record.start
        stones = self.terms.handicap
        extra = self.terms.rule_set.compensation(stones) - theirs.compensation(stones)
        self.gtp.ask(f"komi {show(rules.komi + extra)}")
        if stones:
            points = (rules.write_move(start, (start.step_at(*c),)) for c in rules.stones(start))
            self.gtp.ask(f"set_free_handicap {' '.join(points)}")

    def verify(self, request: Request) -> None:
        """No command names the game, so a few moves have to show it."""
        gtp, rules = self.gtp, request.record.rules
        if "size" not in rules.options:
            return
        width, height = rules.options["size"]
        size = gtp.try_asking("query_boardsize") if "query_boardsize" in gtp.commands else None
        if size and size != str(width):
            raise EngineError(f"its board's size is {size}, not {width}")
        if rules.name == "go":
            gtp.ask("play white pass")
        elif isinstance(rules, HexRules) and min(width, height) >= 3:
            gtp.ask("play black a1")
            checks_moves = not gtp.accepts("play white a1")
            gtp.ask("play white a2")
            gtp.ask("play white b1")
            if checks_moves and gtp.accepts("play white a1"):
                raise EngineError("it captures stones, so it is playing go, not hex")
            for column in {rules.columns[-1], *rules.columns[8:9]}:
                gtp.ask(f"play black {column}{height}")

    def catch_up(self, request: Request) -> None:
        record, self.gtp.deadline = request.record, request.deadline
        if request.moves[1:2] == [SWAP_NAME] and not self.swap_settled:
            # MoHex's swap leaves the stone as it is. Every engine understands the board after ours.
            self.swap_settled, self.told = True, 2
            start: Any = record.start
            mirrored = start.step_at(*start.cell_of(record.turns[0].move[0])[::-1])
            self.gtp.ask("clear_board")
            self.dialect.tell_swap(False)
            self.gtp.ask(f"play white {record.rules.write_move(start, (mirrored,))}")
        for index in range(self.told, len(record.turns)):
            self.gtp.ask(f"play {COLOURS[record.turns[index].player]} {request.moves[index]}")
        self.told = len(record.turns)

    def choose(self, request: Request) -> str:
        player = request.record.state.player
        colour, move, self.win_rate = COLOURS[player], None, None
        self.catch_up(request)
        self.told += 1
        if request.clocks:
            self.dialect.tell_time_left(colour, request.clocks[player])
        if request.disputed:
            move = self.dialect.cleanup_move(colour)
        elif self.terms.wants_win_rates and self.dialect.gives_win_rates():
            move, self.win_rate = self.dialect.move_and_win_rate(colour)
        if move is None:
            move = self.gtp.ask(f"genmove {colour}")
        move = move.partition("\n")[0].lower()
        return SWAP_NAME if move in ("swap", "swap-sides") else move

    def claimed_winner(self, request: Request, as_it_stands: int | None) -> int | None:
        self.catch_up(request)
        claim = (self.gtp.try_asking("final_score") or "")[:1].upper()
        return {"B": 0, "W": 1, "0": None}.get(claim, as_it_stands)
