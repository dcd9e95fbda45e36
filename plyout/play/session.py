"""The dialogue with one tab: each of its requests, and the news that it is sent."""

import base64
import inspect
import json
from collections.abc import Callable
from functools import partial
from typing import Any, get_origin

from engine.search.report import Report
from engine.settings.current import Settings
from games.support.errors import InputError, context, unknown
from games.support.keys import Integer
from plyout.play import forms, views
from plyout.play.launch import Launch
from plyout.play.searches import Post
from plyout.play.snapshot import is_unsaved, restore, snapshot
from plyout.play.study import Study
from plyout.play.table import ENGINES, PERSON, Table
from plyout.play.views import Json
from protocols.io.channel import explain
from protocols.records.files import first_sound, games_in, write_transcript


class Session(Study):
    """A request such as {"do": "click", "cell": "d4"} calls `on_click(cell="d4")`."""

    def __init__(self, launch: Launch, send: Callable[[Json], None], post: Post) -> None:
        self.launch, self.send = launch, send
        self.post: Post = lambda action: post(partial(self.attempt, action))
        # What the page already has, so that only changes are sent.
        self.drawn: object = None
        self.described: object = None
        self.listed: object = None
        self.table = Table(launch, self, self.post)

    def close(self) -> None:
        self.table.close()

    def receive(self, text: str) -> None:
        """A refused request changes nothing."""
        self.attempt(lambda: self.read(text)())

    def attempt(self, action: Callable[[], None]) -> None:
        """Whatever goes wrong, the page is told why, and the game goes on."""
        try:
            action()
        except Exception as error:
            self.send({"is": "error", "text": explain(error)})

    def read(self, text: str) -> Callable[[], None]:
        try:
            request = json.loads(text)
        except (RecursionError, ValueError):
            raise InputError("a request must be JSON") from None
        if not isinstance(request, dict):
            raise InputError("a request must be an object")
        name, names = str(request.pop("do", "")), [n[3:] for n in dir(self) if n[:3] == "on_"]
        if name not in names:
            raise unknown("request", name, names)
        handler = getattr(self, f"on_{name}")
        wanted = {
            key: each.annotation for key, each in inspect.signature(handler).parameters.items()
        }
        if request.keys() != wanted.keys() or not all(
            type(request[key]) is (get_origin(kind) or kind) for key, kind in wanted.items()
        ):
            raise InputError(f"{name} takes {', '.join(wanted) or 'nothing'}")
        return partial(handler, **request)

    # What the table tells the page.

    def changed(self) -> None:
        table = self.table
        news = {"is": "position", "position": views.position_view(table)}
        # A user's game may bring a new kind of piece at any move.
        appearance = table.game.appearance
        if (drawn := (appearance, table.turned, appearance.every_piece())) != self.drawn:
            news["board"], self.drawn = views.board_view(table), drawn
        if (described := dict(table.settings)) != self.described:
            news["settings"] = {name: forms.settings_form(each) for name, each in described.items()}
            self.described = described
        if table.library is not self.listed:
            news["library"], self.listed = [each.title for each in table.library], table.library
        # The page stores a position before it shows it.
        self.send({"is": "snapshot", "snapshot": snapshot(table)})
        self.send(news)

    def found(self, engine: str, report: Report) -> None:
        view = views.analysis_view(self.table.game.appearance, report)
        self.send({"is": "analysis", "engine": engine, "graph": self.table.plotted()} | view)

    def notice(self, text: str) -> None:
        self.send({"is": "notice", "text": text})

    # What the page asks for.

    def on_hello(self, stored: dict[str, Any], own: bool) -> None:
        """A tab gets its `own` game back; a new one, the last, unless the command names another."""
        resumed = bool(stored) and (
            own or stored.get("launch") == self.launch.id or not self.launch.chosen
        )
        # What the page is to do about an unsaved game that it has stored and is not given back.
        unsaved = "offer" if is_unsaved(stored) and not resumed else ""
        if resumed:
            try:
                restore(self.table, stored)
            except InputError as error:
                self.notice(f"The last game cannot be taken up: {error}")
                unsaved = "keep"
        ask = not resumed and not self.launch.chosen
        self.send({"is": "welcome", "ask": ask, "unsaved": unsaved} | views.welcome(self.launch))
        self.table.update()

    def on_new(self, game: str, options: dict[str, str], side: str, level: str) -> None:
        """`side` is the person's number, `all` or `none`."""
        table, transcript = self.table, self.launch.new_game(game, texts(options))
        sides = Integer(0, transcript.record.state.players - 1)
        own = None if side in ("all", "none") else sides.parse("the side", side)
        table.settings |= {
            engine: table.settings[engine].with_change("limit", None, {"level": level})
            for engine in ENGINES
        }
        table.sit_down(transcript, own)
        if side == "none":
            table.seats = [ENGINES[each % 2] for each in range(len(table.seats))]
        table.roll_on()
        table.update()

    def on_click(self, cell: str) -> None:
        table = self.table
        if table.editor:
            table.editor.click(cell)
        elif table.shape:
            table.game.mark(table.shape, cell)
        elif not table.may_move:
            return
        elif move := table.entry.click(cell):
            table.play(move)
            table.update()
            return
        self.changed()

    def on_move(self, text: str) -> None:
        if self.table.game.awaits_roll:
            raise InputError("the dice are to move")
        move = self.table.game.read(text)
        if not self.table.may_move:
            raise InputError(
                "the game is over" if self.table.game.over else "it is the engine's turn"
            )
        self.table.play(move)
        self.table.update()

    def on_roll(self, outcome: str) -> None:
        """Apart from `move`, so that a click that was meant for a player never sets the dice."""
        self.table.roll(outcome)
        self.table.update()

    def on_show(self, number: int) -> None:
        self.table.show(number)
        self.table.update()

    def on_step(self, by: int) -> None:
        self.on_show(self.table.game.shown + by)

    def on_undo(self) -> None:
        self.table.take_back()
        self.table.update()

    def on_resign(self) -> None:
        self.table.resign()
        self.table.update()

    def on_hint(self) -> None:
        if self.table.may_move:
            self.table.hinting = True
            self.table.update()

    def on_turn_board(self) -> None:
        self.table.turned = not self.table.turned
        self.changed()

    def on_pause(self, paused: bool) -> None:
        self.table.paused = paused
        self.table.update()

    def on_seat(self, side: int, seat: str) -> None:
        if seat not in (PERSON, *ENGINES):
            raise unknown("player", seat, (PERSON, *ENGINES))
        self.table.seat(Integer(0, len(self.table.seats) - 1).parse("the side", side), seat)
        self.table.update()

    def on_analyse(self, engines: str) -> None:
        self.table.analysts = tuple(engine for engine in ENGINES if engine in engines)
        self.table.update()

    def on_graph(self, running: bool) -> None:
        self.table.graphing = running
        self.table.update()

    def on_preset(self, engine: str, preset: str) -> None:
        self.configure(engine, self.settings_of(engine).with_preset(preset))

    def on_set(self, engine: str, group: str, methods: str, values: dict[str, str]) -> None:
        changed = forms.edited(self.settings_of(engine), group, methods or None, texts(values))
        self.configure(engine, changed)

    def on_copy_settings(self, engine: str, source: str) -> None:
        self.settings_of(engine)
        self.configure(engine, self.settings_of(source))

    def settings_of(self, engine: str) -> Settings:
        if engine not in ENGINES:
            raise unknown("engine", engine, ENGINES)
        return self.table.settings[engine]

    def configure(self, engine: str, settings: Settings) -> None:
        self.table.configure(engine, settings)
        self.table.update()

    def on_open(self, content: str) -> None:
        """A file's bytes, in base 64."""
        with context("cannot open the file"):
            try:
                decoded = base64.b64decode(content)
            except ValueError:
                raise InputError("it is not in base 64") from None
            library = games_in(decoded, self.launch.rules)
            first, transcript = first_sound(library)
            self.table.sit_down(transcript, None)
        self.table.library = library if library[1:] else self.launch.library
        self.table.replayed = first if library[1:] else None
        self.table.update()

    def on_replay(self, number: int) -> None:
        if number not in range(len(self.table.library)):
            raise InputError("there is no such game")
        self.table.sit_down(self.table.library[number].read(), None)
        self.table.replayed = number
        self.table.update()

    def on_save(self) -> None:
        table = self.table
        transcript = table.game.for_saving(
            [table.name_of(side) for side in range(len(table.seats))]
        )
        name = table.game.rules.name.rpartition(":")[2] + transcript.notation.suffix
        text, table.game.unsaved = write_transcript(transcript).decode(), False
        self.changed()
        self.send({"is": "file", "name": name, "text": text})


def texts(values: dict[str, Any]) -> dict[str, str]:
    if not all(isinstance(value, str) for value in values.values()):
        raise InputError("every value must be text")
    return {key: value.strip() for key, value in values.items()}
