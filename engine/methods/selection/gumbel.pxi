"""Gumbel search (Danihelka, Guez, Schrittwieser and Silver), for small budgets.

A move's logit is improved by σ(Q) = (visits + the largest n)·scale·(Q + 1) / 2. An untried move's Q
is the node's first value, mixed with the tried moves' by their priors.

At the root, each logit also gets Gumbel noise. The best few moves are tried in turn, and after each
equal share of the budget the worse half is dropped. The best of the most visited is played. Below
the root, the choice is the move whose share of the visits, n / (1 + N), lags furthest behind the
softmax of the improved logits.
"""

import math
from random import Random

from libc.math cimport expf
from libc.string cimport memmove

from engine.tree.nodes cimport edges_of, node_at
from games.support.sync cimport begin_stale_reads, end_stale_reads

from engine.tree.view import steps_of


cdef class Gumbel(Guided):
    cdef float visits, scale, noise
    cdef int moves
    cdef Buffer drawn, ranking
    cdef int* order                     # the root's edges that are not excluded, best first
    cdef int listed, left, next         # how many there are; of them in the race; whose turn it is
    cdef int phases, phase, rounds
    cdef double simulations

    def __init__(self, State start, int moves, float visits, float scale, float noise):
        super().__init__(start)
        self.columns = 2
        self.moves, self.visits, self.scale, self.noise = moves, visits, scale, noise
        self.drawn = Buffer(start.max_choices, sizeof(float))
        self.ranking = Buffer(start.max_choices, sizeof(int))
        self.order = <int*>self.ranking.data

    @property
    def goes_by_visits(self):
        """The last two moves in the race have equal visits."""
        return False

    def begin(self, Tree tree, Ref root, seed, simulations):
        steps = steps_of(tree, root)
        drawn = gumbels(steps, seed)
        for edge, step in enumerate(steps):
            (<float*>self.drawn.data)[edge], self.order[edge] = self.noise * drawn[step], edge
        self.simulations, self.listed = simulations, len(steps)
        self.left = min(self.moves, self.listed, simulations or self.moves)
        self.phases, self.phase = max(math.ceil(math.log2(self.left)), 1), -1

    cdef void set_priors(self, Edges* edges, int count, float* logs, float value) noexcept nogil:
        first_value(self, edges)[0] = value
        Guided.set_priors(self, edges, count, logs, value)

    cdef int choose(self, Simulation sim, Node* node) noexcept nogil:
        cdef Edges edges = edges_of(sim.tree, node)
        cdef int i
        if priors_in(self, &edges)[0] == 0:
            self.find_priors(sim, node, &edges)
        if sim.depth == 0:
            return self.next_in_race(&edges, node.count, sim.progress)
        cdef float visits = self.improve(&edges, node.count)
        softmax(self.scores, node.count)
        for i in range(edges.width):
            if edges.means[i] == <float>EXCLUDED:
                self.scores[i] = EXCLUDED
            else:
                self.scores[i] -= visits_of(edges.spreads[i]) / (1 + visits)
        return first_best(self.scores, edges.width)

    cdef float improve(self, Edges* edges, int count) noexcept nogil:
        """Put the improved logits into `scores`, and return the sum of the visits."""
        cdef float* priors = priors_in(self, edges)
        cdef float visits = 0, most = 0, tried = 0, total = 0, n, mean
        cdef int i
        for i in range(count):
            n, mean = visits_of(edges.spreads[i]), edges.means[i]
            visits, most = visits + n, max(most, n)
            if n and mean != <float>EXCLUDED:
                tried, total = tried + priors[i], total + priors[i] * mean
        cdef float value = first_value(self, edges)[0]
        cdef float untried = (value + visits * total / tried) / (1 + visits) if tried else value
        cdef float slope = (self.visits + most) * self.scale / 2
        for i in range(count):
            mean = edges.means[i]
            if mean == <float>EXCLUDED:
                self.scores[i] = EXCLUDED
            else:
                mean = untried if edges.spreads[i] == <float>UNVISITED else mean
                self.scores[i] = logf(priors[i]) + slope * (mean - untried)
        return visits

    cdef void rank(self, Edges* edges, int count, int among) noexcept nogil:
        """Sort the head of `order`, deep enough to have substitutes for those in the race."""
        cdef int* order = self.order
        cdef int i, j
        self.improve(edges, count)
        for i in range(count):
            self.scores[i] += (<float*>self.drawn.data)[i]
        for i in range(min(among, 2 * self.left)):
            for j in range(i + 1, among):
                if self.scores[order[j]] > self.scores[order[i]]:
                    order[i], order[j] = order[j], order[i]

    cdef bint awaits_results(self) noexcept nogil:
        return self.next >= self.left and self.left > 2

    cdef bint phase_is_over(self, double progress) noexcept nogil:
        if self.simulations:
            return self.rounds >= <long long>(self.simulations / (self.phases * self.left))
        return progress * self.phases >= self.phase + 1

    cdef int next_in_race(self, Edges* edges, int count, double progress) noexcept nogil:
        cdef int* place
        if self.phase < 0:
            self.rank(edges, count, self.listed)
            self.phase = 0
        while self.listed:
            if self.next >= self.left:
                self.next, self.rounds = 0, self.rounds + (self.left > 2)
                # The best go first, since the budget may end within this round.
                self.rank(edges, count, self.left)
                if self.left > 2 and self.phase_is_over(progress):
                    self.left, self.phase, self.rounds = max(self.left // 2, 2), self.phase + 1, 0
            place = self.order + self.next
            if edges.means[place[0]] != <float>EXCLUDED:
                self.next += 1
                return place[0]
            self.listed -= 1
            self.left = min(self.left, self.listed)
            memmove(place, place + 1, (self.listed - self.next) * sizeof(int))
        return 0

    def conclusion(self, Tree tree, Ref root):
        """The steps that have had the most turns, best first, and the improved policy by step."""
        cdef Node* node = node_at(tree, root)
        cdef Edges edges = edges_of(tree, node)
        begin_stale_reads()
        self.improve(&edges, node.count)
        end_stale_reads()
        scores = {
            edges.steps[edge]: self.scores[edge] + (<float*>self.drawn.data)[edge]
            for edge in self.order[:min(self.next, self.left) or self.left]
        }
        softmax(self.scores, node.count)
        policy = {edges.steps[edge]: self.scores[edge] for edge in range(node.count)}
        return sorted(scores, key=scores.get, reverse=True), policy


cdef void softmax(float* values, int count) noexcept nogil:
    cdef float best = values[0], total = 0
    cdef int i
    for i in range(count):
        best = max(best, values[i])
    for i in range(count):
        values[i] = expf(max(values[i] - best, <float>-80))
        total += values[i]
    for i in range(count):
        values[i] /= total


def gumbels(steps, seed):
    rng = Random(seed)
    return {step: -math.log(rng.expovariate(1) or 1) for step in sorted(steps)}
