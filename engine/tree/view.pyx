"""Reads a tree for Python. During a search the figures may be a simulation out of step."""

from collections import namedtuple

from engine.tree.nodes cimport (
    BASE_COLUMNS, UNPROVEN, Edges, Node, Ref, Tree, edges_of, half_of, node_at, place_in,
    verdict_for,
)
from engine.tree.outcomes cimport keys_of
from games.base.state cimport CHANCE, Step
from games.support.sync cimport begin_stale_reads, end_stale_reads, load32, load8

# With scores, `total` is in the game's units, `unshaped` on the scale of -1..1, and `unit` is what
# 1 on that scale is worth.
Branch = namedtuple("Branch", "step ref visits total unshaped verdict distance unit", defaults=[1])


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
    cdef double unshaped, unit = 1
    cdef int i
    found = []
    if not load32(&node.edges):
        return found
    cdef Edges edges = edges_of(tree, node)
    begin_stale_reads()
    for i in range(node.count):
        place = load32(&edges.children[i])
        child = node_at(tree, place)
        if place and child.visits > 0:
            unshaped, verdict = child.unshaped, None
            if tree.scored:
                unshaped = place_in(tree.ranges[side], unshaped / child.visits)
                unshaped = child.visits * max(-1, min(unshaped, 1))
                unit = half_of(tree.ranges[side])
            elif load8(&child.proof) != UNPROVEN:
                verdict = verdict_for(child, side)
            found.append(tuple.__new__(Branch, (
                edges.steps[i], place, child.visits, child.total, unshaped,
                verdict, 0 if verdict is None else child.distance, unit,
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
