"""Dead stones, the score, and whether a game is finished, by playouts and by reading."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from games.go.scoring import forecast, owners
from games.go.scoring.fights import NODES, Fights
from games.go.scoring.layout import SIGNS, Block, Layout, neighbours_on
from games.go.state import GoState

# A forecast takes about this many playout moves, whatever the size of the board.
MOVES = 80_000
MAX_PLAYOUTS = 1000
GLANCE_PLAYOUTS = 16
# A chain is dead with a hold below 0. Playouts defend territory badly, so it is also dead below
# WEAK in an open space that strong chains enclose.
WEAK, STRONG = 0.4, 0.6
OPEN_SPACE = 4
# A point is settled when its mean owner is this close to the owner in the count.
SETTLED = 0.5
# A territory still counts with this many points of its border left open.
MAX_GAP = 3
# A board is wide open when this share of it is contested, and beside no stone.
WIDE_OPEN = 0.2


class Effort(NamedTuple):
    """The most that a judgement may do."""

    nodes: int = NODES  # positions read
    moves: float = math.inf  # playout moves in a forecast, of which there may be two


FULL_EFFORT = Effort()


def may_be_finished(state: GoState) -> bool:
    """A glance, much cheaper than a judgement: whether nine points in ten have a clear owner."""
    expected, neutral = forecast(state, GLANCE_PLAYOUTS)
    clear = sum(
        abs(expected[point]) >= SETTLED or neutral[point] >= SETTLED
        for point in neighbours_on(state.sides)
    )
    return clear >= 0.9 * state.area


def stones_of(chains: Iterable[Block]) -> list[int]:
    return [stone for chain in chains for stone in chain.points]


def has_base(chain: Block) -> bool:
    """Whether a chain borders a space of its own side's that is large enough for two eyes."""
    spaces = [near for near in chain.touching if near.owner is None and len(near) >= OPEN_SPACE]
    return any(all(each.owner == chain.owner for each in space.touching) for space in spaces)


