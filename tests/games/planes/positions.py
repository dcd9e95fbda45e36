"""Positions from random play, and their planes."""

import random

from games.knowledge.catalog import knowledge_of
from games.registry import make_rules


def planes_of(rules):
    return knowledge_of(rules).planes(rules.start())


def random_game(rules, seed, limit=150):
    """Each unfinished state of a game, with the step then taken. The order of `legal_steps` and
    the games' own playouts have no say in it."""
    rng, state = random.Random(seed), rules.start()
    for _ in range(limit):
        if state.over:
            return
        steps = sorted(state.legal_steps())
        step = steps[int(rng.random() * len(steps))]
        yield state.copy(), step
        state.advance(step)


def parse(spec):
    name, *options = spec.split()
    return make_rules(name, dict(option.split("=") for option in options))
