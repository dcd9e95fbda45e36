"""Reads a tree for Python. During a search the figures may be a simulation out of step."""

from collections import namedtuple

from engine.tree.nodes cimport (
    BASE_COLUMNS, UNPROVEN, Edges, Node, Ref, Tree, edges_of, half_of, node_at, verdict_for,
)
from engine.tree.outcomes cimport keys_of
from games.base.state cimport CHANCE, Step
from games.support.sync cimport begin_stale_reads, end_stale_reads, load32, load8

# With scores, the totals are in the game's units, and returns lie within `unit` of `middle`.
Branch = namedtuple(
    "Branch", "step ref visits total unshaped verdict distance middle unit", defaults=[0, 1]
)


def steps_of(Tree tree, Ref ref):
    cdef Node* node = node_at(tree, ref)
    cdef Edges edges = edges_of(tree, node)
    return [edges.steps[i] for i in range(node.count)]


def outcomes_of(Tree tree, Ref ref):
    """A chance node's, by step. No search may be running."""
    cdef Node* node = node_at(tree, ref)
    cdef Edges edges = edges_of(tree, node)
    return {edges.steps[i]: keys_of(edges)[i] for i in range(node.tried)}


def branches(Tree tree, Ref ref, int side):
    """A node's visited children, with figures for `side`: who moves there, or else moved last.

    The verdict is +1, 0, -1, or None if unproven.
    """
    cdef Node* node = node_at(tree, ref)
    cdef Node* child
    cdef Ref place
    cdef double middle = 0, unit = 1
    cdef int i
    found = []
    if not load32(&node.edges):
        return found
    cdef Edges edges = edges_of(tree, node)
    begin_stale_reads()
    if tree.scored:
        unit = half_of(tree.ranges[side])
        middle = tree.ranges[side].low + unit
    for i in range(node.count):
        place = load32(&edges.children[i])
        child = node_at(tree, place)
        if place and child.visits > 0:
            proven = load8(&child.proof) != UNPROVEN and not tree.scored
            verdict = verdict_for(child, side) if proven else None
            found.append(tuple.__new__(Branch, (
                edges.steps[i], place, child.visits, child.total, child.unshaped,
                verdict, 0 if verdict is None else child.distance, middle, unit,
            )))
    end_stale_reads()
    return found


def extra_columns(Tree tree, Ref ref):
    """A copy of a node's steps and of the selection's own arrays, which outlasts the tree."""
    cdef Node* node = node_at(tree, ref)
    cdef Edges edges = edges_of(tree, node)
    cdef size_t column_bytes = edges.width * sizeof(float)
    begin_stale_reads()
    extra = (<char*>edges.extra)[:(tree.columns - BASE_COLUMNS) * column_bytes]
    end_stale_reads()
    return Columns((<char*>edges.steps)[:node.count * sizeof(Step)], extra, edges.width)


cdef class Columns:
    cdef bytes steps, extra
    cdef int width

    def __init__(self, bytes steps, bytes extra, int width):
        self.steps, self.extra, self.width = steps, extra, width

    def by_step(self, int column):
        values = memoryview(self.extra).cast("f")[column * self.width:]
        return dict(zip(memoryview(self.steps).cast("i"), values))


def main_line(Tree tree, Ref ref):
    """The steps below a node along its proof, or else along the most visits, up to a roll."""
    cdef Node* node = node_at(tree, ref)
    cdef Node* child
    cdef Edges edges
    cdef double merit, best_merit
    cdef int i, best, verdict
    line = []
    begin_stale_reads()
    while load32(&node.edges) and node.mover != CHANCE:
        edges, best, best_merit = edges_of(tree, node), -1, 0
        for i in range(node.count):
            if load32(&edges.children[i]):
                child = node_at(tree, edges.children[i])
                verdict = verdict_for(child, node.mover)
                merit = verdict * 1e30 / (child.distance + 1) if verdict else child.visits
                if best < 0 or merit > best_merit:
                    best, best_merit = i, merit
        if best < 0:
            break
        line.append(edges.steps[best])
        node = node_at(tree, edges.children[best])
    end_stale_reads()
    return line
