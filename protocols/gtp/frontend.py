"""GTP's framing, and the commands that are about the engine rather than the board."""

import re
import time
from collections.abc import Iterable

from engine.core import Core
from engine.version import VERSION
from games.errors import InputError
from games.registry import GAMES, make_rules
from protocols.channel import Channel, clean, explain
from protocols.commands import SHARED, Command, set_game, split_setting
from protocols.gtp.arguments import Arguments
from protocols.gtp.board import BoardCommands, Controller, Handler
from protocols.gtp.go import GoCommands
from protocols.gtp.stones import StoneCommands
from protocols.reference import help_text

DIALECTS: dict[str, type[BoardCommands]] = {
    "go": GoCommands,
    "hex": StoneCommands,
    "pentalath": StoneCommands,
    "tictactoe": StoneCommands,
}
IDENTITY = re.compile(r"\s*([0-9]+)(?!\S)")

# What HexGui offers in its Analyze window, as type/label/command.
HEXGUI_ANALYSES = (
    "plist/Legal Moves/all_legal_moves %c",
    "string/Show Board/showboard",
    "string/Search Statistics/search_stats",
    "string/Search Moves/search_moves",
    "string/Settings/get_config",
)


class Gtp:
    def __init__(
        self, core: Core, channel: Channel, game_chosen: bool = True, go_vertices: bool = False
    ) -> None:
        check_speaks_gtp(core.rules.name)
        self.core, self.channel, self.game_chosen = core, channel, game_chosen
        self.finished = False
        controller = Controller(go_vertices)
        self.dialects = {name: kind(core, channel, controller) for name, kind in DIALECTS.items()}
        self.common: dict[str, Handler] = {
            "protocol_version": constant("2"),
            "name": constant("Plyout"),
            "version": constant(VERSION),
            "known_command": self.known_command,
            "list_commands": self.list_commands,
            "help": self.help,
            "quit": self.quit,
            "cputime": self.cputime,
            "set_random_seed": self.set_random_seed,
            "hexgui-analyze_commands": self.hexgui_analyze_commands,
            **{name: self.shared(command) for name, command in SHARED.items()},
            "set_game": self.set_game,
        }

    @property
    def dialect(self) -> BoardCommands:
        return self.dialects[self.core.rules.name]

    def serve(self, lines: Iterable[str]) -> None:
        for line in lines:
            reply = self.answer(line)
            if reply is not None:
                self.channel.send(reply + "\n")
                if self.finished:
                    return
                if self.dialect.awaits_opponent():
                    self.core.start_pondering(self.core.record)

    def answer(self, line: str) -> str | None:
        """The reply to a line, without its closing empty line; None if it holds no command."""
        identity = IDENTITY.match(line[:100])
        try:
            text = clean(line)
            if not text:
                return None
            identity = IDENTITY.match(text)
            name, rest = [*text[identity.end() if identity else 0 :].split(None, 1), "", ""][:2]
            self.core.stop_pondering()
            handler = self.handlers().get(name.lower())
            if handler is None:
                raise InputError("unknown command")
            status, reply = "=", handler(Arguments(name.lower(), rest))
            self.game_chosen |= bool(self.core.record.turns)
        except Exception as error:
            status, reply = "?", explain(error)
        return f"{status}{identity[1] if identity else ''} {reply}"

    def handlers(self) -> dict[str, Handler]:
        return self.common | self.dialect.handlers()

    def shared(self, command: Command) -> Handler:
        return lambda arguments: command(self.core, arguments.words)

    def set_game(self, arguments: Arguments) -> str:
        name = split_setting(arguments.words)[0]
        if name in GAMES:
            check_speaks_gtp(name)
        reply = set_game(self.core, arguments.words)
        if arguments.words:
            self.game_chosen = True
            self.dialect.reset_clocks()
        return reply

    def known_command(self, arguments: Arguments) -> str:
        return "true" if arguments.expect("NAME")[0].lower() in self.handlers() else "false"

    def list_commands(self, arguments: Arguments) -> str:
        arguments.expect()
        return "\n".join(sorted(self.handlers()))

    def help(self, arguments: Arguments) -> str:
        return help_text(self.core.rules, arguments.expect("[COMMAND]"), self.handlers())

    def quit(self, arguments: Arguments) -> str:
        self.finished = True
        return ""

    def cputime(self, arguments: Arguments) -> str:
        arguments.expect()
        return f"{time.process_time():.3f}"

    def set_random_seed(self, arguments: Arguments) -> str:
        self.core.change("search", None, {"seed": arguments.expect("SEED")[0]})
        return ""

    def hexgui_analyze_commands(self, arguments: Arguments) -> str:
        """Only HexGui asks this, so it also tells an engine that had no --game what to play."""
        arguments.expect()
        if not self.game_chosen:
            self.core.new_game(make_rules("hex", {}))
            self.game_chosen = True
        return "\n".join(HEXGUI_ANALYSES)


def check_speaks_gtp(game: str) -> None:
    if game not in DIALECTS:
        raise InputError(f"{game} speaks only UGI; GTP has {', '.join(DIALECTS)}")


def constant(reply: str) -> Handler:
    def handler(arguments: Arguments) -> str:
        arguments.expect()
        return reply

    return handler
