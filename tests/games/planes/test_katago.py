"""KataGo's planes, against worked positions, plain definitions and KataGo itself."""

import random
from itertools import product

import numpy as np
import pytest

from engine.network.katago.network import KataGoNetwork
from games.go.kata_rules import read_kata_rules, write_kata_rules
from games.go.knowledge import KataGoPlanes
from games.go.scoring.counting import RULE_SETS
from games.registry import make_rules
from tests.boards import new_game, play, position
from tests.engine.network.katago_files import random_network
from tests.engine.network.raw_outputs import errors, katago, raw_outputs
from tests.games.go.plain_go import PlainGo
from tests.games.planes.positions import parse, random_game

BANNED, MOVES, LADDERED, ATARIS, AREA, PASSES, KOMI = 6, 9, 14, 17, 18, 22, 27
RULES, PASS_ENDS, PARITY = slice(28, 34), 36, 40


def planes(state):
    return KataGoPlanes(state).of(state)


def cells(plane):
    return {(int(x), len(plane) - 1 - int(y)) for y, x in np.argwhere(plane)}


def marked(go, plane):
    names = (f"{go.rules.columns[x]}{y + 1}" for x, y in cells(planes(go.state)[plane]))
    return " ".join(sorted(names))


def komi_in(state):
    """White's."""
    return round(float(planes(state)[KOMI, 0, 0]) * 20 * (2 * state.player - 1), 4)


def history_in(state):
    """For each of five moves, its cell, `pass` or None."""
    seen = planes(state)
    return [
        "pass" if seen[PASSES + age].all() else min(cells(seen[MOVES + age]), default=None)
        for age in range(5)
    ]


LADDER = """
    . . . . . . .
    . . . . . {} .
    . . . . . . .
    . . . . . . .
    . x o . . . .
    . . x x . . .
    . . . . . . .
"""


@pytest.mark.parametrize(
    ("breaker", "turn", "stones", "ataris"),
    [(".", "x", "c3", "c4"), (".", "o", "c3", ""), ("o", "x", "", ""), ("x", "x", "c3", "c4")],
)
def test_a_ladder_works_unless_it_is_broken(breaker, turn, stones, ataris):
    go = position("go", LADDER.format(breaker), turn)
    assert (marked(go, LADDERED), marked(go, ATARIS)) == (stones, ataris)


def test_the_ladders_of_earlier_boards_outlast_a_breaker():
    go = position("go", LADDER.format("."), "o")
    found = [
        [marked(play(go, moves), LADDERED)] + [marked(go, LADDERED + age) for age in (1, 2)]
        for moves in ("", "f6", "f1", "a7")
    ]
    assert [row.count("c3") for row in found] == [3, 2, 1, 0]
    assert found[2] == ["", "", "c3"]


def test_a_group_whose_only_liberties_are_two_kos_is_lost():
    go = position("go", "x o . o o . o x .\nx x o o o o x x .\n. x x x x x x . .", "x")
    assert "d3" in marked(go, LADDERED)


@pytest.mark.parametrize("rules", ["chinese", "japanese"])
def test_a_ko_is_banned_but_no_suicide(rules):
    go = new_game("go", "b4 c4 a3 b3 b2 c2 a1 d3 c3", size=4, rules=rules)
    assert marked(go, BANNED) == "b3"


@pytest.mark.parametrize(("rules", "banned"), [("chinese", "b1"), ("aga", ""), ("japanese", "")])
def test_sending_two_and_returning_one_is_banned_only_under_positional_superko(rules, banned):
    go = position("go", "x x . . .\nx x o o .\n. o . o .", "o", rules=rules)
    assert marked(play(go, "a1 c1"), BANNED) == banned


@pytest.mark.parametrize(("rules", "banned"), [("chinese", "b3"), ("aga", "b3"), ("japanese", "")])
def test_passes_do_not_lift_a_superko(rules, banned):
    go = new_game("go", "b4 c4 a3 b3 b2 c2 a1 d3 c3 pass pass", size=4, rules=rules)
    go.state.resume()
    assert marked(go, BANNED) == banned


@pytest.mark.parametrize(("rules", "banned"), [("tromp-taylor", "b1"), ("chinese", "")])
def test_a_suicide_that_repeats_is_banned_where_suicide_is_legal(rules, banned):
    go = position("go", "x x x .\n. . x .", "o", rules=rules)
    assert marked(play(go, "a1 pass"), BANNED) == banned


def test_five_moves_are_shown_while_the_players_take_turns():
    go = new_game("go", "a1 b2 c3 pass d4 e5", size=5)
    assert history_in(go.state) == [(4, 4), (3, 3), "pass", (2, 2), (1, 1)]
    go.give_turn(1)
    assert history_in(play(go, "a5").state) == [(0, 4), None, None, None, None]


