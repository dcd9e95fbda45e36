"""Life and death by reading, for the groups that playouts doubt.

Playouts fill the liberties of a seki, and miss a defence that takes exact replies. Where such a
group is shut in a small space, a search of every move there has the last word.
"""

from collections.abc import Collection, Iterable

from games.go.scoring import Reader, forecast
from games.go.scoring.layout import Block, Layout, flood

# A chain is in doubt with a hold below SURE, or beside a point that playouts leave neutral.
SURE, OFTEN_NEUTRAL = 0.8, 0.1
# Below this hold only a seki could save a group.
HOPELESS = -0.9
# A chain depends on a group's death if its hold falls below this while the group cannot die.
DEPENDENT = 0.5
TRIAL_PLAYOUTS = 16
# A larger space that leads to a wall is left out, but for the liberties in it.
SMALL_SPACE = 10
# The empty points of a fight, not counting outside liberties.
MAX_ROOM = 16
# The most stones that can be given up to leave only one eye.
MAX_NAKADE = 6
# The positions read on one board, and how many questions could use them up.
NODES, QUESTIONS = 240_000, 8
# A position counts once more for each this many points of its fight, as it takes longer.
ZONE_A_NODE = 40


class Fights:
    """What reading finds on a board, given the playouts' `expected` owners and `neutral` shares."""

    def __init__(self, layout: Layout, expected: list[float], neutral: list[float]) -> None:
        self.layout, self.nodes, self.question_nodes = layout, 0, 0
        self.holds = {chain: chain.hold(expected) for chain in layout.chains}
        unfilled = layout.beside(point for point in layout.at if neutral[point] > OFTEN_NEUTRAL)
        self.doubted = {c for c in layout.chains if self.holds[c] < SURE or c in unfilled}
        self.alive, self.dead, self.seki = set[Block](), set[Block](), set[Block]()

    def read(self, nodes: int) -> None:
        """The largest groups first, since the nodes may run out."""
        self.nodes, self.question_nodes = nodes, nodes // QUESTIONS
        done = set[Block]()
        for chain in sorted(self.layout.chains, key=len, reverse=True):
            if chain not in self.doubted or chain in done or self.nodes <= 0:
                continue
            # Firm chains are read apart from weak ones, which they would crowd out.
            peers = {c for c in self.doubted if self.kind_of(c) == self.kind_of(chain)}
            group = self.linked(chain, peers)
            done.update(group)
            if (fight := self.fight_of(group)) is not None:
                done.update(fight.chains)
                fight.settle()
                if fight.is_unresolved():
                    Fight(self, fight.chains, small_space=0).settle()

    def kind_of(self, chain: Block) -> tuple[int | None, bool]:
        return chain.owner, self.holds[chain] < DEPENDENT

    def linked(self, first: Block, chains: Collection[Block]) -> list[Block]:
        """Those of the chains that one leads to, through each other and through small spaces."""

        def onward(block: Block) -> Iterable[Block]:
            for near in block.touching:
                if near in chains or (near.owner is None and len(near) <= MAX_ROOM):
                    yield near

        return [block for block in flood(first, onward) if block.owner is not None]

    def fight_of(self, group: list[Block]) -> "Fight | None":
        """A group, with the enemies that live only if it dies, and the friends beyond those."""
        owner = group[0].owner
        trial, _ = forecast(self.layout.state, TRIAL_PLAYOUTS, [chain.head for chain in group])
        self.nodes -= TRIAL_PLAYOUTS * self.layout.state.area // 8  # which take as long
        enemies = {c for c in self.layout.chains if c.owner != owner and c.hold(trial) < DEPENDENT}
        friends = {chain for chain in self.doubted if chain.owner == owner}
        weak = {chain for chain in friends if self.holds[chain] < DEPENDENT} | {*group}
        is_clear = not any(HOPELESS <= self.holds[chain] < DEPENDENT for chain in group)
        for involved in (friends | enemies, weak | enemies, weak):
            fight = Fight(self, self.linked(group[0], involved))
            if not fight.chains or (is_clear and all(c.owner == owner for c in fight.chains)):
                return None
            if fight.room > MAX_ROOM:
                fight = Fight(self, fight.chains, small_space=0)
            if fight.chains and fight.room <= MAX_ROOM:
                fight.is_closed &= involved >= friends | enemies
                return fight
        return None


