import copy
import json
import pickle
import shutil
import subprocess

import pytest

from engine import Engine
from engine.tree.outline import to_text
from games import InputError, make
from tests.outside import missing


class Corridor:
    """One way on, for 1,020 moves, under names that Graphviz would misread."""

    players = 2

    def initial_state(self):
        return 0

    def player(self, state):
        return state % 2

    def legal_moves(self, state):
        return ['"on"\\n&amp;'] * (state < 1020)

    def next_state(self, state, move):
        return state + 1

    def rewards(self, state):
        return [1, -1]


def searched(game, sims, preset="plain", **settings):
    player = Engine(game, preset)
    player.configure("search", seed=1)
    for setting, (method, keys) in settings.items():
        player.configure(setting, method, **keys)
    return player, player.search(sims=sims)


def walk(root):
    """Each node, with the moves that lead to it."""
    nodes = [(root, [])]
    for node, line in nodes:
        nodes += [(child, [*line, child.move]) for child in node.children]
    return nodes


def drawn(dot):
    """The texts of each node as Graphviz lays it out, and the number of edges."""
    shutil.which("dot") or missing("Graphviz")
    done = subprocess.run(["dot", "-Tjson"], input=dot, capture_output=True, text=True, check=True)
    assert not done.stderr
    graph = json.loads(done.stdout)
    texts = [[op["text"] for op in node["_ldraw_"] if "text" in op] for node in graph["objects"]]
    return texts, len(graph["edges"])


@pytest.mark.parametrize("preset", ["plain", "best"])
@pytest.mark.parametrize("parallel", ["tree", "root"])
def test_the_top_of_the_tree_is_the_analysis(preset, parallel):
    player, found = searched(make("go", size=5), 3000, preset, parallel=(parallel, {"threads": 2}))
    root = player.tree(depth=1)
    rows = [(child.move, child.visits, child.value, child.prior) for child in root.children]
    assert rows == list(zip(found.moves, found.visits, found.values, found.priors, strict=True))
    assert (root.move, root.visits) == (None, found.visits.sum())
    assert root.value == pytest.approx(found.values @ found.visits / root.visits)
    assert not any(child.children for child in root.children)
    assert 0.9 < found.priors.sum() < 1.0001
    assert (len(set(found.priors)) > 1) == (preset == "best")


def test_separate_trees_are_added_up_at_every_depth():
    settings = {"parallel": ("root", {"threads": 3}), "search": (None, {"expand": 1})}
    player, _ = searched(make("hex", size=5), 6000, **settings)
    for child in player.tree().children:
        # A node's first visit in each tree goes no further.
        assert 0 <= child.visits - sum(each.visits for each in child.children) <= 3


def test_a_deeper_node_is_what_the_next_search_starts_from():
    game = make("hex", size=7)
    player, found = searched(game, 4000, "best")
    first = player.tree().children[0]
    game.play(found.move)
    assert player.tree().children[0].move == found.move
    then = {child.move: (child.visits, child.prior) for child in first.children}
    now = player.search(sims=1)
    rows = [row for row in zip(now.moves, now.visits, now.priors, strict=True) if row[0] in then]
    assert len(rows) == len(then) > 1 and len(set(now.priors)) > 1
    assert sum((visits, prior) != then[move] for move, visits, prior in rows) <= 1


@pytest.mark.parametrize("name", ["amazons", "checkers", "chinese-checkers", "tictactoe"])
@pytest.mark.parametrize("sims", [3, 1500])
def test_every_line_is_of_whole_legal_moves(name, sims):
    player, found = searched(make(name), sims)
    root = player.tree(depth=None)
    assert root.children[0].move == found.move == found.pv[0]
    for node, line in [*walk(root)[1:300], (None, found.pv)]:
        game = make(name)
        for move in line:
            mover = game.player
            game.play(move)
        assert node is None or node.player == mover
        assert node is None or sum(child.visits for child in node.children) <= node.visits
    assert any(node.partial for node in root.children) == (name == "amazons")


def test_proofs_are_shown_for_the_player_who_moves():
    game = make("tictactoe")
    for move in ("a1", "a2", "b1", "b2"):
        game.play(move)
    root = searched(game, 500, "best")[0].tree()
    assert (root.proven, root.children[0].move, root.children[0].proven) == ("win", "c1", "win")
    assert to_text(root, 2).split("\n")[1].startswith("  c1 ")


def test_a_tree_deeper_than_pythons_stack_is_read_drawn_and_copied():
    search = {"search": (None, {"expand": 1, "solver": False})}
    root = searched(make(Corridor()), 1030, **search)[0].tree(depth=None)
    for each in (root, copy.deepcopy(root), pickle.loads(pickle.dumps(root))):
        values = [node.value for node, _ in walk(each)[1:]]
        assert values == [1, -1] * 510
    assert root.to_dot(2000).count("->") == 1020 and "1 children" in repr(root)
    assert drawn(root.to_dot(2))[0][1][0].startswith('"on"\\n&amp; ')


def test_a_drawing_has_the_most_visited_nodes_and_counts_the_rest():
    root = searched(make("hex", size=4), 3000)[0].tree(depth=None)
    texts, edges = drawn(root.to_dot(nodes=12))
    visits = sorted((node.visits for node, _ in walk(root)), reverse=True)
    assert (
        sorted((int(t[1].split()[0].replace(",", "")) for t in texts), reverse=True) == visits[:12]
    )
    shown = sum(line.startswith("  ") and line[2] != " " for line in to_text(root, 12).split("\n"))
    assert edges == 11 and texts[0][-1] == f"{16 - shown} not shown"


def test_a_tree_that_is_gone_is_not_shown():
    player = Engine(make("hex", size=4), "plain")
    with pytest.raises(InputError, match="no search yet"):
        player.tree()
    for setting, keys in (("selection", {"c": 2}), ("limit", {"memory": 8})):
        player.search(sims=50)
        root = player.tree()
        player.configure(setting, **keys)
        with pytest.raises(InputError, match="no tree"):
            player.tree()
        assert root.visits == 50
