"""What the page is told, as JSON. It holds no rules, so this says all that may be clicked."""

from functools import cache
from itertools import islice
from typing import Any

from engine.search.report import Report, moves_along, win_rate
from games.base.rules import Move, Rules
from games.base.state import State
from games.drawing import svg
from games.drawing.look import Look
from games.drawing.pieces import id_of
from games.go.look import GoLook
from games.looks import look_of
from games.registry import GAMES, make_rules
from protocols.common.outlook import lead_text, outlook_of
from protocols.play.forms import field_of
from protocols.play.launch import HANDICAP, Launch
from protocols.play.table import Table
from protocols.play.thinker import LINES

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
    look, state = look_of(rules), rules.start()
    for move in moves.split():
        state.advance(*rules.read_move(state, move))
    return svg.position(look.board, look.pieces(state)) if look.board else ""


def offer(rules: Rules[Any], stones: int) -> Json:
    """A game in the form for a new one."""
    fields = [field_of(key, rules.options.get(key.name, key.default)) for key in rules.keys]
    fields += [field_of(HANDICAP, stones)] * (rules.name == "go")
    return {
        "name": rules.name,
        "title": title_of(rules.name),
        "picture": rules.name in GAMES,
        "sides": look_of(rules).sides,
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
    look, rules = table.game.look, table.game.rules
    view = {
        "game": rules.name,
        "title": title_of(rules.name),
        "notation": rules.notation,
        "sides": look.sides,
        "emblems": [id_of(piece) for piece in look.emblems],
    }
    if look.board is None:
        return view
    board = look.board.turned() if table.turned else look.board
    drawing = svg.document(board, look.every_piece())
    return view | {"svg": drawing, "cells": board.spots, "surface": board.surface}


def move_view(look: Look, state: State, move: Move) -> Json:
    return {"name": look.spell(state, move), "side": state.player, "path": look.path(state, move)}


def position_view(table: Table) -> Json:
    game, entry, look = table.game, table.entry, table.game.look
    count, placed = game.count(), look.placed(entry.state)
    last = game.moves[game.shown - 1].path if game.shown else []
    view = {
        "pieces": {cell: id_of(piece) for cell, piece in look.pieces(entry.state).items()},
        "text": None if look.board else game.rules.draw(game.state),
        "last": look.path(game.state, tuple(entry.steps)) or last,
        "dead": count.dead if count else [],
        "owners": count.owners if count else {},
        "status": game.status(),
        "over": game.over,
        "mover": game.state.player,
        "thinker": table.thinker,
        "seats": table.seats,
        "names": game.names,
        "remarks": [look.remark(game.state, side) for side in range(len(look.sides))],
        "moves": [played.name for played in game.moves],
        "shown": game.shown,
        "comment": game.comments.get(game.shown, ""),
        "hint": table.hint and move_view(look, game.state, table.hint),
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
        "directions": look.directions if active else [],
        "placed": placed and id_of(placed),
    }


def analysis_view(look: Look, report: Report) -> Json:
    """Win rates are the mover's."""
    candidates = [
        {
            "visits": round(branch.visits),
            "winRate": round(win_rate(branch), 4),
            "proven": {None: None, 1: "win", 0: "draw", -1: "loss"}[branch.verdict],
            "line": [
                move_view(look, state, move)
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
    if isinstance(look, GoLook) and (outlook := outlook_of(report)):
        owners = {look.name(*cell): round(owner, 2) for cell, owner in outlook.owners.items()}
        view |= {"lead": lead_text(outlook.lead), "owners": owners}
    return view