class Fight:
    """Some chains and their spaces. The chains around them are walls, which cannot be captured."""

    def __init__(self, fights: Fights, chains: list[Block], small_space: int = SMALL_SPACE) -> None:
        self.fights, self.layout, self.small_space = fights, fights.layout, small_space
        chains = [chain for chain in chains if not self.is_backed(chain, chains)]
        self.chains = sorted(chains, key=len, reverse=True)
        self.walls = [chain.head for chain in self.layout.chains if chain not in chains]
        self.zone = [stone for chain in chains for stone in chain.points]
        self.outside: dict[int, int] = {}
        # These lose the use of a space. That must not help their prey, so they hunt as walls.
        self.hemmed: list[Block] = []
        # Only a closed fight, in which no defence is left out, can prove a death.
        self.room, self.is_closed = 0, True
        for space in self.layout.beside(self.zone):
            if space.owner is None:
                self.add(space)
        self.reader: Reader | None = None
        self.answers: dict[object, bool | None] = {}

    def is_backed(self, chain: Block, chains: list[Block]) -> bool:
        """Whether a firm chain touches a large space of its own side's, which makes it a wall."""
        for space in chain.touching if self.fights.holds[chain] >= DEPENDENT else ():
            if space.owner is None and len(space) > self.small_space:
                sides = {wall.owner for wall in space.touching if wall not in chains}
                weakest = min(space.touching, key=self.fights.holds.__getitem__)
                if sides == {chain.owner} or (len(sides) == 2 and weakest.owner != chain.owner):
                    return True
        return False

    def add(self, space: Block) -> None:
        inner = [chain for chain in space.touching if chain in self.chains]
        enemy = 1 - (inner[0].owner or 0)
        walls = [chain for chain in space.touching if chain not in inner]
        # Dame are no use for eyes, so nothing is lost by leaving them to the enemy.
        is_dame = (
            len(inner) == 1
            and all(wall.owner == enemy for wall in walls)
            and all(enemy in self.layout.owners_beside(point) for point in space.points)
        )
        if not is_dame and (len(space) <= self.small_space or not walls):
            self.zone += space.points
            self.room += len(space)
            return
        if not is_dame:
            self.is_closed = False
            self.hemmed += inner
        for point in space.points:
            if holders := [chain for chain in self.layout.beside([point]) if chain in inner]:
                self.zone.append(point)
                self.outside[point] = min(holders, key=self.fights.holds.__getitem__).head

    def falls(
        self,
        chain: Block,
        moving_first: bool = False,
        kept: Collection[Block] = (),
        walls: Iterable[Block] = (),
    ) -> bool | None:
        """Whether a chain is captured at no cost to its enemies among `kept`, if that is known.

        Its enemies among `walls` are taken to be safe.
        """
        owner = chain.owner or 0
        walls = [*walls, *(each for each in self.hemmed if each not in kept)]
        question = (
            chain.head,
            owner if moving_first else 1 - owner,
            (*self.walls, *(wall.head for wall in walls if wall.owner != owner)),
            tuple(each.head for each in kept if each.owner != owner),
        )
        if question not in self.answers:
            self.reader = self.reader or Reader(self.layout.state, self.zone, self.outside)
            # A fight that has twice been too hard is given little more.
            is_hard = list(self.answers.values()).count(None) >= 2
            nodes = min(self.fights.question_nodes // (20 if is_hard else 1), self.fights.nodes)
            cost = 1 + len(self.zone) // ZONE_A_NODE
            before = self.reader.nodes
            self.answers[question] = self.reader.captures(*question, nodes // cost)
            self.fights.nodes -= (self.reader.nodes - before) * cost
        return self.answers[question]

    def is_unresolved(self) -> bool:
        """Whether the reading ran out, with room that it could do without."""
        tight = Fight(self.fights, self.chains, small_space=0)
        return None in self.answers.values() and bool(tight.chains) and tight.room < self.room

    def settle(self) -> None:
        alive = [chain for chain in self.chains if self.falls(chain) is False]
        # Others live because to capture them would cost one of those.
        while saved := [c for c in self.chains if c not in alive and self.stands_by(c, alive)]:
            alive += saved
        if self.chains[0] not in alive and self.is_closed:
            self.look_for_death()
        self.fights.alive.update(alive)
        if len({chain.owner for chain in alive}) == 2:
            leaning = [chain for chain in alive if self.falls(chain, walls=alive)]
            if len({chain.owner for chain in leaning}) == 2:
                self.fights.seki.update(leaning)

    def stands_by(self, chain: Block, alive: list[Block]) -> bool:
        """Whether living enemies dare not capture a chain. A few would give themselves up to."""
        anchors = [each for each in alive if each.owner != chain.owner]
        at_stake = sum(len(each) for each in self.chains if each.owner == chain.owner)
        if sum(map(len, anchors)) < min(at_stake, MAX_NAKADE + 1):
            return False
        if min(self.fights.holds[each] for each in (chain, *anchors)) > DEPENDENT:
            # The playouts leave both alive, and it takes a proof of death to overrule them.
            return not self.falls(chain, moving_first=True, kept=anchors)
        return self.falls(chain, kept=anchors) is False

    def look_for_death(self) -> None:
        """Of the main chain alone, since a smaller one may be a sacrifice."""
        main = self.chains[0]
        enemies = [chain for chain in self.chains if chain.owner != main.owner]
        is_main = len(main) > sum(map(len, enemies))
        if is_main and self.fights.holds[main] >= 0 and self.falls(main, moving_first=True):
            self.fights.dead.add(main)
