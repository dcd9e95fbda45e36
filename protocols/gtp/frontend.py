"""GTP's framing, and the commands that are about the engine rather than the board."""

import re
import time
from collections.abc import Iterable

from engine.core import Core
from engine.version import VERSION
from games.registry import GAMES, make_rules
from games.support.errors import InputError
from protocols.common.commands import SHARED, Command, search_tree, set_game, split_setting
from protocols.common.help import help_text
from protocols.gtp.arguments import Arguments, Handler, Stream
from protocols.gtp.commands.analysis import analysis_handlers
from protocols.gtp.commands.board import BoardCommands
from protocols.gtp.commands.clocks import ClockCommands
from protocols.gtp.commands.dialogs import DialogCommands
from protocols.gtp.commands.go import GoCommands
from protocols.gtp.commands.maps import MapCommands
from protocols.gtp.commands.records import RecordCommands
from protocols.gtp.commands.stones import StoneCommands
from protocols.gtp.controller import Controller
from protocols.gtp.inbox import Inbox
from protocols.io.channel import Channel, clean, explain

DIALECTS: dict[str, type[BoardCommands]] = {
    "go": GoCommands,
    "hex": StoneCommands,
    "pentalath": StoneCommands,
    "tictactoe": StoneCommands,
}
RECORDED_GAMES = ("go", "hex")
IDENTITY = re.compile(r"\s*([0-9]+)(?!\S)")

# The entries of an Analyze window, as type/label/command, beside the maps and dialogs.
MENU = (
    "plist/Legal Moves/all_legal_moves %c",
    "string/Show Board/showboard",
    "string/Search Statistics/search_stats",
    "string/Search Moves/search_moves",
    "string/Search Tree/search_tree",
    "string/Show Settings/get_config",
)
GO_MENU = ("string/Final Score/final_score", "plist/Dead Stones/final_status_list dead")


class Gtp:
    def __init__(
        self,
        core: Core,
        channel: Channel,
        game_chosen: bool = True,
        controller: Controller | None = None,
        name: str = "Plyout",
        version: str = VERSION,
    ) -> None:
        check_speaks_gtp(core.rules.name)
        self.core, self.channel, self.game_chosen = core, channel, game_chosen
        self.controller = controller or Controller()
        self.finished = False
        self.dialects = {
            game: kind(core, channel, self.controller) for game, kind in DIALECTS.items()
        }
        common: dict[str, Handler] = {
            "protocol_version": constant("2"),
            "name": constant(name),
            "version": constant(version),
            "known_command": self.known_command,
            "list_commands": self.list_commands,
            "help": self.help,
            "quit": self.quit,
            "cputime": self.cputime,
            "level": self.level,
            "set_random_seed": self.set_random_seed,
            "gogui-interrupt": constant(""),
            "stop": constant(""),
            "clear_cache": self.clear_cache,
            "gogui-analyze_commands": self.analyze_commands,
            "hexgui-analyze_commands": self.hexgui_analyze_commands,
            **ClockCommands(self.controller).handlers(),
            **{name: self.shared(command) for name, command in SHARED.items()},
            "set_game": self.set_game,
            "search_moves": self.search_moves,
            "search_tree": self.search_tree,
        }
        self.tables = {
            game: common | handlers_of(each, game) for game, each in self.dialects.items()
        }

    @property
    def dialect(self) -> BoardCommands:
        return self.dialects[self.core.rules.name]

    def handlers(self) -> dict[str, Handler]:
        return self.tables[self.core.rules.name]

    def serve(self, lines: Iterable[str]) -> None:
        self.controller.inbox = Inbox(lines)
        for line in self.controller.inbox:
            if self.answer(line):
                if self.finished:
                    return
                self.dialect.ponder()

    def answer(self, line: str) -> bool:
        """Reply to a line; False if it holds no command."""
        identity = IDENTITY.match(line[:100])
        reply: str | Stream
        try:
            text = clean(line)
            if not text:
                return False
            identity = IDENTITY.match(text)
            status, reply = "=", self.execute(text[identity.end() if identity else 0 :])
        except Exception as error:
            status, reply = "?", explain(error)
        head = f"{status}{identity[1] if identity else ''}"
        if isinstance(reply, str):
            self.channel.send(f"{head} {reply}\n")
        else:
            self.stream(head, reply)
        self.game_chosen |= bool(self.core.record.turns)
        return True

    def execute(self, text: str) -> str | Stream:
        name, rest = [*text.split(None, 1), "", ""][:2]
        self.core.stop_pondering()
        handler = self.handlers().get(name.lower())
        if handler is None:
            raise InputError("unknown command")
        reply = handler(Arguments(name.lower(), rest))
        if self.controller.clocks and not self.finished:
            self.core.prepare()  # before the reply, while no clock runs
        return reply

    def stream(self, head: str, lines: Stream) -> None:
        """The reply has begun as a success, so a failure can only be a line of it."""
        self.channel.send(head)
        try:
            lines()
        except Exception as error:
            self.channel.send(f"error: {explain(error)}")
        self.channel.send("")

    def shared(self, command: Command) -> Handler:
        return lambda arguments: command(self.core, arguments.words)

    def search_moves(self, arguments: Arguments) -> str:
        return self.dialect.respell(SHARED["search_moves"](self.core, arguments.words))

    def search_tree(self, arguments: Arguments) -> str:
        return search_tree(self.core, arguments.words, self.dialect.respell)

    def set_game(self, arguments: Arguments) -> str:
        name = split_setting(arguments.words)[0]
        if name in GAMES:
            check_speaks_gtp(name)
        reply = set_game(self.core, arguments.words)
        if arguments.words:
            self.game_chosen = True
            self.controller.reset_clocks()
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

    def clear_cache(self, arguments: Arguments) -> str:
        arguments.expect()
        self.core.search.forget()
        return ""

    def cputime(self, arguments: Arguments) -> str:
        arguments.expect()
        return f"{time.process_time():.3f}"

    def level(self, arguments: Arguments) -> str:
        """GNU Go's command, which GUIs with a strength slider send."""
        self.core.change("limit", None, {"level": arguments.expect("LEVEL")[0]})
        return ""

    def set_random_seed(self, arguments: Arguments) -> str:
        self.core.change("search", None, {"seed": arguments.expect("SEED")[0]})
        return ""

    def analyze_commands(self, arguments: Arguments) -> str:
        arguments.expect()
        game = self.core.rules.name
        menu = MapCommands(self.dialect, game).menu() + DialogCommands(self.dialect).menu()
        return "\n".join([*menu, *(GO_MENU if game == "go" else ()), *MENU])

    def hexgui_analyze_commands(self, arguments: Arguments) -> str:
        """Only HexGui asks this, so it also tells an engine that had no --game what to play."""
        arguments.expect()
        if not self.game_chosen:
            self.core.new_game(make_rules("hex", {}))
            self.game_chosen = True
        self.controller.is_hexgui = True
        return self.analyze_commands(arguments)


def handlers_of(board: BoardCommands, game: str) -> dict[str, Handler]:
    return {
        **board.handlers(),
        **(RecordCommands(board).handlers() if game in RECORDED_GAMES else {}),
        **analysis_handlers(board, game),
        **MapCommands(board, game).handlers(),
        **DialogCommands(board).handlers(),
    }


def check_speaks_gtp(game: str) -> None:
    if game not in DIALECTS:
        raise InputError(f"{game} speaks only UGI; GTP has {', '.join(DIALECTS)}")


def constant(reply: str) -> Handler:
    def handler(arguments: Arguments) -> str:
        arguments.expect()
        return reply

    return handler
