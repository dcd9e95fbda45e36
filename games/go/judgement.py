"""Dead stones, the score, and whether a game is finished, as playouts judge them."""

from collections.abc import Iterator

from games.go.ownership import expected_owners, owners
from games.go.state import GoState

# A judgement takes about this many playout moves, whatever the size of the board.
MOVES = 80_000
MAX_PLAYOUTS = 1000
GLANCE_PLAYOUTS = 16
# A chain is dead when the mean owner of its points is this far on the opponent's side.
DEAD = 0.2
# A point is settled when its mean owner is this close to the owner in the count.
SETTLED = 0.5
SIGNS = (1, -1)


def may_be_finished(state: GoState) -> bool:
    """A glance, much cheaper than a judgement: whether nine points in ten have a clear owner."""
    clear = sum(abs(owner) >= SETTLED for owner in expected_owners(state, GLANCE_PLAYOUTS))
    return clear >= 0.9 * state.size**2


class Judgement:
    def __init__(self, state: GoState, counts_seki: bool = True) -> None:
        self.state, self.counts_seki = state, counts_seki
        self.points = [state.step_at(x, y) for y in range(state.size) for x in range(state.size)]
        self.expected = expected_owners(state, min(MOVES // state.size**2, MAX_PLAYOUTS))
        self.dead: list[list[int]] = []
        self.living: list[list[int]] = []
        for chain in self.chains():
            (self.dead if self.hold_on(chain) < -DEAD else self.living).append(chain)
        self.owners = owners(self.without_dead_stones())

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

    def without_dead_stones(self) -> GoState:
        stones = [stone for chain in self.living for stone in chain]
        cleared = GoState(self.state.size, self.state.komi)
        cleared.set_up([(stone, self.state.owner(stone) or 0) for stone in stones], 0)
        return cleared

    def neighbours(self, point: int) -> Iterator[int]:
        x, y = self.state.cell_of(point)
        for near_x, near_y in ((x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)):
            if 0 <= near_x < self.state.size and 0 <= near_y < self.state.size:
                yield self.state.step_at(near_x, near_y)

    def chains(self) -> Iterator[list[int]]:
        seen = set()
        for first in self.points:
            owner = self.state.owner(first)
            if owner is None or first in seen:
                continue
            chain = [first]
            seen.add(first)
            for stone in chain:
                for near in self.neighbours(stone):
                    if near not in seen and self.state.owner(near) == owner:
                        seen.add(near)
                        chain.append(near)
            yield sorted(chain)
