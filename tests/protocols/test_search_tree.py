import pytest

from tests.engine.test_inspection import drawn
from tests.pipes import plyout, replies, run

HEX = "--game", "hex", "--size", 5, "--preset", "plain", "--sims", 2000


def test_the_first_level_is_search_moves_in_the_controllers_coordinates():
    script = "genmove b\nsearch_moves\nsearch_tree depth=1\n"
    _, moves, tree = replies(script, *HEX, "--coordinates", "gogui")
    position, root, *lines = tree.split("\n")
    assert position.startswith("= position 5/5/5/5/5") and root.startswith("root 2000 ")
    assert lines == [f"  {line} 0.0400 no 0" for line in moves[2:].split("\n")]


def test_a_limit_on_nodes_keeps_the_most_visited_of_the_whole_tree():
    _, few, every = replies("genmove b\nsearch_tree nodes=9\nsearch_tree nodes=10000\n", *HEX)
    visits = [sorted(int(x.split()[1]) for x in text.split("\n")[1:]) for text in (few, every)]
    assert visits[0] == visits[1][-9:] and len(visits[1]) > 200


def test_both_protocols_give_the_same_drawing():
    gtp = replies("genmove b\nsearch_tree dot nodes=7\n", *HEX)[1][2:]
    lines = run("go\nsearch_tree DOT nodes=7\n", *HEX, "--protocol", "ugi").stdout.splitlines()
    assert "\n".join(x[12:] for x in lines if x.startswith("info string ")) == gtp
    assert drawn(gtp)[1] == 6


def test_after_pondering_the_tree_is_of_the_position_that_it_names():
    with plyout(*HEX) as engine:
        engine.gtp("set_search reuse=on ponder=on")
        engine.gtp("genmove b")
        position, _, *lines = engine.gtp("search_tree depth=1 nodes=99").split("\n")
    assert not position.startswith("position 5/5/5/5/5") and len(lines) == 24


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("search_tree", "no search yet"),
        ("genmove b\nclear_board\nsearch_tree", "no tree"),
        ("genmove b\nsearch_tree svg", "valid: text, dot"),
        ("genmove b\nsearch_tree nodes=0", "from 1 to 10000"),
    ],
)
def test_a_refusal_says_why(script, message):
    reply = replies(script + "\n", *HEX)[-1]
    assert reply.startswith("?") and message in reply
