"""Keeps the subtree under the moves that were played, and frees the rest of the pool.

The subtree is copied to the unused end of the pool and then slid down to its start, so the cost
depends on what is kept and not on what is thrown away.
"""

from libc.stdint cimport uint64_t
from libc.string cimport memmove

from engine.tree.outcomes cimport keys_of


def follow(Tree tree, Ref ref, int player, Step step, uint64_t outcome):
    """The child that `player` reaches by a step, or the dice by its outcome; or 0."""
    cdef Node* node = node_at(tree, ref)
    cdef Edges edges = edges_of(tree, node)
    cdef int i
    if ref and node.edges and node.mover == player:
        for i in range(node.count):
            if keys_of(edges)[i] == outcome if player == CHANCE else edges.steps[i] == step:
                return edges.children[i]
    return 0


cdef class Copier:
    cdef Tree tree
    cdef char* target
    cdef size_t used

    cdef Ref copy(self, void* source, size_t units) noexcept nogil:
        memcpy(self.target + self.used * UNIT, source, units * UNIT)
        self.used += units
        return self.used - units

    cdef Node* copied(self, Ref ref) noexcept nogil:
        return <Node*>(self.target + <size_t>ref * UNIT)

    cdef void copy_below(self, Node* node, size_t allowance) noexcept nogil:
        """Bring a copied node's descendants over, in at most `allowance` units.

        Each child may use a share of what is left in proportion to its visits, so a subtree
        that does not fit loses its least visited leaves.
        """
        cdef size_t end = self.used + allowance, units = block_units(self.tree, node.count)
        cdef double visits_left = 0, share
        cdef Node* child
        cdef Edges edges
        cdef int i
        if node.edges == 0 or units + node.tried * NODE_UNITS > allowance:
            node.edges = node.count = node.tried = node.can_draw = 0
            return
        node.edges = self.copy(node_at(self.tree, node.edges), units)
        edges = edges_in(self.copied(node.edges), node.count)
        for i in range(node.count):
            if edges.children[i]:
                edges.children[i] = self.copy(node_at(self.tree, edges.children[i]), NODE_UNITS)
                visits_left += self.copied(edges.children[i]).visits
        for i in range(node.count):
            if edges.children[i]:
                child = self.copied(edges.children[i])
                share = child.visits / visits_left if child.visits < visits_left else 1
                visits_left -= child.visits
                self.copy_below(child, <size_t>((end - self.used) * share))


def keep(Tree tree, list roots, size_t max_bytes):
    """Drop everything but the subtrees under `roots`, and return the roots' new places."""
    cdef size_t start = min(<size_t>tree.used, tree.capacity + ROOT_UNITS), allowance
    cdef size_t room = min(tree.mapped - start, tree.capacity // 2, max_bytes // UNIT)
    cdef Copier copier = Copier()
    cdef Ref root
    copier.tree, copier.target, copier.used = tree, tree.base + start * UNIT, FIRST_REF
    roots = [copier.copy(node_at(tree, root), NODE_UNITS) for root in roots]
    allowance = (max(room, copier.used) - copier.used) // len(roots)
    for root in roots:
        with nogil:
            copier.copy_below(copier.copied(root), allowance)
    memmove(tree.base, copier.target, copier.used * UNIT)
    tree.used = copier.used
    return roots
