"""Dead stones, the score, and whether a game is finished, as playouts judge them."""

from collections.abc import Iterator

from games.go.ownership import expected_owners, owners
from games.go.state import GoState

# A judgement takes about this many playout moves, whatever the size of the board.
MOVES = 80_000
MAX_PLAYOUTS = 1000
GLANCE_PLAYOUTS = 16
# A chain's *hold* is the mean owner of its points, from its own side. It is dead below 0. Playouts
# defend territory badly, so it is also dead below WEAK in an open space that strong chains enclose.
WEAK, STRONG = 0.4, 0.6
OPEN_SPACE = 4
# A point is settled when its mean owner is this close to the owner in the count.
SETTLED = 0.5
SIGNS = (1, -1)


def may_be_finished(state: GoState) -> bool:
    """A glance, much cheaper than a judgement: whether nine points in ten have a clear owner."""
    clear = sum(abs(owner) >= SETTLED for owner in expected_owners(state, GLANCE_PLAYOUTS))
    return clear >= 0.9 * state.area


class Judgement:
    def __init__(self, state: GoState, counts_seki: bool = True) -> None:
        self.state, self.counts_seki = state, counts_seki
        self.points = [state.step_at(x, y) for y in range(state.height) for x in range(state.width)]
        self.chains = list(self.regions(state, (0, 1)))
        # Set up afresh, so that the way to a position has no say in its judgement.
        playouts = min(MOVES // state.area, MAX_PLAYOUTS)
        self.expected = expected_owners(self.board_of(self.chains), playouts)
        self.living = [chain for chain in self.chains if self.hold_on(chain) >= 0]
        stranded = self.stranded()
        self.living = [chain for chain in self.living if chain[0] not in stranded]
        self.dead = [chain for chain in self.chains if chain not in self.living]
        self.owners = owners(self.board_of(self.living))

    @property
    def margin(self) -> float:
        """Black's lead in area after komi, with the dead stones removed."""
        uncounted = () if self.counts_seki else self.eyes_in_seki()
        return sum(self.owners) - sum(self.owners[point] for point in uncounted) - self.state.komi

    def lead_of(self, player: int) -> float:
        return self.margin * SIGNS[player]

    def safe_lead_of(self, player: int) -> float:
        """The lead if every unsettled point went to the opponent."""
        sign = SIGNS[player]
        at_stake = sum(self.owners[point] * sign + 1 for point in self.unsettled())
        return self.lead_of(player) - at_stake

    def unsettled(self) -> list[int]:
        """The points that are still to be fought over: dame among them, but not those of a seki."""
        return [
            point
            for point in self.points
            if abs(self.expected[point] - self.owners[point]) > SETTLED
            or (self.owners[point] == 0 and not self.is_shared(point))
        ]

    def seki(self) -> list[list[int]]:
        return [
            chain
            for chain in self.living
            if any(self.is_shared(near) for stone in chain for near in self.neighbours(stone))
        ]

    def eyes_in_seki(self) -> set[int]:
        """The points that the chains of a seki surround."""
        living = {stone for chain in self.living for stone in chain}
        waiting, eyes = [stone for chain in self.seki() for stone in chain], set[int]()
        for point in waiting:
            for near in self.neighbours(point):
                if self.owners[near] and near not in living and near not in eyes:
                    eyes.add(near)
                    waiting.append(near)
        return eyes

    def is_shared(self, point: int) -> bool:
        """Whether a neutral point would put the chain of whoever filled it in atari."""
        if self.owners[point] != 0 or self.state.owner(point) is not None:
            return False
        return all(self.state.is_self_atari(point, player) for player in (0, 1))

    def hold_on(self, chain: list[int]) -> float:
        sign = -1 if self.state.owner(chain[0]) else 1
        return sign * sum(self.expected[stone] for stone in chain) / len(chain)

    def stranded(self) -> set[int]:
        """The first stones of the weak chains that alone keep a space from being the opponent's."""
        chain_at = {stone: chain for chain in self.living for stone in chain}
        holds = {chain[0]: self.hold_on(chain) for chain in self.living}
        stranded = set[int]()
        for space in self.regions(self.board_of(self.living), (None,)):
            nearby = (near for point in space for near in self.neighbours(point))
            heads = {chain_at[near][0] for near in nearby if near in chain_at}
            for player in (0, 1) if len(space) >= OPEN_SPACE else ():
                own = [head for head in heads if self.state.owner(head) == player]
                others = [holds[head] for head in heads if self.state.owner(head) != player]
                if others and min(others) > STRONG:
                    stranded.update(head for head in own if holds[head] < WEAK)
        return stranded

    def board_of(self, chains: list[list[int]]) -> GoState:
        board = GoState(self.state.sides, self.state.komi)
        board.set_up(
            [(stone, self.state.owner(stone) or 0) for chain in chains for stone in chain], 0
        )
        return board

    def neighbours(self, point: int) -> Iterator[int]:
        x, y = self.state.cell_of(point)
        for near_x, near_y in ((x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)):
            if 0 <= near_x < self.state.width and 0 <= near_y < self.state.height:
                yield self.state.step_at(near_x, near_y)

    def regions(self, board: GoState, kinds: tuple[int | None, ...]) -> Iterator[list[int]]:
        """The connected points of each of some owners; None owns the empty ones."""
        seen = set()
        for first in self.points:
            owner = board.owner(first)
            if owner not in kinds or first in seen:
                continue
            chain = [first]
            seen.add(first)
            for stone in chain:
                for near in self.neighbours(stone):
                    if near not in seen and board.owner(near) == owner:
                        seen.add(near)
                        chain.append(near)
            yield sorted(chain)
