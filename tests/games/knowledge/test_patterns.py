"""Patterns and routes, against plain references. Files of weights depend on them."""

import heapq
import random
from array import array

import pytest

from games.knowledge.features import SLOT_BITS
from tests.boards import new_game, with_weights

WORD = 2**64 - 1
HEX_WAYS = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)]
HEX_BRIDGES = [(1, 1), (-1, 2), (-2, 1), (-1, -1), (1, -2), (2, -1)]


def random_game(name, size, seed):
    game = new_game(name, size=size)
    line = game.state.playout(seed)[0]
    line = line[: random.Random(seed).randrange(1, min(len(line), 35))]
    for _, step in line:
        game.state.advance(step)
    return game, game.state.cell_of(line[-1][1])


def features_of(model, state, step):
    row = array("i", model.features(state, [step]))
    return dict(zip(model.groups, row, strict=True))


def split_mix(bits):
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 & WORD
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB & WORD
    return bits ^ bits >> 31


def plain_feature(group, content_at):
    if not group.is_hashed:
        return int("".join(str(content_at(*cell)) for cell in group.cells), group.radix)

    def key(content, x, y):
        return split_mix(1 + content + 32 * (36 * (y + 4) + x + 4)) >> 38

    least = min(
        sum(key(content_at(x, y), a * x + b * y, c * x + d * y) for x, y in group.cells)
        for a, b, c, d in group.symmetries
    )
    return least * 0x9E3779B1 % 2**32 >> 8


def go_view(game, step):
    stones, (at_x, at_y) = game.rules.stones(game.state), game.state.cell_of(step)

    def content_at(x, y):
        cell = at_x + x, at_y + y
        if min(cell) < 0 or cell[0] >= game.rules.width or cell[1] >= game.rules.height:
            return 3
        return 1 + (stones[cell] != game.state.player) if cell in stones else 0

    return content_at


def hex_view(game, step):
    """White sees the board transposed."""
    stones, player = game.rules.stones(game.state), game.state.player
    turn = -1 if player else 1
    at_x, at_y = game.state.cell_of(step)[::turn]
    width, height = (game.rules.width, game.rules.height)[::turn]

    def content_at(x, y):
        x, y = at_x + x, at_y + y
        if not (0 <= x < width and 0 <= y < height):
            return 1 if 0 <= x < width else 2
        cell = (x, y)[::turn]
        return 1 + (stones[cell] != player) if cell in stones else 0

    return content_at


@pytest.mark.parametrize(
    ("name", "size", "view"),
    [
        ("go", 9, go_view),
        ("go", (6, 11), go_view),
        ("go", (11, 6), go_view),
        ("hex", (8, 6), hex_view),
    ],
)
def test_patterns_of_stones_have_the_features_that_the_format_says(name, size, view):
    checked = set()
    for seed in range(6):
        game, _ = random_game(name, size, seed)
        model = game.rules.knowledge.prior()
        for step in set(game.state.legal_steps()) - {game.state.pass_step}:
            for group, feature in features_of(model, game.state, step).items():
                if 0 < group.radix <= 4 and "last" not in group.name:
                    assert feature == plain_feature(group, view(game, step)), group.name
                    checked.add(group.is_hashed)
    assert checked == {True, False}


@pytest.mark.parametrize("name", ["go", "hex"])
def test_a_rating_is_the_sum_of_the_weights_that_are_stored_for_its_features(name):
    game, _ = random_game(name, 9, 1)
    model, rng, steps = game.rules.knowledge.prior(), random.Random(1), game.state.legal_steps()
    tables = {group: array("b", bytes(group.size)) for group in model.groups}
    rows, weights = [features_of(model, game.state, step) for step in steps], {}
    for group, feature in (each for row in rng.sample(rows, 20) for each in row.items()):
        weight = weights[group, feature] = rng.randrange(-127, 128)
        if group.is_hashed:
            tag, slot = divmod(feature, 2**SLOT_BITS)
            tables[group][2 * slot : 2 * slot + 2] = array("b", [tag, weight])
        else:
            tables[group][feature] = weight
    model.use(b"".join(table.tobytes() for table in tables.values()))
    sums = [sum(weights.get(each, 0) for each in row.items()) / 16 for row in rows]
    assert model.ratings(game.state, steps) == sums


def pattern_codes(game, step):
    content_at = hex_view(game, step)
    return [
        sum(content_at(*cell) << 2 * digit for digit, cell in enumerate(cells))
        for cells in (HEX_WAYS, HEX_BRIDGES)
    ]


@pytest.mark.parametrize("size", [(2, 3), (7, 5), (11, 11)])
def test_the_hex_playout_keeps_the_patterns_that_a_look_at_the_board_finds(size):
    replies = 0
    for seed in range(8):
        game, last = random_game("hex", size, seed)
        state, policy = game.state, with_weights(game.rules.knowledge.playout_policy, game.rules)
        pattern = [(y, x) if state.player else (x, y) for x, y in HEX_WAYS + HEX_BRIDGES]
        around_last = pattern_codes(game, state.step_at(*last))
        for step in state.legal_steps():
            found, (x, y) = features_of(policy, state, step), state.cell_of(step)
            way = [*pattern, (x - last[0], y - last[1])].index((x - last[0], y - last[1]))
            own = [4096 * way + code for code in pattern_codes(game, step)]
            lasts = [13 * code * (way < 12) + way for code in around_last]
            assert list(found.values())[:4] == own + lasts
            replies += way < 12
    assert replies > 5


def plain_detours(game, player):
    """By Dijkstra's algorithm, from each edge in turn."""
    stones, size = game.rules.stones(game.state), game.rules.width
    cells = [(x, y) for x in range(size) for y in range(size)]
    costs = {c: 0 if c in stones else 3 for c in cells if stones.get(c, player) == player}
    totals = [{}, {}]
    for edge, total in zip((0, size - 1), totals, strict=True):
        heap = sorted((cost, cell) for cell, cost in costs.items() if cell[1 - player] == edge)
        while heap:
            so_far, (x, y) = heapq.heappop(heap)
            if (x, y) in total:
                continue
            total[x, y] = so_far
            for (a, b), (c, d) in zip(HEX_WAYS, HEX_WAYS[1:] + HEX_WAYS[:1], strict=True):
                ways = [((x + a, y + b), 0)]
                if costs.get((x + a, y + b)) and costs.get((x + c, y + d)):
                    ways.append(((x + a + c, y + b + d), 1))
                for cell, toll in ways:
                    if cell in costs:
                        heapq.heappush(heap, (so_far + toll + costs[cell], cell))
    through = {c: sum(t.get(c, 999) for t in totals) for c in cells if c not in stones}
    return {c: min((cost - min(through.values()) + 1) // 2, 5) for c, cost in through.items()}


def test_detours_in_hex_are_those_of_the_cheapest_routes():
    for seed in range(12):
        game, _ = random_game("hex", 8, seed)
        model, player = game.rules.knowledge.prior(), game.state.player
        own, enemy = plain_detours(game, player), plain_detours(game, 1 - player)
        for step in game.state.legal_steps():
            feature = features_of(model, game.state, step)[model.groups[-1]]
            cell = game.state.cell_of(step)
            assert divmod((feature - 1) % 36, 6) == (own[cell], enemy[cell])
