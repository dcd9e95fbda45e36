"""PUCT (Rosin; Silver and others): Q + c·P·sqrt(1 + N) / (1 + n), with N the sum of the n.

An untried move's Q is the node's own mean, less fpu·sqrt(the priors of the tried moves), as in
KataGo. At the root, a share `noise` of each prior is drawn from a Dirichlet distribution.
"""

from random import Random

from libc.math cimport sqrtf

from engine.methods.selection.base cimport first_best
from engine.methods.selection.guided cimport Guided, first_value, priors_in, visits_of
from engine.simulation.simulation cimport Simulation
from engine.tree.nodes cimport EXCLUDED, Edges, Node, edges_of, padded
from games.base.state cimport Buffer, State


cdef class Puct(Guided):
    cdef float c, fpu, noise, concentration
    cdef Buffer drawn, mixed            # by edge of the root; the tree keeps the priors unmixed

    def __init__(self, State start, float c, float fpu, float noise, float concentration):
        super().__init__(start)
        self.columns = 2
        self.c, self.fpu, self.noise, self.concentration = c, fpu, noise, concentration
        self.drawn = Buffer(padded(start.max_choices), sizeof(float))
        self.mixed = Buffer(padded(start.max_choices), sizeof(float))

    def begin(self, steps, seed, simulations):
        if self.noise:
            drawn = dirichlet(steps, self.concentration, seed)
            for edge, step in enumerate(steps):
                (<float*>self.drawn.data)[edge] = drawn[step]

    cdef void set_priors(self, Edges* edges, int count, float* logs, float value) noexcept nogil:
        first_value(self, edges)[0] = value
        Guided.set_priors(self, edges, count, logs, value)

    cdef int choose(self, Simulation sim, Node* node) noexcept nogil:
        cdef Edges edges = edges_of(sim.tree, node)
        cdef float* priors = priors_in(self, &edges)
        cdef float* scores = self.scores
        cdef float visits = 1, counted = 1, tried = 0, n, mean, score
        cdef int i
        if priors[0] == 0:
            self.find_priors(sim, node, &edges)
        if self.noise and sim.depth == 0:
            priors = self.with_noise(priors, edges.width)
        cdef float total = first_value(self, &edges)[0]
        for i in range(edges.width):
            scores[i] = visits_of(edges.spreads[i])
        for i in range(node.count):
            if scores[i]:
                visits += scores[i]
                if edges.means[i] != <float>EXCLUDED:
                    counted, tried = counted + scores[i], tried + priors[i]
                    total += scores[i] * edges.means[i]
        cdef float urgency = total / counted - self.fpu * sqrtf(tried)
        cdef float reach = self.c * sqrtf(visits)
        for i in range(edges.width):
            n, mean = scores[i], edges.means[i]
            score = (mean if n else urgency) + reach * priors[i] / (1 + n)
            scores[i] = mean if mean == <float>EXCLUDED else score
        return first_best(scores, edges.width)

    cdef float* with_noise(self, float* priors, int width) noexcept nogil:
        cdef float* mixed = <float*>self.mixed.data
        cdef int i
        for i in range(width):
            mixed[i] = priors[i] + self.noise * ((<float*>self.drawn.data)[i] - priors[i])
        return mixed


def dirichlet(steps, concentration, seed):
    """Shares by step, each with the parameter concentration / len(steps)."""
    rng = Random(seed)
    drawn = {step: rng.gammavariate(concentration / len(steps), 1) for step in sorted(steps)}
    total = sum(drawn.values()) or 1
    return {step: share / total for step, share in drawn.items()}
