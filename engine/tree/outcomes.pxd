# Chance nodes. Their edges are the outcomes that have come up, in that order.
#
# Nothing is selected there, so the arrays of means and spreads hold each outcome's key instead. The
# block grows, so it is read only under the node's lock. It keeps an empty edge for as long as an
# outcome may be missing, which is what stops a proof.

from libc.stdint cimport uint64_t
from libc.string cimport memcpy, memset

from engine.tree.nodes cimport (
    LANES, UNIT, Edges, Node, Ref, Tree, block_units, edges_in, edges_of, node_at,
)
from games.base.state cimport CHANCE, Step
from games.support.sync cimport store32

cdef enum:
    MOST_OUTCOMES = 1023


cdef inline uint64_t* keys_of(Edges edges) noexcept nogil:
    return <uint64_t*>edges.means


cdef inline int find_outcome(Tree tree, Node* node, uint64_t outcome) noexcept nogil:
    """Its edge, or -1."""
    cdef uint64_t* keys = keys_of(edges_of(tree, node))
    cdef int edge
    for edge in range(node.tried):
        if keys[edge] == outcome:
            return edge
    return -1


cdef inline bint make_room(Tree tree, Node* node, int possible) noexcept nogil:
    """For one more outcome, of so many possible ones, or of any number if that is 0."""
    if node.tried + 1 < node.count or node.tried < node.count == possible:
        return True
    cdef int count = min(max(2 * node.count, <int>LANES), possible or MOST_OUTCOMES + 1)
    cdef Ref block = tree.allocate(block_units(tree, count))
    if block == 0:
        return False
    cdef Edges old = edges_of(tree, node), new = edges_in(node_at(tree, block), count)
    memset(new.means, 0, block_units(tree, count) * UNIT)
    memcpy(keys_of(new), keys_of(old), node.tried * sizeof(uint64_t))
    memcpy(new.children, old.children, node.tried * sizeof(Ref))
    memcpy(new.steps, old.steps, node.tried * sizeof(Step))
    if node.edges == 0:
        node.mover = CHANCE
    node.count = count
    store32(&node.edges, block)
    return True
