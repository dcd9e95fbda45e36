"""What belongs to which node, and what a saved record keeps."""

import pytest
from sgfmill import boards, sgf, sgf_grammar

from protocols.records.files import write_transcript
from tests.protocols.records.loading import loaded, moves_of, read_transcript

HEAD = "(;GM[1]FF[4]SZ[9]KM[7.5]RU[Chinese]"


def tree_of(content):
    """By sgfmill, and without what a writer says of itself."""

    def plain(tree):
        nodes = [{k: v for k, v in each.items() if k not in ("AP", "CA")} for each in tree.sequence]
        return nodes, list(map(plain, tree.children))

    return plain(sgf_grammar.parse_sgf_game(content))


def saved(text):
    return write_transcript(read_transcript(text.encode()))


@pytest.mark.parametrize(
    "text",
    [
        HEAD + ";B[ee]C[one];C[two]W[cc])",
        HEAD
        + "DT[2026-01-02]BR[3k]RE[B+R];B[ee]TR[ee][aa](;W[cc];B[gg]C[main])(;W[gc]C[a \\] (]))",
        HEAD + "RE[Void](;B[aa](;W[bb])(;W[cc](;B[dd])(;B[ee]))(;W[ff]))(;B[gg]LB[aa:x]))",
        HEAD + ";B[aa](;)(;W[bb]))",
        "(;GM[11]FF[4]SZ[5]RU[Swap rule];B[a2];W[swap-sides];W[c3];B[resign])",
    ],
)
def test_a_record_is_saved_with_the_same_tree_and_properties(text):
    assert tree_of(saved(text)) == tree_of(text.encode())


def endings(content):
    """The stones at the end of each line, by sgfmill."""

    def under(node, board):
        board = board.copy()
        board.apply_setup(*node.get_setup_stones())
        colour, point = node.get_move()
        if point:
            board.play(*point, colour)
        below = [stones for child in node for stones in under(child, board)]
        return below or [sorted(board.list_occupied_points())]

    return sorted(under(sgf.Sgf_game.from_bytes(content).get_root(), boards.Board(9)))


@pytest.mark.parametrize(
    "rest",
    [
        "(;AB[aa];W[bb])(;AB[cc];W[aa]))",
        "AB[dd][ee](;AE[dd]AW[ee](;AB[ff];W[bb])(;B[ff]))(;W[gg]))",
        ";B[aa];W[bb](;AE[aa]AB[bb][cc];B[dd])(;B[cc](;W[dd])(;W[ee])))",
        "HA[3];B[cc](;B[gg](;B[cg];W[ee])(;B[gc]))(;W[gg]))",
    ],
)
def test_a_variation_that_parts_before_a_setup_keeps_its_position(rest):
    once = saved(HEAD + rest)
    assert endings(once) == endings((HEAD + rest).encode())
    assert tree_of(saved(once.decode())) == tree_of(once)


def test_little_golem_s_variations_are_saved_in_the_main_line_s_notation():
    once = saved("(;EV[hex.ch.1]SZ[11];W[bk](;B[cc])(;B[dj]C[not W[aa\\]];W[resign]))")
    assert "".join(once.decode().split()).endswith(
        ";B[b11](;W[c3])(;C[notW[aa\\]]W[d10];B[resign]))"
    )


@pytest.mark.parametrize(
    ("text", "moves"),
    [
        ("(;SZ[13];B[dd];W[nn];B[jj])", "B:D10 W:pass B:K4"),
        ("(;SZ[9:13];B[jn])", "B:pass"),
        ("(;SZ[21];B[tt];W[vv])", "B:U2 W:pass"),
        ("(;SZ[9]US[someone[2k]]GN[[a] b];B[cc])", "B:C7"),
        ("(B[qd];W[dc])", "B:R16 W:D17"),
        ("(GaMe[1]SiZe[9];B[aa])", "B:A9"),
        ("(;SZ[9]W[aa]AB[cc][gg];B[bb])", "W:A9 B:B8"),
    ],
)
def test_a_writer_s_habit_gives_the_moves_that_it_meant(text, moves):
    assert moves_of(loaded(text).record) == moves


@pytest.mark.parametrize("word", ["pass", ""])
def test_a_last_pass_in_hex_gives_the_turn_away(word):
    text = f"(;GM[11]SZ[9];B[e5];W[{word}])"
    assert loaded(text, "hex").record.state.player == 0
    assert loaded(saved(text), "hex").record.state.player == 0


@pytest.mark.parametrize(
    ("rest", "swap"),
    [
        (";B[a2];W[swap-pieces];W[c3]", True),
        (";B[a2];W[swap-sides];W[c3]", True),
        (";B[a2];W[swap-sides]", False),
        ("RU[Swap rule];B[a2]", True),
        ("RU[no swap];B[a2]", False),
        (";B[a2];W[c3]", False),
    ],
)
def test_a_record_of_hex_has_the_swap_rule_that_it_names_or_uses(rest, swap):
    assert loaded(f"(;GM[11]SZ[5]{rest})", "hex").record.rules.options["swap"] == swap
