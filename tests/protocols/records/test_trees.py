"""Opening and saving keeps any tree, in every format."""

import json
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sgfmill import sgf_grammar

from games.base.record import state_after, whole_moves
from games.support.errors import InputError
from protocols.records.files import (
    converted,
    games_in,
    transcript_of,
    write_transcript,
)
from tests.boards import new_game
from tests.protocols.records.loading import loaded, read_transcript
from tests.protocols.records.test_nodes import HEAD, saved, tree_of

TEXTS = st.text(st.sampled_from("ab \n:;()[]\\é表"), max_size=8)
NAMES = st.sampled_from(["C", "LB", "TR", "N", "BL", "XYZ", "KGSDE", "BM"])
POINTS = st.text("abcdefghi", min_size=2, max_size=2)
PROPERTIES = st.dictionaries(NAMES, st.lists(TEXTS, min_size=1, max_size=2), max_size=3)
EFFECTS = st.dictionaries(st.sampled_from(["B", "W", "AB", "AE"]), st.tuples(POINTS), max_size=1)
NODES = st.builds(dict.__or__, PROPERTIES, EFFECTS)
SEQUENCES = st.lists(NODES, min_size=1, max_size=3)
TREES = st.recursive(
    st.tuples(SEQUENCES, st.just([])),
    lambda trees: st.tuples(SEQUENCES, st.lists(trees, min_size=2, max_size=3)),
    max_leaves=8,
)


def coarse(sequence, children):
    tree = sgf_grammar.Coarse_game_tree()
    tree.sequence = [
        {k: [sgf_grammar.escape_text(v.encode()) for v in values] for k, values in node.items()}
        for node in sequence
    ]
    tree.children = [coarse(*child) for child in children]
    return tree


@settings(max_examples=200, derandomize=True, deadline=None)
@given(PROPERTIES, st.lists(TREES, min_size=1, max_size=2))
def test_any_tree_that_sgfmill_writes_comes_back_even_with_illegal_variations(root, trees):
    root |= {"FF": ["4"], "GM": ["1"], "SZ": ["9"], "KM": ["7.5"], "RU": ["Chinese"]}
    content = sgf_grammar.serialise_game_tree(coarse([root], [([{"B": ["aa"]}], []), *trees]))
    assert tree_of(write_transcript(read_transcript(content))) == tree_of(content)


def grown(game, seed):
    """Random legal lines, with comments, marks and strengths."""
    rng, record = Random(seed), new_game(game)
    transcript = transcript_of(record)
    notation, places = transcript.notation, [(transcript.root, record.state)]
    for _ in range(60):
        node, state = places[-1] if rng.random() < 0.6 else rng.choice(places)
        if not state.over:
            move = rng.choice([*whole_moves(state)])
            places.append((node := notation.child_for(state, node, move), state_after(state, move)))
            node.put("C", rng.choice(["", "", "1-0 (11-15) *", 'a "b" [c] \\ é\n\nd % e']))
            node.put("TR", *rng.choice([(), [notation.point("c3"), notation.point("a1")]]))
            node.put("RE", rng.choice(["", "", "", "W+R"]))
            node.put("BM", rng.choice(["", "", "1", "2"]))
    transcript.names = ['Zoë "Z" [2k]', "\\"]
    return transcript


def shape(transcript):
    nodes = [*transcript.root.subtree()]
    return [(n.move, n.properties, len(n.children)) for n in nodes[1:]], transcript.names


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("game", ["go", "hex", "amazons", "checkers", "breakthrough"])
def test_a_random_tree_is_the_same_after_saving_in_any_format_of_its_game(game, seed):
    transcript = grown(game, seed)
    assert sum(len(node.children) > 1 for node in transcript.root.subtree()) > 3
    assert shape(read_transcript(write_transcript(transcript))) == shape(transcript)
    as_json = read_transcript(write_transcript(converted(transcript, ".json")))
    assert shape(converted(as_json, transcript.notation.suffix)) == shape(transcript)


def test_json_keeps_the_fields_that_mean_nothing_and_a_line_from_its_end():
    fields = {"format": "plyout-game", "version": 1, "game": "tictactoe", "club": {"a": [1]}}
    fields |= {"moves": ["a1", "b1"], "variations": {"1": ["c3 c2"], "2": ["b2"]}}
    again = json.loads(saved(json.dumps(fields)))
    assert (again["club"], again["moves"]) == ({"a": [1]}, ["a1", "b1"])
    assert again["variations"] == {"1": ["c3 c2", "b1 b2"]}


def test_a_format_that_cannot_hold_a_record_says_so():
    transcript = read_transcript(f"{HEAD};B[aa];AW[bb])".encode())
    with pytest.raises(InputError, match=r"only \.sgf can hold a setup"):
        converted(transcript, ".json")
    with pytest.raises(InputError, match=r"unknown format for go '\.pdn'"):
        converted(transcript, ".pdn")


def test_a_tree_of_any_depth_is_saved():
    text = HEAD + "(;C[a]" * 5000 + ")(;C[b])" * 5000 + ")"
    assert saved(text).count(b"C[b]") == 5000


@pytest.mark.parametrize(
    "rest", [";" * 2_000_000, "(;)" * 600_000, "(;B[aa])(" + ";C[]" * 600_000 + ")"], ids=range(3)
)
def test_a_tree_that_is_too_large_is_refused(rest):
    with pytest.raises(InputError, match="more than 500000"):
        saved(f"{HEAD}{rest})")


def test_what_makes_no_sense_in_a_variation_is_noted_and_the_rest_kept():
    transcript = read_transcript(f"{HEAD}(;B[aa])(;B[bb] ?? ;W[cc]))".encode())
    assert "'?? ' in a variation is dropped" in transcript.notes[0]
    assert b"(;B[bb];W[cc])" in b"".join(write_transcript(transcript).split())


def test_each_game_of_a_collection_opens_and_a_fault_names_its_line():
    games = games_in(
        b"(;GM[1]PB[a]PW[b]C[(;B[aa\\])];B[aa])\n(;GM[11]GN[two];B[a1])\n(;GM[1];B[zz])"
    )
    assert [game.title for game in games] == ["1. a vs b", "2. two", "3. "]
    assert games[1].read().rules.name == "hex"
    with pytest.raises(InputError, match="line 3"):
        games[2].read()


def test_rules_that_are_only_near_stay_as_they_were_named():
    assert b"RU[Ing]" in saved("(;GM[1]SZ[9]KM[8]RU[Ing];B[aa])")


@pytest.mark.parametrize("text", [f"{HEAD};B[aa]();W[aa])", "(;;SZ[9];B[aa])"])
def test_the_tree_s_main_line_is_the_one_that_loads(text):
    assert read_transcript(saved(text)).record.turns == loaded(text).record.turns
