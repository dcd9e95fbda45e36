"""An outside engine that speaks UGI."""

import re
from dataclasses import replace

from engine.settings.current import DEFAULT_SECONDS
from games.base.record import read_move
from games.checkers.rules import ALGEBRAIC, NOTATION, respell
from games.registry import GAMES
from games.support.errors import InputError, quote
from games.support.keys import Key, show
from protocols.clients.base import Client, Request
from protocols.clients.process import EngineError

OPTION = re.compile(r"option name (.+?) type \S+(?: default (\S+))?")
SCORE = re.compile(r"info .*\bscore cp (-?\d{1,4})\b")
# The options that a match may set. An engine with another size or line was started wrongly.
TOLD = ("komi", "swap", "rules")
TRIAL_SIMULATIONS = 10


class UgiPlayer(Client):
    is_plyout = False  # whose options and scores have known meanings
    notation = ""  # in which it is sent the moves of checkers

    def begin(self, request: Request) -> None:
        lines = self.ask("ugi", "ugiok", request)
        self.name = "".join(line[8:] for line in lines if line.startswith("id name "))
        options = {m[1].lower(): (m[1], m[2] or "") for m in map(OPTION.match, lines) if m}
        self.is_plyout = "game" in options and "reward" in options
        rules = request.record.rules
        if self.is_plyout and options["game"][1] != rules.name:
            raise EngineError(f"it is playing {options['game'][1]}, not {rules.name}")
        for key in rules.keys:
            names = f"game.{key.name}", key.name, f"board{key.name}"
            offered = next((options[name] for name in names if name in options), None)
            value = rules.options.get(key.name, key.default)
            if rules.name not in GAMES:
                self.compare(key, value, offered)
            elif key is NOTATION:  # its replies are read in either, so it need not agree
                own = offered and key.kind.read(offered[1].lower())
                self.notation = own or rules.options.get(key.name, ALGEBRAIC)
            elif key.name != "rules":
                self.settle(key, value, offered)
            elif value != (offered[1] if offered else key.default):
                self.settle(key, value, offered if self.is_plyout else None)
        if self.terms.wants_win_rates and not self.is_plyout:
            self.notes.append("gives no win rate, so its games are not adjudicated")
        self.ask("isready", "readyok", request)
        self.child.send("uginewgame")
        self.ask("isready", "readyok", request)

    def settle(self, key: Key, value: object, offered: tuple[str, str] | None) -> None:
        """Tell the engine one of the game's options, or see that it agrees."""
        if key.name == "komi":
            assert isinstance(value, float)
            value += self.terms.rule_set.compensation(self.terms.handicap)
        if offered and key.name in TOLD:
            text = str(value).lower() if isinstance(value, bool) else show(value)
            self.child.send(f"setoption name {offered[0]} value {text}")
        else:
            self.compare(key, value, offered, is_usual=key.name != "komi")

    def compare(
        self, key: Key, value: object, offered: tuple[str, str] | None, is_usual: bool = True
    ) -> None:
        """`is_usual` says that an engine with no such option may be taken to have our default."""
        if offered is None:
            if value != key.default or not is_usual:
                self.notes.append(f"cannot be told {key.name}={show(value)}")
        # Of a text, only the first word has been read.
        elif offered[1] != show(value).split(" ")[0] and key.kind.read(offered[1].lower()) != value:
            raise EngineError(f"its {key.name} is {offered[1]}, not {show(value)}")

    def verify(self, request: Request) -> None:
        """An engine of another game shows it by its first move."""
        self.terms = replace(self.terms, sims=TRIAL_SIMULATIONS * bool(self.terms.sims))
        if not self.is_plyout:
            move = self.choose(request)
            try:
                read_move(request.record.rules, request.record.state, move)
            except InputError as error:
                raise EngineError(f"its first move, {quote(move)}, is illegal: {error}") from None

    def ask(self, command: str, answer: str, request: Request) -> list[str]:
        """The lines up to the answer's. Of a search's, only the last score is kept."""
        self.child.send(command)
        lines: list[str] = []
        while not lines or lines[-1].split()[:1] != [answer]:
            line = self.child.receive(request.deadline)
            if (score := SCORE.match(line)) and self.is_plyout:
                self.win_rate = 1 / (1 + 10 ** (-int(score[1]) / 400))
            if line.startswith(("id ", "option ", answer)):
                lines.append(line)
        return lines

    def choose(self, request: Request) -> str:
        self.win_rate = None
        if request.disputed and self.is_plyout:
            self.child.send("setoption name game.rules value tromp-taylor")
        self.tell_position(request)
        return "".join(self.ask(f"go {self.limits(request)}", "bestmove", request)[-1].split()[1:2])

    def claimed_winner(self, request: Request, as_it_stands: int | None) -> int | None:
        if not self.is_plyout:
            return as_it_stands
        self.tell_position(request)
        claim = self.ask("query result", "response", request)[-1].split()[-1]
        return {"p1win": 0, "p2win": 1, "draw": None}.get(claim, as_it_stands)

    def tell_position(self, request: Request) -> None:
        record, words = request.record, request.moves
        if self.notation:
            words = [respell(move, self.notation) for move in words]
        moves = f" moves {' '.join(words)}" if words else ""
        if request.irregular:
            self.child.send(f"position fen {record.rules.write_position(record.state)}")
        elif self.terms.handicap:
            self.child.send(f"position fen {record.rules.write_position(record.start)}{moves}")
        else:
            self.child.send(f"position startpos{moves}")

    def limits(self, request: Request) -> str:
        terms = self.terms
        if request.clocks:
            clocks = list(enumerate(request.clocks, start=1))
            times = [f"p{number}time {round(1000 * seconds)}" for number, seconds in clocks]
            increments = [f"p{number}inc {round(1000 * terms.increment)}" for number, _ in clocks]
            return " ".join(times + increments)
        if terms.sims and not terms.movetime:
            return f"nodes {terms.sims}"
        return f"movetime {round(1000 * (terms.movetime or DEFAULT_SECONDS))}"
