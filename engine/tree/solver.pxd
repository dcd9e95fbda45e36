# MCTS-Solver (Winands, Björnsson and Saito): results that are certain travel up the tree.
#
# A node is won for its mover once any child is. Otherwise it is proven when all its children
# are: drawn if one of them is, else lost. Nothing is left to learn from a proven loss or
# draw, so `publish` keeps selection away from both. A mover with a draw in hand would not choose a
# move that does worse, so the backup reports a draw in place of such a move's results.
#
# A chance node is proven only when every possible outcome is, and all alike.

from engine.tree.nodes cimport (
    EXCLUDED, PROVEN, UNPROVEN, Edges, Node, Ref, Tree, edges_of, lock, node_at, unlock,
)
from games.base.state cimport CHANCE, NO_WINNER, Outcome, declare
from games.support.sync cimport begin_stale_reads, end_stale_reads, load32, load8, store8


cdef inline int proof_of(Outcome* outcome, int players) noexcept nogil:
    """Only a pure win or draw is a proof: between graded rewards a better one may be waiting."""
    cdef Outcome pure
    cdef int player
    declare(&pure, outcome.winner, 0, 0)
    for player in range(players):
        if outcome.rewards[player] != pure.rewards[player]:
            return UNPROVEN
    return PROVEN + outcome.winner


cdef inline void settle(Tree tree, Node* node, int proof, int distance) noexcept nogil:
    lock(tree, node)
    if node.proof == UNPROVEN:
        node.distance = distance
        store8(&node.proof, proof)
    unlock(tree, node)


cdef inline bint is_excluded(Edges* edges, int edge) noexcept nogil:
    """An edge with no child is so if the game's prover has shown that it loses."""
    begin_stale_reads()
    cdef bint excluded = edges.means[edge] == <float>EXCLUDED
    end_stale_reads()
    return excluded


cdef inline void weigh_children(Tree tree, Node* node) noexcept nogil:
    """Prove a node that has no winning child, if every child is proven and they allow it."""
    cdef Edges edges = edges_of(tree, node)
    cdef int common = UNPROVEN, proof, longest = 0, i
    cdef bint drawn = False, agreed = True
    cdef Ref child
    for i in range(node.count):
        child = load32(&edges.children[i])
        if child == 0 and is_excluded(&edges, i):
            continue
        proof = load8(&node_at(tree, child).proof) if child else <int>UNPROVEN
        if proof == UNPROVEN or proof == PROVEN + node.mover:
            return
        drawn |= proof == PROVEN + NO_WINNER
        # With three or more players, a loser may still choose who wins.
        agreed &= common == UNPROVEN or common == proof
        common = proof
        longest = max(longest, <int>node_at(tree, child).distance)
    if drawn or agreed:
        settle(tree, node, PROVEN + NO_WINNER if drawn else common, longest + 1)


cdef inline void weigh_outcomes(Tree tree, Node* node, int proof) noexcept nogil:
    cdef int agreed = 0, longest = 0, i
    lock(tree, node)
    cdef Edges edges = edges_of(tree, node)
    cdef int possible = node.count
    for i in range(node.tried):
        if load8(&node_at(tree, edges.children[i]).proof) == proof:
            agreed += 1
            longest = max(longest, <int>node_at(tree, edges.children[i]).distance)
    unlock(tree, node)
    if agreed == possible:
        settle(tree, node, proof, longest + 1)


cdef inline void prove_path(Tree tree, Node** path, int leaf_depth) noexcept nogil:
    """Carry the leaf's proof as far up the path as it goes."""
    cdef Node* child
    cdef Node* parent
    cdef int depth, proof
    for depth in range(leaf_depth, 0, -1):
        child, parent = path[depth], path[depth - 1]
        proof = load8(&child.proof)
        if proof == UNPROVEN:
            return
        if parent.mover == CHANCE:
            weigh_outcomes(tree, parent, proof)
        elif proof == PROVEN + parent.mover:
            settle(tree, parent, proof, child.distance + 1)
        else:
            if proof == PROVEN + NO_WINNER:
                store8(&parent.can_draw, True)
            weigh_children(tree, parent)