class Judgement:
    def __init__(
        self, state: GoState, counts_seki: bool = True, effort: Effort = FULL_EFFORT
    ) -> None:
        self.state, self.counts_seki = state, counts_seki
        self.layout = layout = Layout(state)
        self.points = list(layout.neighbours)
        playouts = min(MOVES // state.area, MAX_PLAYOUTS)
        self.expected, neutral = forecast(layout.state, playouts, (), effort.moves)
        self.fights = fights = Fights(layout, self.expected, neutral)
        fights.read(effort.nodes)
        if fights.alive or fights.dead:
            board = Layout(state, stones_of(fights.dead)) if fights.dead else layout
            walls = [chain.head for chain in fights.alive]
            self.expected, _ = forecast(board.state, playouts, walls, effort.moves)
        self.holds = {chain: chain.hold(self.expected) for chain in layout.chains}

        self.remove({chain for chain, hold in self.holds.items() if hold < 0} | fights.dead)
        self.remove(self.removed | self.stranded())
        self.remove(self.removed - self.outside_enemy_territory())
        self.is_wide_open = self.is_sparse(self.contested())
        if self.is_wide_open:
            self.remove({chain for chain in self.removed if not self.has_room(chain)})

    def remove(self, dead: set[Block]) -> None:
        """Count the board with these chains off it."""
        self.removed, self.unsealed = dead, set[int]()
        self.cleared = Layout(self.state, stones_of(dead)) if dead else self.layout
        self.owners = owners(self.cleared.state)
        for space in self.cleared.spaces:
            for player in (0, 1) if not self.owners[space.head] else ():
                for point in self.behind_gaps(space, player):
                    self.owners[point] = SIGNS[player]
                    self.unsealed.add(point)

    @property
    def chains(self) -> list[list[int]]:
        return [chain.points for chain in self.layout.chains]

    @property
    def dead(self) -> list[list[int]]:
        return [chain.points for chain in self.layout.chains if chain in self.removed]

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

    def sealed_lead_of(self, player: int) -> float:
        """The lead as a server counts it, for which a territory with a gap is nobody's."""
        return self.lead_of(player) - SIGNS[player] * sum(self.owners[at] for at in self.unsealed)

    def unsettled(self) -> list[int]:
        """The points that are still to be fought over: dame among them, but not those of a seki."""
        return [
            point
            for point in self.points
            if (
                abs(self.expected[point] - self.owners[point]) > SETTLED or point in self.unsealed
                if self.owners[point]
                else not self.is_shared(point)
            )
        ]

    def contested(self) -> list[int]:
        """The unsettled points that no one side has enclosed; all, if one side claims the board."""
        if len({chain.owner for chain in self.cleared.chains}) < 2:
            return self.points if self.is_sparse(self.points) else self.unsettled()
        enclosed = {s for s in self.layout.spaces if len({c.owner for c in s.touching}) == 1}
        unsettled = (point for point in self.unsettled() if point not in self.unsealed)
        return [point for point in unsettled if self.layout.at[point] not in enclosed]

    def seki(self) -> list[list[int]]:
        chains = self.fights.seki - self.removed
        return [chain.points for chain in self.layout.chains if chain in chains]

    def eyes_in_seki(self) -> set[int]:
        """The points that the chains of a seki surround."""
        beside = self.cleared.beside(stone for chain in self.seki() for stone in chain)
        return {point for block in beside if block.owner is None for point in block.points}

    def is_in_seki(self, point: int) -> bool:
        """Whether a point is a shared liberty of a seki, or one of its empty eyes."""
        space = self.layout.at.get(point)
        if space is None or space.owner is not None:
            return False
        return self.is_shared(point) or self.fights.seki.issuperset(space.touching)

    def is_shared(self, point: int) -> bool:
        """Whether a point is a liberty that neither side of a seki can afford to fill."""
        if self.owners[point] != 0 or self.state.owner(point) is not None:
            return False
        seki, around = self.fights.seki, self.layout.at[point].touching
        if len({chain.owner for chain in self.layout.beside([point]) if chain in seki}) == 2:
            return True
        if around and seki.issuperset(around):
            return True
        return all(self.state.is_self_atari(point, player) for player in (0, 1))

    def hold_of(self, living: Block) -> float:
        return self.holds[self.layout.at[living.head]]

    def stranded(self) -> set[Block]:
        """The weak chains that alone keep a space from being the opponent's."""
        stranded = set[Block]()
        for space in self.cleared.spaces:
            for player in (0, 1) if len(space) >= OPEN_SPACE else ():
                others = [self.hold_of(chain) for chain in space.touching if chain.owner != player]
                if others and min(others) > STRONG:
                    own = [c for c in space.touching if c.owner == player and not has_base(c)]
                    stranded.update(self.layout.at[c.head] for c in own if self.hold_of(c) < WEAK)
        return stranded

    def outside_enemy_territory(self) -> set[Block]:
        """The chains that could be captured or saved, but which both players have let stand."""
        return {
            chain
            for chain in self.removed
            if (side := self.owners[chain.head] * SIGNS[chain.owner or 0]) > 0
            or (side == 0 and self.holds[chain] > -STRONG)
        }

    def behind_gaps(self, space: Block, player: int) -> list[int]:
        """The points of a neutral space that are a player's, but for a small gap in the border."""
        layout = self.cleared
        gaps = {point for point in space.points if 1 - player in layout.owners_beside(point)}
        territory = []
        for part in layout.parts([point for point in space.points if point not in gaps]):
            open_to = gaps.intersection(near for point in part for near in layout.neighbours[point])
            enemies = [chain for chain in layout.beside(open_to) if chain.owner == 1 - player]
            lean = SIGNS[player] * sum(self.expected[point] for point in part) / len(part)
            is_small = len(open_to) <= MAX_GAP and len(part) > 2 * len(open_to)
            if is_small and lean > WEAK and all(self.hold_of(chain) > STRONG for chain in enemies):
                territory += part
        return territory

    def is_sparse(self, points: Iterable[int]) -> bool:
        return sum(map(self.is_vacant, points)) > WIDE_OPEN * self.state.area

    def is_vacant(self, point: int) -> bool:
        """Whether a point is empty, and so are its neighbours."""
        return self.layout.at[point].owner is None and self.layout.owners_beside(point) == {None}

    def has_room(self, chain: Block) -> bool:
        """Whether a chain could still run or make eyes, on a board that is wide open."""
        spaces = (space for space in chain.touching if space.owner is None)
        return any(self.is_vacant(point) for space in spaces for point in space.points)
