"""What the page is told, as JSON. It holds no rules, so this says all that may be clicked."""

from functools import cache
from itertools import islice
from typing import Any

from engine.methods.final import mean
from engine.search.report import Report, moves_along, win_rate
from games.appearances import appearance_of
from games.base.record import legal_moves
from games.base.rules import Move, Rules
from games.base.state import CHANCE, State
from games.drawing import svg
from games.drawing.appearance import Appearance
from games.drawing.pieces import id_of
from games.go.appearance import GoAppearance
from games.registry import GAMES, make_rules
from plyout.play.forms import field_of
from plyout.play.launch import HANDICAP, Launch
from plyout.play.table import Table
from plyout.play.thinker import LINES
from protocols.common.outlook import lead_text, outlook_of, return_of, return_text

Json = dict[str, Any]

VARIATION_MOVES = 12
TITLES = {
    "tictactoe": "Tic-tac-toe",
    "gridworld": "Grid world",
    "chinese-checkers": "Chinese checkers",
}
# The options and the moves of the small pictures in the list of games.
SAMPLES = {
    "go": ({"size": 5}, "c3 c2 d2 b3 b2 c4 d3"),
    "hex": ({"size": 4}, "b3 c2 b2 c3 c1"),
    "pentalath": ({}, "e5 d4 e4 e6 f4 d5 f5"),
    "tictactoe": ({}, "b2 a3 c3 a1"),
}


def title_of(name: str) -> str:
    return TITLES.get(name, name.rpartition(":")[2].replace("_", " ").capitalize())


@cache
def picture_of(name: str) -> str:
    options, moves = SAMPLES.get(name, ({}, ""))
    rules = make_rules(name, options)
    appearance, state = appearance_of(rules), rules.start()
    for move in moves.split():
        state.advance(*rules.read_move(state, move))
    return svg.position(appearance.board, appearance.pieces(state)) if appearance.board else ""


def offer(rules: Rules[Any], stones: int) -> Json:
    """A game in the form for a new one."""
    fields = [field_of(key, rules.options.get(key.name, key.default)) for key in rules.keys]
    # Unlike a setting's, a game's text is no file for Plyout to read.
    fields = [field | {"locked": False} for field in fields]
    fields += [field_of(HANDICAP, stones)] * (rules.name == "go")
    return {
        "name": rules.name,
        "title": title_of(rules.name),
        "picture": rules.name in GAMES,
        "sides": appearance_of(rules).sides,
        "fields": fields,
    }


def welcome(launch: Launch) -> Json:
    games = {name: make_rules(name, {}) for name in GAMES} | {launch.rules.name: launch.rules}
    return {
        "games": [offer(rules, launch.stones) for rules in games.values()],
        "library": [stored.title for stored in launch.library],
    }


def board_view(table: Table) -> Json:
    """What lasts through a game."""
    appearance, rules = table.game.appearance, table.game.rules
    view = {
        "game": rules.name,
        "title": title_of(rules.name),
        "notation": rules.notation,
        "sides": appearance.sides,
        "emblems": [id_of(piece) for piece in appearance.emblems],
    }
    if appearance.board is None:
        return view
    board = appearance.board.turned() if table.turned else appearance.board
    drawing = svg.document(board, appearance.every_piece())
    return view | {"svg": drawing, "cells": board.spots, "surface": board.surface}


def move_view(appearance: Appearance, state: State, move: Move) -> Json:
    return {
        "name": appearance.spell(state, move),
        "side": state.player,
        "path": appearance.path(state, move),
    }


def side_of(player: int) -> int | None:
    """The dice are no side."""
    return None if player == CHANCE else player


def position_view(table: Table) -> Json:
    game, entry, appearance = table.game, table.entry, table.game.appearance
    count, placed = game.count(), table.mover and appearance.placed(entry.state)
    last = game.last_move.path if game.last_move else []
    view = {
        "pieces": {cell: id_of(piece) for cell, piece in appearance.pieces(entry.state).items()},
        "text": None if appearance.board else game.rules.draw(game.state),
        "last": entry.path or last,
        "dead": count.dead if count else [],
        "owners": count.owners if count else {},
        "status": game.status(),
        "over": game.over,
        "mover": side_of(game.state.player),
        "outcomes": legal_moves(game.rules, game.state) if game.awaits_roll else None,
        "scored": game.rules.scores(game.state) is not None,
        "thinker": table.thinker,
        "seats": table.seats,
        "names": game.names,
        "remarks": [appearance.remark(game.state, side) for side in range(len(appearance.sides))],
        "moves": [played.name for played in game.moves],
        "movers": [side_of(played.turn.player) for played in game.moves],
        "shown": game.shown,
        "comment": game.comments.get(game.shown, ""),
        "hint": table.hint and move_view(appearance, game.state, table.hint),
        "branched": game.main_line is not None,
        "analysts": table.analysts,
        "graph": table.graph,
        "paused": table.paused,
        "graphing": table.graphing,
        "hinting": table.hinting,
        "replayed": table.replayed,
        "search": table.searches.round,
        "entering": bool(entry.steps),
        "mayMove": table.may_move,
    }
    active = table.may_move
    return view | {
        "movable": sorted(entry.movable) if active else [],
        "picked": entry.picked if active else None,
        "targets": list(entry.targets) if active else [],
        "others": [] if game.over else entry.others,
        "directions": appearance.directions if active or game.awaits_roll else [],
        "placed": placed and id_of(placed),
    }


def analysis_view(appearance: Appearance, report: Report) -> Json:
    """Win rates are the mover's. A game with scores has returns instead."""
    scored = return_of(report) is not None
    candidates = [
        {
            "visits": round(branch.visits),
            "winRate": None if scored else round(win_rate(branch), 4),
            "expected": return_text(mean(branch)) if scored else None,
            "proven": {None: None, 1: "win", 0: "draw", -1: "loss"}[branch.verdict],
            "line": [
                move_view(appearance, state, move)
                for state, move in islice(moves_along(report.start, line), VARIATION_MOVES)
            ],
        }
        for branch, line in zip(report.branches[:LINES], report.lines, strict=False)
        if branch.visits or branch.verdict is not None
    ]
    view: Json = {
        "candidates": candidates,
        "visits": round(sum(branch.visits for branch in report.branches)),
        "rate": round(report.rate),
        "depth": report.depth,
    }
    if isinstance(appearance, GoAppearance) and (outlook := outlook_of(report)):
        owners = {appearance.name(*cell): round(owner, 2) for cell, owner in outlook.owners.items()}
        view |= {"lead": lead_text(outlook.lead), "owners": owners}
    return view
