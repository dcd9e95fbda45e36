"""A mistake in compiled rules ends the search with its cause, and what cannot be compiled is
refused with the user's own line."""

import textwrap

import numpy as np
import pytest

import plyout
from games.user.compiled import kernel

NEIGHBOURS = [[1], [0, 2], [1]]


@plyout.compiled
class Faulty:
    """The state starts with the number of a fault, so one compilation serves them all."""

    players, actions = 2, 3

    def __init__(self, fault):
        self.fault = fault

    def initial_state(self):
        return np.array([self.fault, 0, 0], np.int8), 0

    def strikes(self, state, fault):
        return state[0][0] == fault and state[1] == 6

    def player(self, state):
        return 2 if self.strikes(state, 1) else state[1] % 2

    def legal_moves(self, state):
        if self.strikes(state, 2):
            return range(20_000)
        if self.strikes(state, 3):
            state[0][1] += 1
        if state[0][0] == 4:
            first = int(state[0][1]) * 10**6 + state[1] * 10**4
            return range(first, first + 10_000) if state[1] < 8 else []
        return [0, 1, 2, 2] if state[1] < 8 or state[0][0] == 5 else []

    def deeper(self, depth):
        return 0 if depth < 0 else self.deeper(depth + 1) // 2

    def miscounted(self, cells, move):
        fault, shares, marks, large = cells[0], [0, 0], [False], 2**62 + move
        if fault == 23:
            shares[0] = 0.5
        if fault == 24:
            marks[0] = 2
        if fault == 25:
            return 200
        if fault == 26:
            return large + large > 0
        if fault == 27:
            return large * 4 % 3
        if fault == 28:
            return (large << 1) % 3
        if fault == 29:
            return 3 ** (40 + move) % 2
        if fault == 30:
            return int(np.uint64(large) * 2) > 0
        if fault == 31:
            return 1 << move - 3
        if fault == 32:
            return 2 ** (move - 3) > 0
        if fault == 33:
            return (np.uint64(large) if move > 3 else -1) == -1
        if fault == 34:
            return cells[np.ones(2, np.bool_)].sum()
        if fault == 35:
            return cells.reshape(3, 1)[np.ones(2, np.bool_), 0].sum()
        if fault == 36:
            return cells[[0, 3 + move]].sum()
        if fault == 38:
            free = ~move
            return large << 2 & free > 0
        if fault == 39:
            return large << 2 & ~3 > 0
        while fault == 37:
            shares[0] = sum(cells[each % 3] * each % 7 for each in range(20_000))
        return shares[0] + marks[0]

    def next_state(self, state, move):
        cells, ply = state[0].copy(), state[1]
        cells[1] = move % 100
        if self.strikes(state, 6):
            cells[3 + move] = 1
        if self.strikes(state, 7):
            cells.flat[3 + move] = 1
        if self.strikes(state, 8):
            cells[2] = NEIGHBOURS[0][1 + move]
        if self.strikes(state, 9):
            raise ValueError(f"no move {move // 3}")
        if self.strikes(state, 10):
            cells[2] = ply // (move // 3)
        if self.strikes(state, 11):
            state[0][2] = 1
        if self.strikes(state, 12):
            return cells[:2].copy(), ply + 1
        while self.strikes(state, 13):
            cells[2] ^= 1
        if self.strikes(state, 14):
            cells[2] = self.deeper(move)
        if not self.strikes(state, 15):
            later = [ply + 1]
        while self.strikes(state, 16):
            later.extend(later)
        if cells[0] > 22 and ply == 6:
            cells[2] = self.miscounted(cells, move)
        return cells, later[0] + 0.5 * self.strikes(state, 17) if cells[0] == 17 else later[0]

    def rewards(self, state):
        if state[0][0] == 18:
            return [1, -1, 0]
        return [1e31 if state[0][0] == 19 else 1.0, -1.0]

    def evaluate(self, state):
        return 2 if self.strikes(state, 20) else 0

    def planes(self, state):
        return np.array([np.inf if self.strikes(state, 21) else state[1], state[0][1]])

    def action(self, state, move):
        return move + 3 * self.strikes(state, 22)


@pytest.fixture
def unchecked(monkeypatch):
    """As if the fault were too rare for the games that are played on loading."""
    monkeypatch.setattr(kernel, "CHECKED_GAMES", 0)
    monkeypatch.setattr(kernel, "CHECKED", set())


PLACE = r" \(test_faults.py, line \d+, in next_state\)"
LINE = r" \(test_faults.py, line \d+\)"
FAULTS = {
    1: "player returned 2",
    2: "more than 16384 legal moves",
    3: "listing the moves.* changed the state",
    4: "more than 262144 different moves",
    5: "not ended after 10000 moves",
    6: f"IndexError: index [345] is out of bounds.*{PLACE}",
    7: f"IndexError: index [345] is out of bounds.*{PLACE}",
    8: f"IndexError: list index out of range{PLACE}",
    9: f"ValueError: no move 0{PLACE}",
    10: f"ZeroDivisionError.*{PLACE}",
    11: "next_state changed the state",
    12: r"next_state returns must keep the form that it starts with, \(int8\[3\], int\)",
    13: f"a loop does not end{LINE}",
    14: "deeper calls itself without end",
    15: f"UnboundLocalError.*later.*{PLACE}",
    16: "more than 256 MiB",
    17: "no number that this cannot hold",
    18: r"rewards returned \(1.0, -1.0, 0.0\)",
    19: r"rewards returned \(1e\+31, -1.0\)",
    20: "evaluate returned 2",
    21: "planes returned a value that is not finite",
    22: "action returned [345]",
    **dict.fromkeys((23, 24, 25), f"cannot hold this value; start it with 0.0.*{LINE}"),
    **dict.fromkeys((*range(26, 31), 38, 39), f"outgrows 64 bits.*np.uint64.*{LINE}"),
    31: f"count is negative{LINE}",
    32: f"negative power needs a float{LINE}",
    33: f"np.uint64 cannot be negative{LINE}",
    **dict.fromkeys((34, 35), f"mask differs in length.*{LINE}"),
    36: "IndexError: index [345] is out of bounds",
    37: f"a loop does not end{LINE}",
}


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("threads", [1, 2])
def test_a_fault_ends_the_search_with_its_cause(fault, threads, unchecked):
    player = plyout.Engine(plyout.make(Faulty(fault)), "plain")
    player.configure("parallel", threads=threads)
    if fault == 20:
        player.configure("playout", "cutoff", moves=1)
    if fault in (21, 22):
        player.configure("selection", "puct")
        player.configure("evaluator", lambda batch: (np.zeros((len(batch), 3)), [0] * len(batch)))
    with pytest.raises(plyout.InputError, match=FAULTS[fault]):
        player.search(sims=10**6)