@pytest.mark.parametrize(
    ("rules", "shown"), [("chinese", False), ("tromp-taylor", True), ("japanese", True)]
)
def test_a_pass_is_hidden_where_another_would_not_end_the_game_as_it_stands(rules, shown):
    go = new_game("go", "c3 pass", size=5, rules=rules)
    for state in go.state, go.rules.rule_set.searched(go.state, 0, 0):
        assert history_in(state)[:2] == (["pass", (2, 2)] if shown else [None, None])
        assert planes(state)[PASS_ENDS].all() == shown


def test_a_resumed_game_starts_from_its_last_pass():
    go = new_game("go", "c3 pass pass", size=5, rules="tromp-taylor")
    go.state.resume()
    assert history_in(go.state) == [None] * 5
    assert history_in(play(go, "a1").state) == [(0, 0), "pass", None, None, None]


@pytest.mark.parametrize(
    ("rules", "black", "white"),
    [("chinese", 21, 0), ("new-zealand", 18, 1), ("japanese", 0, 0)],
)
def test_stones_in_pass_alive_territory_are_dead(rules, black, white):
    """With suicide, White can empty the corner, and a1 is no liberty of Black's."""
    go = position("go", "x x x x . x x\n. x x x x x x\no . x x x x x", rules=rules)
    seen = planes(go.state)
    assert (seen[AREA].sum(), seen[AREA + 1].sum()) == (black, white)


@pytest.mark.parametrize(
    ("size", "komi", "wave"),
    [(9, 7, 0), (9, 7.5, 0.5), (9, 8, 0), (9, 6.5, -0.5), (9, -0.75, 0.25), (8, 7.5, -0.5)],
)
def test_the_parity_wave_rises_through_each_komi_that_allows_a_draw(size, komi, wave):
    go = new_game("go", size=size, komi=komi)
    assert (planes(go.state)[PARITY] == -wave).all()
    assert (planes(play(go, "c3").state)[PARITY] == wave).all()


def test_komi_is_clipped_and_has_the_points_for_a_handicap():
    assert komi_in(new_game("go", size=5, komi=-100).state) == -45
    assert komi_in(RULE_SETS["aga"].counted(new_game("go", komi=0.5).state, 4)) == 3.5


@pytest.mark.parametrize(
    ("name", "flags"),
    [
        ("chinese", [0, 0, 0, 0, 0, 0]),
        ("chinese-ogs", [1, 0.5, 0, 0, 0, 0]),
        ("tromp-taylor", [1, 0.5, 1, 0, 0, 0]),
        ("aga", [1, -0.5, 0, 0, 0, 0]),
        ("new-zealand", [1, -0.5, 1, 0, 0, 0]),
        ("japanese", [0, 0, 0, 1, 1, 0]),
    ],
)
def test_the_rules_follow_a_state(name, flags):
    rule_set, other = read_kata_rules(name), new_game("go", "c3", size=5, rules="aga").state
    started = new_game("go", "c3", size=5, rules=rule_set.text).state
    for state in started, rule_set.searched(other, 0, 1).with_komi(3).copy():
        assert planes(state)[RULES, 0, 0].tolist() == flags
    assert planes(other)[RULES, 0, 0].tolist() == [1, -0.5, 0, 0, 0, 0]


@pytest.mark.parametrize("name", RULE_SETS)
def test_the_positions_below_a_searchs_root_look_as_they_do_in_the_game(name):
    rules = parse(f"go size=5 komi=6.5 rules={name}")
    for seed in range(5):
        lead, leaf = 0, None
        for state, step in random_game(rules, seed, 60):
            if state.ply % 7 == 0:
                leaf = rules.rule_set.searched(state, 0, state.player)
                leaf = leaf.with_komi(leaf.komi + 3)
            assert komi_in(leaf) == 9.5 + lead * rules.rule_set.territory
            np.testing.assert_array_equal(planes(leaf), planes(state.with_komi(9.5)))
            lead += (step != state.pass_step) * (1 - 2 * state.player)
            leaf = leaf.copy()
            leaf.advance(step)


def wild_game(rules, seed, moves):
    """Each state after a move, and that move. Suicides are played where the rules have them."""
    rng, state, board = random.Random(seed), rules.start(), PlainGo(rules.sides)
    for _ in range(moves):
        steps = [step for step in state.legal_steps() if step != state.pass_step]
        for point in board.points * rules.rule_set.suicide:
            owners = [state.owner(state.step_at(*near)) for near in board.around(point)]
            if state.fault(state.step_at(*point)) == "suicide" and state.player in owners:
                steps.append(state.step_at(*point))
        if not steps and state.passes:
            return
        # After an early pass, KataGo takes Black's stones for a handicap.
        step = rng.choice(steps + [state.pass_step] * (state.ply > 1 and not state.passes))
        move = f"{'bw'[state.player]} {rules.write_move(state, (step,))}"
        state.advance(step)
        yield state.copy(), move


