"""A run's folder: plan.json, games.jsonl, and SGF files. Nothing in it is ever half written."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from itertools import chain, repeat
from math import isfinite
from pathlib import Path
from typing import Any, BinaryIO

from arena.match.descriptions import is_built_in, outside_command
from arena.match.plan import RETURN, Pairing, Plan
from arena.match.played import Played
from games.go.scoring.counting import CHINESE, TROMP_TAYLOR
from games.registry import GAMES as BUILT_IN_GAMES
from games.support.errors import InputError
from games.support.extras import require
from games.user.adapter import MAX_PLAYERS
from protocols.io.saving import write_whole, writing
from protocols.records import writer
from protocols.records.game_names import GAME_NUMBERS

# Of both plan.json and each line of games.jsonl.
FORMAT_VERSION = 1
PLAN, GAMES, LOCK = "plan.json", "games.jsonl", "lock"
FORGETFUL = "set_search memorize=off"


def encode(record: Plan | Played, indent: int | None = None) -> bytes:
    fields = {"version": FORMAT_VERSION, **vars(record)}
    return json.dumps(fields, indent=indent, default=vars).encode() + b"\n"


def decode(content: bytes | str, readable: int = FORMAT_VERSION) -> dict[str, Any]:
    fields: dict[str, Any] = json.loads(content)
    if (version := fields.pop("version")) != readable:
        raise InputError(f"it has format version {version!r}; this Plyout reads {readable}")
    return fields


@contextmanager
def reading(place: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot read {place}: {error.strerror}") from None
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise InputError(f"{place} is damaged") from None


def read_plan(folder: Path) -> Plan:
    with reading(str(folder / PLAN)):
        fields = decode((folder / PLAN).read_bytes())
        fields["pairings"] = [
            as_played(seated(each, fields["kind"])) for each in fields["pairings"]
        ]
        return Plan(**fields)


def forgetful(players: list[str]) -> list[str]:
    return [
        "; ".join(filter(None, (each, FORGETFUL))) if is_built_in(each) else each
        for each in players
    ]


def seated(fields: dict[str, Any], kind: str) -> Pairing:
    """A stored plan that names no seats has two, unless a study's first player played alone."""
    pairing = Pairing(**fields)
    if pairing.seats not in range(1, MAX_PLAYERS + 1):
        raise ValueError
    if "seats" in fields or kind != "study":
        return pairing
    is_ours = pairing.game in BUILT_IN_GAMES
    if not (pairing.rules().start().players == 1 if is_ours else pairing.fixed_colours):
        return pairing
    return replace(pairing, seats=1, fixed_colours=True, players=forgetful(pairing.players))


def as_played(pairing: Pairing) -> Pairing:
    """A stored plan of Go that names no rules had built-in players count the board as it stood."""
    if pairing.game != "go" or pairing.rule_set:
        return pairing
    judged = pairing.handicap or any(map(outside_command, pairing.players))
    return replace(pairing, rule_set=(CHINESE if judged else TROMP_TAYLOR).name)


def as_begun(plan: Plan, folder: Path | None = None) -> Plan:
    """A match of Go that names no rules has those that it began with, or else the usual ones.
    A study's player that began alone, and with no memory of its best line, goes on so."""

    def settled(new: Pairing, old: Pairing | None) -> Pairing:
        if new.game == "go":
            return replace(new, rule_set=new.rule_set or (old and old.rule_set) or CHINESE.name)
        if (
            old
            and plan.kind == "study"
            and old.seats == 1
            and old.players == forgetful(new.players)
        ):
            metric = old.metric if new.metric == RETURN else new.metric
            return replace(new, players=old.players, fixed_colours=old.fixed_colours, metric=metric)
        return new

    stored = read_plan(folder).pairings if folder and (folder / PLAN).exists() else []
    return replace(plan, pairings=list(map(settled, plan.pairings, chain(stored, repeat(None)))))


def read_lines(path: Path) -> list[bytes]:
    """Of JSON. A last one that has no end and does not parse was torn, and is left out."""
    with reading(str(path)):
        content = path.read_bytes() if path.exists() else b""
    lines = content.splitlines()
    if lines and content.endswith(lines[-1]):
        try:
            json.loads(lines[-1])
        except (ValueError, RecursionError):
            lines.pop()
    return lines


def end_last_line(path: Path) -> None:
    """So that another can be added."""
    if not path.exists():
        return
    with writing(path), path.open("rb") as file:
        file.seek(max(path.stat().st_size - 1, 0))
        is_ended = file.read() in (b"", b"\n")
    if not is_ended:
        write_whole(path, b"".join(line + b"\n" for line in read_lines(path)))