def test_sound_rules_name_each_move_once_and_a_refused_move_changes_nothing(unchecked):
    assert plyout.make(Faulty(0)).legal_moves() == ["0", "1", "2"]
    (game := plyout.make(Faulty(11))).set_position("start 1 1 1 1 1 2")
    with pytest.raises(plyout.InputError, match="changed the state"):
        game.play("0")
    assert list(game.state[0]) == [11, 2, 0] and not game.over


RULES = """
import itertools, random
import numpy as np
import plyout

@plyout.compiled
class Game:
    players, TABLE, NAMES, HUGE = 2, np.zeros(3), {{1: 2}}, 2**64
    def initial_state(self): return {start}
    def player(self, state): return 0
    def legal_moves(self, state): return {moves}
    def rewards(self, state): return [0, 0]
    def next_state(self, state, move):
{body}
        return state + 1
"""


def made(tmp_path, body="pass", start="0", moves="[1, 2] if state < 70 else []"):
    body = textwrap.indent(body, " " * 8)
    (tmp_path / "rules.py").write_text(RULES.format(body=body, start=start, moves=moves))
    return plyout.make(f"{tmp_path}/rules.py:Game")


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("self.count = move", "must not change what they share"),
        ("self.TABLE[move] = 1", "must not change what they share"),
        ("table = self.TABLE; table[move] = 1", "must not change what they share"),
        ("state += random.randrange(2)", "stochastic = True.*plyout.CHANCE"),
        ("state += np.random.randint(2)", "stochastic = True.*plyout.CHANCE"),
        ("print(state)", "PLYOUT_INTERPRET=1"),
        ("names = self.NAMES", r"only by \[key\]"),
        ("state += self.missing", "no attribute 'missing'"),
        ("pairs = itertools.permutations(range(move))", "itertools.*write it with loops"),
        ("state += sum(k for n in range(move) if (k := n))", "write it as a loop"),
        ("ns = (n for n in range(move)); state += next(ns)", "numba has no next"),
        ("import math", "at the top of the file"),
        ("state += self.HUGE > move", "64 bits"),
        ("state += np.zeros(move).tobytez()", "has no tobytez.*write it with loops"),
        ("state += np.einsum('i', np.zeros(move))", "numba has no .*einsum"),
        ("x = (1, 2) if move else 3; state += x", "keep it to one type"),
    ],
)
def test_what_cannot_be_compiled_gets_one_line_with_what_to_write(tmp_path, line, advice):
    with pytest.raises(plyout.InputError, match=advice) as refusal:
        made(tmp_path, line)
    message = str(refusal.value).partition(": ")[2]
    assert message.startswith(f"cannot compile `{line}` (rules.py, line 14): ")
    assert "\n" not in message and len(message) < 250


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ({"start": "[0], 0", "moves": "[1]"}, r"a state.*holds a list; write np.array"),
        ({"start": "0, None", "moves": "[1]"}, "write a number, such as -1"),
        ({"moves": "['a1']"}, "a move, which is a number, or a tuple of numbers: it holds a str"),
        ({"body": "if move: return state, 1"}, "let each return give one type"),
        ({"body": "return state, 1"}, r"line 13\): what next_state returns must keep .* int, and"),
        ({"body": "state += len(f'{move:03d}')"}, r"line 13\): write it with numbers"),
        ({"moves": "[tuple(range(n)) for n in (1, 2)]"}, "pad the shorter with -1"),
        # Only the state shows it.
        (
            {"body": "a = b = tuple(range(move)); b += a; state += len(a)", "moves": "[1]"},
            r"give different states after 1 moves.*tuple\(\) makes a list",
        ),
    ],
)
def test_rules_that_do_not_fit_in_flat_memory_are_refused_on_loading(tmp_path, parts, cause):
    with pytest.raises(plyout.InputError, match=cause):
        made(tmp_path, **parts)


@plyout.compiled
class Overflowing:
    players = 1

    def initial_state(self):
        return np.zeros(1, np.int64)

    def player(self, state):
        return 0

    def list_moves(self, state, out):
        for move in range(1 + 20_000 * state[0]):
            out[move] = move
        return 1

    def play(self, state, move):
        state[0] += 1

    def rewards(self, state):
        return [0]


@pytest.mark.parametrize("interpret", ["0", "1"])
def test_too_many_moves_in_place_are_named_as_that(interpret, monkeypatch, unchecked):
    monkeypatch.setenv("PLYOUT_INTERPRET", interpret)
    with pytest.raises(plyout.InputError, match="more than 16384 legal moves"):
        plyout.Engine(plyout.make(Overflowing())).search(sims=10)