@pytest.mark.parametrize("size", ["3", "5", "9x4"])
def test_taking_back_captures_and_suicides_gives_the_earlier_ladders(size):
    rules = parse(f"go size={size} rules=tromp-taylor")
    for seed in range(10):
        seen = np.array([planes(state) for state, _ in wild_game(rules, seed, 100)])
        for age in 1, 2:
            np.testing.assert_array_equal(seen[age:, LADDERED + age], seen[:-age, LADDERED])


def plain_area(board, stones, suicide):
    """Benson's definition, in sets."""

    def parts(view, value):
        points = [point for point in board.points if view.get(point) == value]
        return {frozenset(board.region(view, point)[0]) for point in points}

    def beside(part):
        return {near for point in part for near in board.around(point)}

    area = dict(stones)
    for region in parts(stones, None):
        if len(border := board.region(stones, min(region))[1]) == 1:
            area |= dict.fromkeys(region, *border)
    for player in 0, 1:
        own = {point: player for point, owner in stones.items() if owner == player}
        chains, regions, count = parts(own, player), parts(own, None), None
        while count != (count := len(regions)):
            spaces = [region if suicide else region - stones.keys() for region in regions]
            dead = [c for c in chains if sum(space <= beside(c) for space in spaces) < 2]
            regions = {r for r in regions if not any(beside(r) & chain for chain in dead)}
        for region in regions:
            if len(region - beside(own)) < 2:
                area |= dict.fromkeys(region, player)
    return area


@pytest.mark.parametrize("name", ["chinese", "tromp-taylor"])
def test_stones_liberties_and_area_are_as_defined(name):
    rules, board, removed = parse(f"go size=5x4 rules={name}"), PlainGo((5, 4)), 0
    for state, _ in (each for seed in range(8) for each in wild_game(rules, seed, 60)):
        seen, stones = planes(state), rules.stones(state)
        area = plain_area(board, stones, rules.rule_set.suicide)
        removed += any(area[point] != owner for point, owner in stones.items())
        for (plane, owners), whose in product([(1, stones), (AREA, area)], (0, 1)):
            expected = {point for point, owner in owners.items() if owner == state.player ^ whose}
            assert cells(seen[plane + whose]) == expected
        for x, y in stones:
            chain = board.region(stones, (x, y))[0]
            free = {near for stone in chain for near in board.around(stone)} - stones.keys()
            assert seen[3:6, 3 - y, x].tolist() == [len(free) == count for count in (1, 2, 3)]
    assert removed > 10


def test_a_turned_game_has_the_planes_of_a_symmetry():
    rules = parse("go size=7")
    layout, twin = KataGoPlanes(rules.start()), rules.start()
    fitting = layout.symmetries()
    for state, step in random_game(rules, 0):
        seen, turned = layout.of(state).ravel(), layout.of(twin).ravel()
        x, y = state.cell_of(step)
        twin_step = twin.step_at(y, 6 - x) if step != state.pass_step else step
        action, twin_action = layout.action_of(state, step), layout.action_of(twin, twin_step)
        fitting = [
            (order, actions)
            for order, actions in fitting
            if (seen[order] == turned).all() and actions[twin_action] == action
        ]
        twin.advance(twin_step)
    assert len(fitting) == 1


@pytest.mark.parametrize("width", range(2, 26))
def test_every_size_has_planes(width):
    for height in {2, width, 27 - width}:
        rules = make_rules("go", {"size": (width, height)})
        layout, state = KataGoPlanes(rules.start()), rules.start()
        while not state.over and state.ply < 2 * state.area:
            state.advance(state.sample_step(state.ply))
            seen = layout.of(state)
        assert seen.shape == (41, height, width) and seen[0].all()
        assert seen[1:3].sum() == len(rules.stones(state))


def test_a_network_answers_as_it_does_in_katago(tmp_path):
    program, positions = katago(), []
    for name, (size, komi) in product(RULE_SETS, [("5x5", 7), ("9x6", -2.5)]):
        rules = parse(f"go size={size} rules={name} komi={komi}")
        commands = [
            f"rectangular_boardsize {rules.width} {rules.height}",
            "clear_board",
            f"kata-set-rules {write_kata_rules(rules.rule_set)}",
            f"komi {komi}",
        ]
        for state, move in wild_game(rules, len(positions), 80):
            positions.append((state, [*commands, f"play {move}"]))
            commands = []
    (path := tmp_path / "random.bin.gz").write_bytes(content := random_network())
    network, answers = KataGoNetwork(content), raw_outputs(program, path, positions, tmp_path)
    for (state, _), raw in zip(positions, answers, strict=True):
        assert (errors(network, state, raw) < [1e-4, 1e-4, 1e-3, 5e-3]).all()
