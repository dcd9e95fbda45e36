"""What the page is told, as JSON. It holds no rules, so this says all that may be clicked."""

from functools import cache
from itertools import accumulate, islice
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
from plyout.play.editor import Editor, link_of
from plyout.play.forms import field_of
from plyout.play.game import Game
from plyout.play.launch import HANDICAP, Launch, with_swap_rule
from plyout.play.table import Table
from plyout.play.thinker import LINES
from protocols.common.outlook import Outlook, lead_text, outlook_of, return_of, return_text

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
    games = {name: with_swap_rule(make_rules(name, {})) for name in GAMES}
    games[launch.rules.name] = launch.rules
    return {"games": [offer(rules, launch.stones) for rules in games.values()]}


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


def side_of(player: int | None) -> int | None:
    """The dice are no side."""
    return None if player == CHANCE else player


def outlook_view(appearance: Appearance, outlook: Outlook | None) -> Json:
    if not (isinstance(appearance, GoAppearance) and outlook):
        return {}
    owners = {appearance.name(*cell): round(owner, 2) for cell, owner in outlook.owners.items()}
    return {"lead": lead_text(outlook.lead), "owners": owners}


def record_view(game: Game) -> Json:
    """The lists have an item for each node after the root."""
    line, node, transcript = game.line, game.node, game.transcript
    moves, nodes = line.moves, line.nodes[1:]
    counts = accumulate(each.is_move for each in nodes)
    choices = line.choices(game.state, node) if len(node.children) > 1 else []
    return {
        "moves": [played.name for played in moves],
        "movers": [side_of(played.player) for played in moves],
        "rolls": [played.player == CHANCE for played in moves],
        "numbers": [count * each.is_move for count, each in zip(counts, nodes, strict=True)],
        "strengths": [each.strength for each in nodes],
        "forks": [len(each.children) for each in line.nodes[:-1]],
        "commented": ["C" in each.properties for each in nodes],
        "fork": line.fork,
        "shown": game.shown,
        "choices": [{"name": each.name, "path": each.path} for each in choices],
        "chosen": None if game.at_end else node.children.index(line.nodes[game.shown + 1]),
        "comment": node.text("C"),
        "marks": line.marks(node),
        "names": game.names,
        "ranks": transcript.ranks,
        "facts": transcript.facts,
        "link": link_of(game),
    }


def review_view(table: Table) -> Json:
    coach, game = table.coach, table.game
    opinion, lesson = coach.opinions.get(game.node), None
    if coach.is_teaching:
        lesson = {
            "text": coach.text(),
            "played": game.line.played[coach.lesson[coach.at]].path * coach.is_at_mistake,
            "line": [move_view(game.appearance, *each) for each in coach.better_line()],
            "trying": coach.is_trying and coach.is_at_mistake,
        }
    # The variations would give the answer away.
    return ({"choices": []} if coach.is_at_mistake else {}) | {
        "reviewing": coach.progress,
        "mistakes": coach.mistakes(game.line.nodes),
        "hasMistakes": bool(
            lesson or coach.mistakes(game.line.nodes) or coach.mistakes(coach.main_line)
        ),
        "lesson": lesson,
        "outlook": outlook_view(game.appearance, opinion.outlook if opinion else None),
    }


def editor_view(editor: Editor) -> Json:
    """What takes the place of the game's position."""
    text, fault = editor.described()
    palette = [
        {"symbol": symbol, "piece": id_of(piece)} for symbol, piece in editor.palette.items()
    ]
    board, piece = editor.appearance.board, editor.palette.get(editor.tool)
    return {
        "editor": {"palette": palette, "tool": editor.tool, "text": text, "fault": fault},
        "pieces": {cell: id_of(piece) for cell, piece in editor.pieces.items()},
        "text": None if board else editor.rules.draw(editor.state()),
        "mover": side_of(editor.player),
        "placed": piece and id_of(piece),
        **{name: [] for name in ("last", "dead", "choices")},
        **{name: {} for name in ("owners", "marks", "outlook")},
        "lesson": None,
    }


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
        "remarks": [appearance.remark(game.state, side) for side in range(len(appearance.sides))],
        "shape": table.shape,
        "editor": None,
        "hint": table.hint and move_view(appearance, game.state, table.hint),
        "analysts": table.analysts,
        "graph": table.plotted(),
        "paused": table.paused,
        "graphing": table.graphing,
        "hinting": table.hinting,
        "replayed": table.replayed,
        "search": table.searches.round,
        "entering": bool(entry.steps),
        "mayMove": table.may_move,
    }
    active = table.may_move and not table.shape
    view |= {
        "movable": sorted(entry.movable) if active else [],
        "picked": entry.picked if active else None,
        "targets": list(entry.targets) if active else [],
        "others": [] if game.over and not active else entry.others,
        "directions": appearance.directions if active or game.awaits_roll else [],
        "placed": placed and id_of(placed),
    }
    view |= record_view(game) | review_view(table)
    return view | (editor_view(table.editor) if table.editor else {})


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
    return view | outlook_view(appearance, outlook_of(report))
