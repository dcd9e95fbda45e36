"""Go's options and notation."""

from collections.abc import Collection, Iterable
from types import MappingProxyType

from games.base import grid
from games.base.rules import Ending, Move, Rules
from games.base.state import Result
from games.go.kata_rules import RulesName, read_rules
from games.go.knowledge import GoPlanes, GoPlayoutPolicy, GoPrior, Influence, KataGoPlanes
from games.go.scoring import AreaOwnership
from games.go.scoring.counting import CHINESE, RULE_SETS
from games.go.scoring.ending import GoEnding
from games.go.state import MAX_SIZE, MIN_SIZE, GoState
from games.knowledge.catalog import Knowledge
from games.support.errors import InputError
from games.support.keys import Integer, Key, Number, Size, Values, show

COLUMNS = "abcdefghjklmnopqrstuvwxyz"
KOMI = Number(-1000, 1000)
# On a narrower board, `best` keeps to playouts.
NETWORK_SIDE = 7
FAULTS = {
    "occupied": "is occupied",
    "suicide": "is suicide",
    "ko": "retakes the ko at once",
    "superko": "repeats an earlier position",
}


class GoRules(Rules[GoState]):
    name, has_superko = "go", True
    notation = (
        "A move is pass, or a point such as D4: a column letter, with no I, then a row "
        "counted from the bottom. Black is X."
    )
    keys = (
        Key("size", Size(MIN_SIZE, MAX_SIZE), (19, 19), "columns and rows"),
        Key("komi", KOMI, 7.5, "points added to White's area"),
        Key("rules", RulesName(tuple(RULE_SETS)), CHINESE.name, "how the game is counted"),
    )
    tuning = MappingProxyType(
        {"uct.c": 0.7, "level.efforts": (0.015, 0.12, 0.36, 0.84, 1.8, 4.2, 16, 75, 420)}
    )
    classic = MappingProxyType(
        {
            "selection": "rave",
            "selection.schedule": "minerror",
            "selection.bias": 0.015,
            "selection.c": 0.0,
            "prior": "learned",
            "playout": "learned",
            "search.expand": 5,
            "search.stretch": 3.0,
            "search.dynkomi": 7.0,
        }
    )
    best = MappingProxyType(
        {"reward": "qb", "reward.kq": 1.0, "reward.a": 0.1, "reward.greed": 1.5}
    )
    # With the network, a bonus as large as the playouts' costs strength. So does stopping early,
    # since much of what a search finds after its choice is clear serves the next move.
    network = MappingProxyType(
        {
            "evaluator.batch": 4,
            "evaluator.symmetries": True,
            "selection.c": 1.8,
            "selection.fpu": 0.3,
            "reward.a": 0.0,
            "reward.greed": 0.25,
            "search.final": "lcb",
            "search.early": False,
        }
    )
    knowledge = Knowledge(
        GoPrior,
        GoPlayoutPolicy,
        ownership=AreaOwnership,
        immediate_reward=Influence,
        planes=GoPlanes,
        layouts={"katago": KataGoPlanes},
    )

    def __init__(self, options: Values) -> None:
        super().__init__(options)
        self.sides: tuple[int, int] = self.options["size"]
        self.width: int = self.sides[0]
        self.height: int = self.sides[1]
        self.komi: float = self.options["komi"]
        self.columns = COLUMNS[: self.width]
        self.rule_set = read_rules(self.options["rules"])
        # Until the rules are named, less is taken for a handicap.
        if "rules" not in options:
            del self.options["rules"]

    @property
    def size(self) -> int:
        """The side of a square board."""
        if self.width != self.height:
            raise ValueError("an oblong board has a width and a height, and no one size")
        return self.width

    @property
    def suits_network(self) -> bool:
        return min(self.sides) >= NETWORK_SIDE and abs(self.komi) <= self.width * self.height / 2

    def start(self) -> GoState:
        return self.rule_set.applied(GoState(self.sides, self.komi))

    def ending(self, state: GoState) -> Ending:
        if self.rule_set.removes_dead:
            return GoEnding(state, self.rule_set, 0, state.player)
        return Ending(state)

    def result(self, state: GoState) -> Result:
        if not self.rule_set.removes_dead:
            return state.result()
        margin = round(self.rule_set.margin(state, 0), 9)
        sign = (margin > 0) - (margin < 0)
        winner, quality = int(margin < 0) if margin else None, min(abs(margin) / state.area, 1)
        return Result(winner, (float(sign), float(-sign)), state.ply, quality)

    def read_step(self, state: GoState, text: str) -> int:
        """The step that a vertex or `pass` names, legal or not."""
        if text == "pass":
            return state.pass_step
        return state.step_at(*grid.read_cell(text, self.columns, self.height))

    def check_step(self, state: GoState, step: int, tolerated: Collection[str] = ()) -> None:
        """`tolerated` names the FAULTS that another's rules may allow."""
        fault = state.fault(step)
        if fault is not None and fault not in tolerated:
            raise InputError(f"{self.write_move(state, (step,))} {FAULTS[fault]}")

    def read_move(self, state: GoState, text: str) -> Move:
        step = self.read_step(state, text)
        self.check_step(state, step)
        return (step,)

    def write_move(self, state: GoState, move: Move) -> str:
        if move == (state.pass_step,):
            return "pass"
        x, y = state.cell_of(move[0])
        return f"{self.columns[x].upper()}{y + 1}"

    def set_up(
        self,
        stones: Iterable[tuple[tuple[int, int], int]],
        player: int,
        ko: str = "pass",
        passes: int = 0,
    ) -> GoState:
        """A position from distinct ((x, y), owner) pairs, with y counted from the bottom."""
        state = self.start()
        ko_step = self.read_step(state, ko)
        steps = [(state.step_at(*cell), owner) for cell, owner in stones]
        if not state.set_up(steps, player, ko_step, passes):
            raise InputError("the position has a chain with no liberty")
        if ko_step != state.pass_step and state.fault(ko_step) != "ko":
            raise InputError(f"there is no ko at {ko}")
        return state

    def read_position(self, fields: list[str]) -> GoState:
        board, turn, ko, passes = grid.split_fields(fields, "ROWS SIDE KO PASSES", ("-", "0"))
        rows = grid.unpack_rows(board.lower(), [self.width] * self.height, grid.STONES)
        return self.set_up(
            grid.stones_in(rows[::-1]),
            grid.read_turn(turn),
            "pass" if ko == "-" else ko.lower(),
            Integer(0, 2).parse("the count of passes", passes),
        )

    def write_position(self, state: GoState) -> str:
        ko = "-" if state.ko is None else self.write_move(state, (state.ko,))
        return f"{grid.pack_rows(self.rows(state))} {grid.STONES[state.player]} {ko} {state.passes}"

    def identity(self, state: GoState) -> str:
        return f"{self.write_position(state)} {state.komi}"

    def stones(self, state: GoState) -> dict[tuple[int, int], int]:
        """As `set_up` takes them."""
        return dict(grid.stones_in(self.rows(state)[::-1]))

    def rows(self, state: GoState) -> list[str]:
        return [
            "".join(grid.symbol(state.owner(state.step_at(x, y))) for x in range(self.width))
            for y in reversed(range(self.height))
        ]

    def draw(self, state: GoState) -> str:
        board = grid.draw_square(self.rows(state), self.columns).upper()
        captures = f"Black has captured {state.captures_by(0)}, White {state.captures_by(1)}"
        return f"{board}\n{captures}; komi {show(self.komi)}"

    def moves_left(self, state: GoState) -> int:
        # About a quarter of the board stays empty, and the opponent fills half of the rest.
        return max((len(state.legal_steps()) - state.area // 4) // 2, 15)

    def most_moves(self, state: GoState) -> int:
        # Captures clear the board again, so each side may play as many stones as there is room for.
        return max(len(state.legal_steps()), 2 * self.moves_left(state))
