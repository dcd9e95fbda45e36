"""The search that a user might write in twenty lines: the baseline for rules in Python."""

import math
import os
import random
import time
from typing import Any
from unittest import mock

from arena.bench.meters import Meter, plyout_meter
from games.user.loader import load_rules
from games.user.protocol import GameRules


class Node:
    def __init__(self, rules: GameRules[Any, Any], state: Any, mover: int) -> None:
        self.state, self.mover, self.untried = state, mover, list(rules.legal_moves(state))
        self.children: list[Node] = []
        self.visits, self.total = 0, 0.0


def simulate(rules: GameRules[Any, Any], node: Node) -> None:
    path = [node]
    while node.children and not node.untried:
        log = math.log(node.visits)
        node = max(node.children, key=lambda c: c.total / c.visits + math.sqrt(2 * log / c.visits))
        path.append(node)
    if node.untried:
        move = node.untried.pop(random.randrange(len(node.untried)))
        path.append(Node(rules, rules.next_state(node.state, move), rules.player(node.state)))
        node.children.append(path[-1])
    state, moves = path[-1].state, path[-1].untried
    while moves:
        state = rules.next_state(state, random.choice(moves))
        moves = rules.legal_moves(state)  # type: ignore[assignment]
    rewards: Any = rules.rewards(state)
    for node in path:
        node.visits += 1
        node.total += rewards[node.mover]


def interpreted_meters(game: str) -> list[Meter]:
    """Plyout's and the textbook's, with the rules left uncompiled."""
    interpreted = mock.patch.dict(os.environ, PLYOUT_INTERPRET="1")
    rules = interpreted(load_rules)(game, {}).adapter.game

    def measure(seconds: float) -> float:
        root, started = Node(rules, rules.initial_state(), 0), time.perf_counter()
        while (spent := time.perf_counter() - started) < seconds:
            simulate(rules, root)
        return root.visits / spent

    return [interpreted(plyout_meter("", game)), measure]
