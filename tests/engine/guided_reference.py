"""PUCT and Gumbel search in plain Python, whole, with an evaluator that is a hash of the planes."""

import math
import zlib

import numpy as np

from games.knowledge.catalog import knowledge_of


def planes_of(rules):
    return knowledge_of(rules).planes(rules.start())


def scrambled(rules):
    actions = planes_of(rules).actions

    def opinion(planes):
        rng = np.random.default_rng(zlib.crc32(planes.tobytes()))
        return rng.normal(size=actions), rng.uniform(-0.6, 0.6)

    def evaluate(batch):
        return tuple(zip(*map(opinion, batch.planes), strict=True))

    evaluate.opinion = opinion
    return evaluate


def softmax(logits):
    odds = {key: math.exp(logit - max(logits.values())) for key, logit in logits.items()}
    return {key: each / sum(odds.values()) for key, each in odds.items()}


class Node:
    """Its visits and totals are by step, for its own mover."""

    def __init__(self, rules, state, temperature=1):
        self.rules, self.state, self.temperature, self.children = rules, state, temperature, {}
        if state.over:
            self.rewards = state.result().rewards
            return
        planes, steps = planes_of(rules), state.candidate_steps()
        logits, self.value = scrambled(rules).opinion(planes.of(state))
        self.rewards = [self.value if seat == state.player else -self.value for seat in (0, 1)]
        odds = softmax({step: logits[planes.action_of(state, step)] for step in steps})
        odds = {step: each ** (1 / temperature) for step, each in odds.items()}
        self.priors = {step: each / sum(odds.values()) for step, each in odds.items()}
        self.visits, self.totals = dict.fromkeys(steps, 0), dict.fromkeys(steps, 0)

    def mean(self, step, otherwise):
        return self.totals[step] / self.visits[step] if self.visits[step] else otherwise

    def simulate(self, choose, step=None):
        if self.state.over:
            return self.rewards
        step = choose(self) if step is None else step
        if step in self.children:
            rewards = self.children[step].simulate(choose)
        else:
            (after := self.state.copy()).advance(step)
            self.children[step] = Node(self.rules, after, self.temperature)
            rewards = self.children[step].rewards
        self.visits[step] += 1
        self.totals[step] += rewards[self.state.player]
        return rewards


def puct(c, fpu):
    def choose(node):
        count = 1 + sum(node.visits.values())
        tried = sum(node.priors[step] for step in node.children)
        untried = (node.value + sum(node.totals.values())) / count - fpu * math.sqrt(tried)

        def score(step):
            reach = c * node.priors[step] * math.sqrt(count) / (1 + node.visits[step])
            return node.mean(step, untried) + reach

        return max(node.priors, key=score)

    return choose


def improved_logits(node, scale):
    count, mixed = sum(node.visits.values()), node.value
    if node.children:
        weights = [node.priors[step] for step in node.children]
        mean = np.average([node.mean(step, 0) for step in node.children], weights=weights)
        mixed = (node.value + count * mean) / (1 + count)
    weight = (50 + max(node.visits.values())) * scale
    return {
        step: math.log(prior) + weight * (node.mean(step, mixed) + 1) / 2
        for step, prior in node.priors.items()
    }


def gumbel_search(root, simulations, moves, scale):
    """With no noise. Returns the chosen step."""

    def below_the_root(node):
        policy, count = softmax(improved_logits(node, scale)), sum(node.visits.values())
        return max(policy, key=lambda step: policy[step] - node.visits[step] / (1 + count))

    race = sorted(root.priors, key=root.priors.get, reverse=True)[:moves]
    phases, left = math.ceil(math.log2(len(race))), simulations
    while left:
        for _ in range(max(simulations // (phases * len(race)), 1)):
            for step in race[:left]:
                root.simulate(below_the_root, step)
                left -= 1
            race.sort(key=improved_logits(root, scale).get, reverse=True)
        race = race[: max(len(race) // 2, 2)]
    most = [step for step, count in root.visits.items() if count == max(root.visits.values())]
    return max(most, key=improved_logits(root, scale).get)
