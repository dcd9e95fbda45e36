"""Each game's ending by the book: its winner and quality, from the position string alone."""

import itertools
import re

from tests.games.go.plain_go import PlainGo
from tests.games.hex.test_rules import connects

SQUARE_AXES = ((1, 0), (0, 1), (1, 1), (1, -1))
HEX_AXES = ((1, 0), (0, 1), (-1, 1))


def rows_of(position):
    return re.sub(r"\d+", lambda run: "." * int(run[0]), position.split()[0]).split("/")


def cells_of(rows, indents=None):
    return {
        (x + (indents[y] if indents else 0), y): symbol
        for y, row in enumerate(rows)
        for x, symbol in enumerate(row)
    }


def windows(cells, axes, length):
    for (x, y), (dx, dy) in itertools.product(cells, axes):
        run = [cells.get((x + i * dx, y + i * dy)) for i in range(length)]
        if None not in run:
            yield "".join(run)


def count(rows, symbols):
    return sum("".join(rows).count(symbol) for symbol in symbols)


def lead(rows, winner):
    return count(rows, "xo"[winner]) - count(rows, "ox"[winner])


def go(rows, mover, counter, options):
    plain = PlainGo((len(rows[0]), len(rows)))
    plain.stones = {cell: "xo".index(s) for cell, s in cells_of(rows).items() if s != "."}
    margin = plain.area_lead() - options["komi"]
    return int(margin < 0), min(abs(margin) / len(plain.points), 1)


def hex_(rows, mover, counter, options):
    black = {cell for cell, symbol in cells_of(rows).items() if symbol == "x"}
    winner = 0 if connects(black, 0, *options["size"]) else 1
    return winner, count(rows, ".") / len("".join(rows))


def amazons(rows, mover, counter, options):
    cells = cells_of(rows)

    def mobility(player):
        moves = 0
        for (x, y), (dx, dy), sign in itertools.product(cells, SQUARE_AXES, (1, -1)):
            if cells[x, y] == "xo"[player]:
                ray = (cells.get((x + i * sign * dx, y + i * sign * dy)) for i in range(1, 11))
                moves += len(list(itertools.takewhile(lambda symbol: symbol == ".", ray)))
        return moves

    assert mobility(mover) == 0
    return 1 - mover, min(mobility(1 - mover) / 80, 1)


def breakthrough(rows, mover, counter, options):
    winner = 0 if "x" in rows[0] or not count(rows, "o") else 1
    assert winner == 0 or "o" in rows[-1] or not count(rows, "x")
    return winner, (lead(rows, winner) + 16) / 32


def cannon(rows, mover, counter, options):
    if count(rows, "tu") == 2 and counter == 1000:
        return None, 0
    assert count(rows, "ut"[mover])
    return 1 - mover, (lead(rows, 1 - mover) + 15) / 30


def checkers(rows, mover, counter, options):
    return (None, 0) if counter == 80 else (1 - mover, count(rows, ("oq", "xk")[mover]) / 12)


def chinese_checkers(rows, mover, counter, options):
    goals = "".join(rows[-3:]), "".join(rows[:3])
    for player in (1 - mover, mover):
        if "." not in goals[player] and "xo"[player] in goals[player]:
            return player, 1 - goals[1 - player].count("ox"[player]) / 6
    assert counter == 1000
    return None, 0


def pentalath(rows, mover, counter, options):
    runs = list(windows(cells_of(rows, [4, 3, 2, 1, 0, 0, 0, 0, 0]), HEX_AXES, 5))
    for player, own in enumerate("xo"):
        if own * 5 in runs:
            lines = [len(part) for run in runs if own not in run for part in run.split(".")]
            return player, 1 - max(lines, default=0) / 5
    assert counter == 300
    return None, 0


def tictactoe(rows, mover, counter, options):
    runs = list(windows(cells_of(rows), SQUARE_AXES, options["line"]))
    for player, stone in enumerate("xo"):
        if stone * options["line"] in runs:
            return player, count(rows, ".") / len("".join(rows))
    assert not count(rows, ".")
    return None, 0


def gridworld(rows, mover, counter, options):
    assert count(rows, "wf") or counter == 100
    return 1 - count(rows, "w"), 1 - counter / 100


def ending(game, position, options):
    _, side, *rest = position.split()
    judge = hex_ if game == "hex" else globals()[game.replace("-", "_")]
    return judge(rows_of(position), "xo".index(side), int(rest[-1]) if rest else 0, options)
