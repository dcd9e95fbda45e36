"""The grid world's options, layouts and notation."""

from random import Random
from types import MappingProxyType

from games.base.piece_rules import PieceRules
from games.base.rules import Move
from games.gridworld.state import Position, PositionPlanes
from games.knowledge.catalog import Knowledge
from games.support.errors import InputError, unknown
from games.support.keys import Integer, Key, Size, Values

MAX_SIDE = 19
DIRECTIONS = ("up", "down", "left", "right")
STEP_LIMIT = 100


class GridWorldRules(PieceRules):
    name = "gridworld"
    notation = (
        "A move is up, down, left or right, and the edges wrap around. Take P to the key K "
        f"within {STEP_LIMIT} steps, and not into a hole O."
    )
    keys = (
        Key("size", Size(2, MAX_SIDE), (4, 4), "columns and rows"),
        Key("holes", Integer(0, MAX_SIDE**2 - 2), 3, "how many holes there are"),
        Key("layout", Integer(0, 2**64 - 1), 0, "the seed that places walker, key and holes"),
    )
    classic = MappingProxyType({"playout": "heavy", "reward": "decay"})

    position, knowledge = Position, Knowledge(planes=PositionPlanes)
    counts = MappingProxyType(
        {"pwf": ("walkers", 1, 1), "kw": ("keys", 1, 1), "h": ("holes", 0, MAX_SIDE**2)}
    )
    looks = MappingProxyType({"p": "P", "k": "K", "h": "O", "w": "*", "f": "@"})
    counter = ("STEPS", STEP_LIMIT)

    def __init__(self, options: Values) -> None:
        super().__init__(options)
        (width, height), holes = self.options["size"], self.options["holes"]
        if holes > width * height - 2:
            raise InputError(f"holes={holes} leaves no room for the walker and the key")
        self.widths, self.shape = (width,) * height, (width,)
        cells = layout(width, height, holes, self.options["layout"])
        self.opening = "/".join(cells[y * width : (y + 1) * width] for y in range(height))

    def read_move(self, state: Position, text: str) -> Move:
        if text not in DIRECTIONS:
            raise unknown("direction", text, DIRECTIONS)
        return (DIRECTIONS.index(text),)

    def write_move(self, state: Position, move: Move) -> str:
        return DIRECTIONS[move[0]]

    def checked(self, cells: str, player: int, counter: int | None) -> int:
        if player != 0:
            raise InputError("the only player is x")
        return counter or 0


def layout(width: int, height: int, holes: int, seed: int) -> str:
    """Shuffle until the key can be reached. Only `random()` is the same in every Python."""
    rng = Random(seed)
    while True:
        cells = "".join(
            sorted(f"pk{'h' * holes}".ljust(width * height, "."), key=lambda _: rng.random())
        )
        distances = {divmod(cells.index("p"), width): 0}
        for y, x in (queue := list(distances)):
            for dy, dx in ((0, 1), (0, -1), (1, 0), (-1, 0)):
                near = (y + dy) % height, (x + dx) % width
                if near not in distances and cells[near[0] * width + near[1]] != "h":
                    distances[near] = distances[y, x] + 1
                    queue.append(near)
        if distances.get(divmod(cells.index("k"), width), STEP_LIMIT + 1) <= STEP_LIMIT:
            return cells
