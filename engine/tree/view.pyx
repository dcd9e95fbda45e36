"""Reads a tree for Python. During a search the figures may be a simulation out of step."""

from collections import namedtuple

from engine.methods.selection.amaf cimport amaf_counts, amaf_means
from engine.tree.sync cimport begin_stale_reads, end_stale_reads, load8, load32
from engine.tree.nodes cimport UNPROVEN, Edges, Node, Ref, Tree, edges_of, node_at, verdict_for

Branch = namedtuple("Branch", "step ref visits total unshaped verdict distance")


def steps_of(Tree tree, Ref ref):
    cdef Node* node = node_at(tree, ref)
    cdef Edges edges = edges_of(tree, node)
    return [edges.steps[i] for i in range(node.count)]


def branches(Tree tree, Ref ref):
    """A node's visited children. The verdict is the mover's: +1, 0, -1, or None if unproven."""
    cdef Node* node = node_at(tree, ref)
    cdef Node* child
    cdef Ref place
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
            verdict = None if load8(&child.proof) == UNPROVEN else verdict_for(child, node.mover)
            found.append(tuple.__new__(Branch, (
                edges.steps[i], place, child.visits, child.total, child.unshaped,
                verdict, 0 if verdict is None else child.distance,
            )))
    end_stale_reads()
    return found


def amaf_values(Tree tree, Ref ref):
    """By step, the mean of a node's AMAF rewards. The tree's selection must keep them."""
    cdef Node* node = node_at(tree, ref)
    cdef Edges edges = edges_of(tree, node)
    cdef int i
    values = {}
    begin_stale_reads()
    for i in range(node.count):
        if amaf_counts(&edges)[i] > 0:
            values[edges.steps[i]] = amaf_means(&edges)[i]
    end_stale_reads()
    return values


def column_values(Tree tree, Ref ref, int column):
    """By step, one of the selection's own arrays."""
    cdef Node* node = node_at(tree, ref)
    cdef Edges edges = edges_of(tree, node)
    cdef int i
    begin_stale_reads()
    values = {edges.steps[i]: edges.extra[column * edges.width + i] for i in range(node.count)}
    end_stale_reads()
    return values


def main_line(Tree tree, Ref ref):
    """The steps below a node along its proof, or else along the most visits."""
    cdef Node* node = node_at(tree, ref)
    cdef Node* child
    cdef Edges edges
    cdef double merit, best_merit
    cdef int i, best, verdict
    line = []
    begin_stale_reads()
    while load32(&node.edges):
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