def fits(game: Played, pairing: Pairing) -> bool:
    shares = 0, *(1 / winners for winners in range(1, pairing.round_size + 1))
    by_seat = (each for each in (game.returns, game.shares) if each is not None)
    return (
        game.index in range(pairing.games)
        and game.score in shares
        and game.length >= 0
        and all(len(each) == pairing.seats and all(map(isfinite, each)) for each in by_seat)
    )


def read_games(folder: Path, plan: Plan) -> list[Played]:
    path, games = folder / GAMES, []
    for number, line in enumerate(read_lines(path), start=1):
        if line.strip():
            with reading(f"{path}, line {number}"):
                game = Played(**decode(line))
                known = game.pairing in range(len(plan.pairings))
                if not known or not fits(game, plan.pairings[game.pairing]):
                    raise InputError("it is not a game of this run")
                games.append(game)
    return games


def first_difference(stored: Any, asked: Any, name: str = "plan") -> str | None:
    if isinstance(stored, dict) and isinstance(asked, dict) and stored.keys() == asked.keys():
        parts = [(stored[key], asked[key], key) for key in stored]
    elif isinstance(stored, list) and isinstance(asked, list) and len(stored) == len(asked):
        parts = [(old, new, name) for old, new in zip(stored, asked, strict=True)]
    else:
        return (
            None if stored == asked else f"{name} is {stored!r:.80} there, and {asked!r:.80} here"
        )
    return next(filter(None, (first_difference(*part) for part in parts)), None)


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """The system drops the lock when its holder dies, however it dies."""
    filelock = require("filelock", "arena")
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        try:
            held = filelock.FileLock(folder / LOCK).acquire(blocking=False)
        except filelock.Timeout:
            raise InputError(f"another arena is running in {folder}") from None
    with held:
        yield


class Store:
    def __init__(self, folder: Path, plan: Plan, games: list[Played], file: BinaryIO) -> None:
        self.folder, self.plan, self.games, self.file = folder, plan, games, file

    def save_plan(self) -> None:
        if not (self.folder / PLAN).exists() or read_plan(self.folder) != self.plan:
            write_whole(self.folder / PLAN, encode(self.plan, indent=1))

    def save(self, subfolder: str, name: str, content: bytes) -> None:
        with writing(self.folder / subfolder):
            (self.folder / subfolder).mkdir(exist_ok=True)
        write_whole(self.folder / subfolder / name, content)

    def append(self, game: Played, logs: dict[int, str]) -> None:
        """The SGF comes first, so that a game in the list always has one."""
        pairing, stem = self.plan.pairings[game.pairing], f"{game.pairing}-{game.index:05}"
        if pairing.game in GAME_NUMBERS:
            self.save("sgf", f"{stem}.sgf", sgf_of(pairing, game))
        for seat, text in logs.items():
            name = ("black", "white")[seat] if pairing.seats == 2 else f"p{seat + 1}"
            self.save("logs", f"{stem}-{name}.log", text.encode())
        line = encode(game)
        with writing(self.folder / GAMES):
            while line:
                line = line[self.file.write(line) :]


def sgf_of(pairing: Pairing, game: Played) -> bytes:
    names = [pairing.shown_names[side] for side in pairing.sides_in(game.index)]
    notes = {"PB": names[0], "PW": names[1], "RE": game.result}
    if pairing.handicap:
        return writer.dump_record(pairing.replay(game.moves), notes)
    turns = [(ply % 2, move) for ply, move in enumerate(game.moves)]
    return writer.dump(pairing.game, pairing.game_options, turns, notes)


def obstacle(stored: Plan, plan: Plan) -> str | None:
    """Why a stored run cannot go on as this plan, which may have more games and other names."""
    if len(stored.pairings) == len(plan.pairings):
        pairings = [
            replace(old, games=max(old.games, new.games), names=new.names)
            for old, new in zip(stored.pairings, plan.pairings, strict=True)
        ]
        stored = replace(stored, pairings=pairings)
    return first_difference(asdict(replace(stored, notes=plan.notes)), asdict(plan))


@contextmanager
def open_store(folder: Path, plan: Plan) -> Iterator[Store]:
    """Begin a run, or take up the same one where it stopped. A longer plan awaits `save_plan`."""
    with locked(folder):
        if (folder / PLAN).exists():
            stored = read_plan(folder)
            # The bounds of a test change no game, so a test can be dropped, added or narrowed.
            if difference := obstacle(replace(stored, sprt=plan.sprt), plan):
                raise InputError(f"{folder} holds a different run: {difference}")
        elif (folder / GAMES).exists():
            raise InputError(f"{folder} holds games, but no {PLAN} that says what they were")
        else:
            write_whole(folder / PLAN, encode(plan, indent=1))
        games = read_games(folder, plan)
        end_last_line(folder / GAMES)
        with writing(folder / GAMES):
            file = (folder / GAMES).open("ab", buffering=0)
        with file:
            yield Store(folder, plan, games, file)
