"""The search with dice and step rewards, held to plain Python one simulation at a time.

The reference calls the rules itself. Its tree holds the returns from each step on.
"""

import math
from collections import Counter, defaultdict

import pytest

from engine.simulation import Budget
from engine.tree import view
from games import CHANCE
from games.base.record import Record
from games.user.rules import UserRules
from tests.boards import engine
from tests.dice import Market, compiled
from tests.engine.reference import start_run


class Node:
    def __init__(self):
        self.visits = self.total = 0
        self.children = {}


class Reference:
    def __init__(self, rules, c=1.0, widening=0.5, horizon=math.inf):
        self.rules, self.c, self.widening, self.horizon = rules, c, widening, horizon
        self.root = Node()
        self.returns = defaultdict(list)  # by player, from the root

    def placed(self, player, value):
        low, high = min(self.returns[player]), max(self.returns[player])
        return (2 * value - low - high) / (high - low) if high > low else 0

    def score(self, node, move, player, earned, weight):
        if move not in node.children:
            return math.inf
        child = node.children[move]
        mean = self.placed(player, earned + weight * child.total / child.visits)
        return mean + self.c * math.sqrt(math.log(node.visits) / child.visits)

    def check_step(self, node, state, move, earned, weight):
        player = self.rules.player(state)
        count = len(self.rules.legal_moves(state))
        short = [m for m, child in node.children.items() if child.visits**2 * count < node.visits]
        if short and node is self.root:
            assert move in short
        elif player != CHANCE:
            moves = self.rules.legal_moves(state)
            scores = {m: self.score(node, m, player, earned[player], weight) for m in moves}
            assert scores[move] >= max(scores.values()) - 1e-4
        elif move not in node.children:
            assert len(node.children) < 2 * (node.visits + 1) ** self.widening

    def follow(self, moves, depth):
        """Checks one simulation, and returns its rewards on the scale of -1..1."""
        rules, node, path, is_new = self.rules, self.root, [], False
        state, earned, turns = rules.initial_state(), [0] * rules.players, 0
        for index, move in enumerate(moves):
            assert move in rules.legal_moves(state)
            if rules.player(state) != CHANCE:
                side, weight, turns = rules.player(state), rules.discount**turns, turns + 1
            # The tree grows by one move, with its roll.
            assert (index < depth) == (not is_new or (index == len(path) and node.rolls))
            if index < depth:
                self.check_step(node, state, move, earned, weight)
                is_new |= move not in node.children
                node = node.children.setdefault(move, Node())
                node.rolls = rules.player(rules.next_state(state, move)) == CHANCE
                path.append((node, side, earned[side], weight))
            gains = rules.step_rewards(state, move)
            earned = [sum + weight * gain for sum, gain in zip(earned, gains, strict=True)]
            state = rules.next_state(state, move)
        if rules.legal_moves(state):
            assert turns == self.horizon and rules.player(state) != CHANCE
        else:
            earned = [sum + weight * r for sum, r in zip(earned, rules.rewards(state), strict=True)]
        self.root.visits += 1
        for node, side, before, weight in path:
            node.visits, node.total = node.visits + 1, node.total + (earned[side] - before) / weight
        for player, value in enumerate(earned):
            self.returns[player].append(value)
        return [self.placed(player, value) for player, value in enumerate(earned)]


def compare(tree, ref, node, moves):
    branches = {moves[branch.step]: branch for branch in view.branches(tree, ref, 0)}
    assert branches.keys() == node.children.keys()
    for move, child in node.children.items():
        assert branches[move].visits == child.visits
        assert branches[move].total == pytest.approx(child.total, abs=1e-9)
        compare(tree, branches[move].ref, child, moves)


def audit(kind, options, simulations, commands="", **keys):
    rules = UserRules(kind(**options))
    run = start_run(engine(Record(rules), f"set_preset plain{commands}"), Budget(simulations))
    reference = Reference(Market(**options), **keys)
    for trace in iter(run.workers[0].step, None):
        moves = [rules.adapter.moves[step] for _, step in trace.line]
        assert trace.rewards == pytest.approx(reference.follow(moves, trace.depth), abs=1e-5)
    assert reference.root.visits == simulations
    compare(run.forest.tree, run.forest.roots[0], reference.root, rules.adapter.moves)
    return reference


@pytest.mark.parametrize("kind", [Market, compiled(Market)], ids=["python", "compiled"])
@pytest.mark.parametrize("options", [{}, {"players": 3, "turns": 6, "unit": 50.0, "discount": 1}])
def test_every_choice_and_backup_is_the_references(kind, options):
    root = audit(kind, options, 3000).root
    pips = Counter()
    for stake in root.children.values():
        pips.update({pip: child.visits for pip, child in stake.children.items()})
    assert [pips[pip] / 3000 for pip in range(3)] == pytest.approx([1 / 6, 2 / 6, 3 / 6], abs=0.03)


def test_a_simulation_ends_at_the_horizon():
    audit(Market, {"players": 2, "turns": 50}, 500, "; set_search horizon=3", horizon=3)


@pytest.mark.parametrize("widening", [0, 0.3, 0.5])
def test_many_outcomes_enter_gradually(widening):
    commands = f"; set_search widening={widening}; set_selection uct c=0.3"
    root = audit(Market, {"sides": 2000, "turns": 2}, 600, commands, c=0.3, widening=widening).root
    for stake in root.children.values():
        assert len(stake.children) >= min(2 * stake.visits**widening - 2, stake.visits)
