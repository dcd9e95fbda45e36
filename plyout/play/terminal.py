"""The same game without a browser: type a move, and the engine answers."""

import itertools
import os
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import WordCompleter
from prompt_toolkit.shortcuts import confirm

from engine.core import Core
from games.base.record import whole_moves
from games.base.state import CHANCE
from games.drawing import text as drawing
from games.support.errors import InputError, context, unknown
from games.support.keys import Integer
from games.support.paths import path_of
from plyout.play import forms
from plyout.play.editor import Editor, link_of, position_text
from plyout.play.game import Game
from plyout.play.launch import Launch, start
from plyout.play.thinker import HINT_SECONDS, Thinker, budget_within
from protocols.common.commands import SETTERS, unquoted
from protocols.common.outlook import lead_text, outlook_of, return_of, return_text
from protocols.io.saving import write_whole
from protocols.io.signals import Terminated
from protocols.records.files import content_of, converted, first_sound, games_in, write_transcript
from protocols.records.transcript import Transcript
from protocols.records.tree import SHAPES

HELP = """\
Type a move, or:
  hint            what the engine would play
  moves           every legal move
  roll            where the dice wait, draw for them; or type an outcome
  undo            take back your last move
  go              let the engine play this side, and take the other
  resign, new     give up; start again
  level N         1 for a beginner, up to 10
  save [FILE]     write the game; load FILE reads one
  back, next [N]  step through the moves
  variation N     enter one of those that are listed; main goes back
  promote, delete make this line the main one; drop this move and what follows
  comment TEXT    for this move; mark SHAPE CELL marks the board
  position [TEXT] print the position, or begin from another
  game [N]        list the games of a run or a file, or show one
  set_reward qb   and every other setting command
  board, help, quit"""
SHOWN_MOVES = 200
COUNT = Integer(1, 10**9)


def printable(text: str) -> str:
    """A record's names and comments must not drive the terminal."""
    return "".join(each if each.isprintable() or each == "\n" else " " for each in text)


class Terminal:
    def __init__(self, launch: Launch) -> None:
        self.launch, self.settings, self.library = launch, launch.settings, launch.library
        self.player, self.adviser = Thinker(), Thinker()
        self.dice = launch.dice()
        self.colour = sys.stdout.isatty() and not os.environ.get("NO_COLOR")
        self.at_terminal = sys.stdin.isatty() and sys.stdout.isatty()
        self.commands: dict[str, Callable[[str], None]] = {
            name[3:]: getattr(self, name) for name in dir(self) if name.startswith("do_")
        }
        self.sit_down(launch.first_game()[1], launch.side)

    def sit_down(self, transcript: Transcript, side: int | None) -> None:
        self.game, self.side = Game(transcript), side
        self.saved: set[Path] = set()  # the files that this game was written to
        self.settings, reason = forms.for_game(self.settings, self.game.rules)
        if reason:
            print(f"{reason}.")
        for note in transcript.notes:
            print(printable(f"About the record: {note}."))

    def run(self) -> None:
        print(f"{self.game.rules.name}. Type a move, `help` or `quit`.")
        is_replay = self.launch.library and self.side is None
        self.attempt(self.do_board if is_replay else self.go_on)
        for line in map(str.strip, self.lines()):
            if line.lower() not in ("quit", "exit"):
                self.attempt(partial(self.obey, line))
            elif self.may_discard():
                break

    def attempt(self, action: Callable[[], None]) -> None:
        try:
            action()
        except InputError as error:
            print(printable(str(error)))
        except Terminated:
            raise
        except KeyboardInterrupt:
            print("\nInterrupted. `go` lets the engine move.")

    def lines(self) -> Iterator[str]:
        if not self.at_terminal:
            yield from sys.stdin
            return
        words = WordCompleter(lambda: [*self.commands, "quit", *self.legal()], True, sentence=True)
        session = PromptSession[str](
            completer=words, complete_while_typing=False, reserve_space_for_menu=0
        )
        while True:
            try:
                yield session.prompt("> ")
            except Terminated:
                raise
            except KeyboardInterrupt:
                print("`quit` or Ctrl-D ends the game.")
            except EOFError:
                yield "quit"

    def obey(self, line: str) -> None:
        word, _, rest = line.partition(" ")
        word = word.lower()
        # A game in Python may have a move with a command's name.
        is_move = self.game.rules.free_names and line.lower() in map(str.lower, self.legal())
        discards = word == "new" or (
            word in ("load", "game", "set_game", "position") and rest.strip()
        )
        if discards and not is_move and not self.may_discard():
            return
        if word in self.commands and not is_move:
            self.commands[word](rest.strip())
        elif word in SETTERS:
            self.configure(word, rest)
        elif line and self.game.over and self.side is not None:
            raise InputError("the game is over")
        elif line:
            self.game.play(self.game.read(line))
            if self.side is not None:
                self.game.skip_replies({self.side})
            self.go_on()

    def may_discard(self) -> bool:
        """A script is not asked."""
        if not (self.game.unsaved and self.at_terminal):
            return True
        try:
            return confirm("This game has not been saved. Discard it?")
        except EOFError:  # the terminal is gone
            return True

    def legal(self) -> list[str]:
        game = self.game
        moves = (
            [] if game.over or game.rules.is_seed(game.state) else sorted(whole_moves(game.state))
        )
        return [game.appearance.spell(game.state, move) for move in moves]

    def go_on(self) -> None:
        """The dice and the engine move while it is their turn, and then the board is shown."""
        game = self.game
        self.roll_on()
        while game.at_end and not game.over and game.state.player != CHANCE:
            if self.side in (None, game.state.player):
                break
            mover, settings = game.state.player, self.settings
            answer = self.player.think(game.record.copy(), settings, settings.budget)
            if answer.resigns:
                game.resign(mover)
            else:
                game.play(answer.move)
                print(f"{game.appearance.sides[mover]} plays {game.line.moves[-1].name}.")
                self.roll_on()
        self.do_board()

    def roll_on(self) -> None:
        game, before = self.game, self.game.shown
        if game.at_end:
            game.roll_on(self.dice)
        if names := [played.name for played in game.line.moves[before : game.shown]]:
            print(f"The dice roll {', '.join(names)}.")

    def do_roll(self, _: str) -> None:
        self.game.play(self.game.draw(self.dice))
        print(f"The dice roll {self.game.line.played[self.game.node].name}.")
        self.go_on()

    def do_board(self, _: str = "") -> None:
        game, appearance = self.game, self.game.appearance
        print()
        if appearance.board is None:
            print(game.rules.draw(game.state))
        else:
            board = (
                appearance.board.turned()
                if appearance.near_side not in (None, self.side or 0)
                else appearance.board
            )
            last = game.last_move.path if game.last_move else []
            marked = [target for _, target in last[-1:] if target]
            print(drawing.draw(board, appearance.pieces(game.state), marked, self.colour))
        print()
        for side, title in enumerate(appearance.sides):
            seat = "" if self.side is None else "you" if side == self.side else self.engine_name()
            remark = appearance.remark(game.state, side)
            letter = f"{appearance.emblems[side].letter}  " if appearance.emblems else ""
            if letter or remark:
                notes = filter(None, (game.names[side] or seat, remark))
                print(printable(", ".join([f" {letter}{title}", *notes])))
        if (count := game.count()) and count.dead:
            print(f"Dead stones: {' '.join(count.dead)}")
        self.print_node()
        place = "" if game.at_end else f"After move {game.shown} of {len(game.line)}. "
        place += "In a variation. " * (game.line.fork is not None and game.line.fork < game.shown)
        print(printable(f"{place}{game.status()}."), flush=True)

    def print_node(self) -> None:
        line, node = self.game.line, self.game.node
        if node.strength:
            print(printable(f"{line.played[node].name}{node.strength}"))
        if marks := line.marks(node):
            texts = (f"{cell} {SHAPES.get(mark, mark[1:])}" for cell, mark in marks.items())
            print(printable(f"Marks: {', '.join(texts)}"))
        if comment := node.text("C"):
            print(printable(comment))
        if len(node.children) > 1:
            choices = enumerate(line.choices(self.game.state, node), start=1)
            print(printable(f"Variations: {'  '.join(f'{n}) {each.name}' for n, each in choices)}"))

    def engine_name(self) -> str:
        return f"Plyout level {self.settings['limit'].values['level']}"

    def do_help(self, _: str) -> None:
        print(f"{HELP}\n{self.game.rules.notation}")

    def do_moves(self, _: str) -> None:
        moves = self.legal()
        more = f" and {len(moves) - SHOWN_MOVES} more" * (len(moves) > SHOWN_MOVES)
        none = "The game is over." if self.game.over else "A roll is due: `roll`, or any ~SEED."
        print(" ".join(moves[:SHOWN_MOVES]) + more if moves else none)

    def do_hint(self, _: str) -> None:
        game, settings = self.game, self.settings.at_full_strength()
        if game.over:
            raise InputError("the game is over")
        answer = self.adviser.think(
            game.record.copy(),
            settings,
            lambda: budget_within(settings, HINT_SECONDS),
        )
        name = game.appearance.spell(game.state, answer.move)
        if (expected := return_of(answer.report)) is not None:
            print(f"Try {name}. The expected return from here is {return_text(expected)}.")
            return
        outlook = outlook_of(answer.report)
        lead = f", and the lead {lead_text(outlook.lead)}" if outlook else ""
        print(f"Try {name}. The win rate is {answer.report.win_rate:.0%}{lead}.")

    def do_undo(self, _: str) -> None:
        self.game.take_back(
            set(range(len(self.game.appearance.sides))) if self.side is None else {self.side}
        )
        self.do_board()

    def do_go(self, _: str) -> None:
        game = self.game
        if game.over:
            raise InputError("the game is over")
        game.stop_here()
        self.roll_on()
        players = game.state.players
        self.side = (game.side + 1) % max(players, 2)
        try:
            self.go_on()
        finally:
            self.side %= players

    def do_resign(self, _: str) -> None:
        self.game.resign(self.game.side if self.side is None else self.side)
        print(f"{self.game.status()}.")

    def do_new(self, _: str) -> None:
        rules = self.game.rules
        self.sit_down(start(rules, self.launch.stones * (rules.name == "go")), self.side)
        self.go_on()

    def do_level(self, text: str) -> None:
        if text:
            self.settings = self.settings.with_change("limit", None, {"level": text})
        print(f"{self.engine_name()}.")

    def configure(self, command: str, words: str) -> None:
        core = Core(self.game.rules, self.settings)
        if reply := SETTERS[command](core, words.split()):
            print(reply)
        self.settings = core.settings
        if command == "set_game" and words.strip():
            self.sit_down(
                start(core.rules), self.side and min(self.side, core.record.state.players - 1)
            )
            self.go_on()

    def do_save(self, name: str) -> None:
        """It replaces no file but one that it wrote of this game."""
        sides = range(len(self.game.appearance.sides))
        names = ["" if self.side in (None, side) else self.engine_name() for side in sides]
        transcript, stem = self.game.for_saving(names), self.game.rules.name.rpartition(":")[2]
        numbered = (
            Path(f"{stem}-{number}{transcript.notation.suffix}") for number in itertools.count(1)
        )
        path = (
            path_of(unquoted(name))
            if name
            else next(each for each in numbered if not os.path.lexists(each))
        )
        if os.path.lexists(path) and path not in self.saved:
            raise InputError(f"{path} exists already; choose another name")
        write_whole(path, write_transcript(converted(transcript, path.suffix)))
        self.saved.add(path)
        self.game.unsaved = False
        print(f"Saved as {path}.")

    def do_load(self, name: str) -> None:
        if not name:
            raise InputError("load needs a file's name")
        with context(name):
            library = games_in(content_of(unquoted(name)), self.launch.rules)
            self.sit_down(first_sound(library)[1], None)
        if library[1:]:
            self.library = library
            print(f"It has {len(library)} games; `game` lists them.")
        self.do_board()

    def do_back(self, count: str) -> None:
        self.game.show(self.game.shown - COUNT.parse("the count", count or 1))
        self.do_board()

    def do_next(self, count: str) -> None:
        self.game.show(self.game.shown + COUNT.parse("the count", count or 1))
        self.do_board()

    def do_variation(self, number: str) -> None:
        self.game.enter(COUNT.parse("the variation", number) - 1)
        self.do_board()

    def do_main(self, _: str) -> None:
        self.game.return_to_main_line()
        self.do_board()

    def do_promote(self, _: str) -> None:
        self.game.promote()
        print("This is now the main line.")

    def do_delete(self, _: str) -> None:
        self.game.delete()
        self.do_board()

    def do_comment(self, text: str) -> None:
        """It is added to what is there."""
        own = self.game.node.text("C")
        self.game.comment(self.game.shown, f"{own}\n{text}")

    def do_mark(self, words: str) -> None:
        (shape, _, cell), names = words.partition(" "), {v: k for k, v in SHAPES.items()}
        if shape.lower() not in names:
            raise unknown("shape", shape, names)
        self.game.mark(names[shape.lower()], cell.strip())
        self.print_node()

    def do_position(self, text: str) -> None:
        game = self.game
        if not text:
            print(*filter(None, (position_text(game.rules, game.state), link_of(game))), sep="\n")
            return
        (editor := Editor(game.appearance, game.state)).read(text)
        self.sit_down(editor.transcript(), None)
        self.do_board()

    def do_game(self, number: str) -> None:
        library = self.library
        if not library:
            raise InputError("no run is open, nor a file of several games")
        if not number:
            print(printable("\n".join(stored.title for stored in library)))
            return
        self.sit_down(library[Integer(1, len(library)).parse("the game", number) - 1].read(), None)
        self.do_board()
