import json
import math
import random
import zlib
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, special

from arena.training.patterns import fitting, policy_gradient
from arena.training.patterns.examples import Game
from arena.training.patterns.vocabulary import LEAST_PLAYS, Vocabulary
from games.knowledge import weights
from games.knowledge.features import HASH_BITS, SLOT_BITS, FeatureGroup, nested
from games.registry import make_rules
from games.support.errors import InputError
from protocols.records.writer import dump_record
from tests.arena.runs import arena
from tests.boards import chosen, configure, engine, new_game, with_weights
from tests.pipes import replies


def test_the_fit_is_the_optimum_that_scipy_finds():
    rng, truth = np.random.default_rng(1), np.array([1.0, -1, 0, 0.5, -0.5, 2])
    examples, starts = [], np.array([0, 3])
    for _ in range(6000):
        rows = rng.integers(0, 3, (5, 2))
        played = rng.choice(5, p=special.softmax(truth[rows + starts].sum(axis=1)))
        examples.append(np.roll(rows, -played, axis=0).astype(np.int32))

    def loss(w):
        ratings = w[np.array(examples) + starts].sum(axis=2)
        return -special.log_softmax(ratings, axis=1)[:, 0].sum() + fitting.DECAY * w @ w / 2

    fit = fitting.Fit(Vocabulary([FeatureGroup("a", 3), FeatureGroup("b", 3)]), len(examples))
    for batch in fitting.batches(examples * 6):
        fit.learn(batch, is_new=False)
    assert loss(fit.weights[1:]) == pytest.approx(
        optimize.minimize(loss, np.zeros(6)).fun, rel=2e-3
    )


def test_a_large_pattern_is_kept_once_it_recurs_and_the_first_keeps_a_shared_slot():
    vocabulary, first, rare = Vocabulary(nested("a", [[(0, 1)]], 4, [])), 2**HASH_BITS - 1, 7
    second = first - 2**SLOT_BITS
    for played in [first] * LEAST_PLAYS + [second] * LEAST_PLAYS + [rare] * (LEAST_PLAYS - 1):
        vocabulary.notice(np.array([[played]], np.int32))
    assert vocabulary.numbers_of(np.array([[first], [second], [rare]])).ravel().tolist() == [
        1,
        2,
        0,
    ]
    stored, left = vocabulary.pack(np.array([0, 1.5, 2], np.float32))
    assert stored == bytes(2 * 2**SLOT_BITS - 2) + bytes([63, 24]) and left.tolist() == [0, 1.5, 0]


def test_the_figures_of_a_worked_example():
    examples = [np.array([[0], [0], [1]], np.int32), np.array([[1], [0]], np.int32)]
    figures = fitting.evaluate(examples, Vocabulary([FeatureGroup("a", 2)]), np.log([1, 2.0, 1.0]))
    learned = 0.25, 1, -(math.log(2 / 5) + math.log(1 / 3)) / 2
    uniform = (1 / 3 + 1 / 2) / 2, 1, math.log(3 * 2) / 2
    assert list(figures.values()) == pytest.approx([2, *learned, *uniform], abs=1e-4)


@pytest.mark.parametrize(
    ("game", "turn"),
    [
        ("go", lambda x, y: (y, 8 - x)),
        ("go", lambda x, y: (8 - x, y)),
        ("hex", lambda x, y: (8 - x, 8 - y)),
        ("hex", lambda x, y: (y, x)),
    ],
)
def test_the_built_in_weights_rate_a_turned_position_alike(game, turn):
    """Transposing a Hex board exchanges the colours too, and in Go that makes no difference."""
    rules = make_rules(game, {"size": 9})
    model, states = with_weights(rules.knowledge.prior, rules), [rules.start(), rules.start()]
    states[1].set_turn(int(turn(0, 1) == (1, 0)))
    cells = random.Random(1).sample([(x, y) for x in range(9) for y in range(9)], 81)
    ratings = []
    for state, view in zip(states, (cells, [turn(*cell) for cell in cells]), strict=True):
        steps = [state.step_at(*cell) for cell in view]
        for step in steps[:15]:
            state.advance(step)
        ratings.append(model.ratings(state, steps[15:]))
    assert ratings[0] == ratings[1] and len(set(ratings[0])) > 10


def test_what_is_learned_from_a_folder_of_records_steers_the_search(tmp_path):
    """The records' player always takes its own edge, which no search would."""
    rng = random.Random(1)
    for index in range(30):
        black = rng.sample([f"{column}1" for column in "abcdefg"], 3)
        white = rng.sample([f"a{row}" for row in range(2, 7)], 3)
        game = new_game("hex", " ".join(map(" ".join, zip(black, white, strict=True))), size=7)
        (tmp_path / f"{index}.SGF").write_bytes(dump_record(game))
    (tmp_path / "bad.sgf").write_text("(;B[")
    path = tmp_path / "My Weights.bin"
    done = arena("train", "--game", "hex", tmp_path, "--weights", path, "--practice", 100)
    figures = dict(line.split(": ") for line in done.stdout.splitlines())
    assert float(figures["held-out top 5"]) > 3 * float(figures["uniform top 5"])
    assert "bad.sgf" in done.stderr and int(figures["held-out positions"]) == 3 * 6
    setting = done.stderr.rpartition("Use them with:")[2].strip()
    script = f"{setting}\ngenmove b\nset_prior"
    move, again = replies(script, "--game", "hex", "--sims", 1)[-2:]
    assert move[3:] in ("1", "11") and again.endswith(f'weights="{path}"')


def test_policy_gradient_makes_the_playouts_beat_those_that_have_had_none():
    game = new_game("hex", "a2 c3", size=5)
    learned, figures = policy_gradient.train(
        game.rules.knowledge.playout_policy(), [Game(game, 0)], 100_000, 1
    )
    assert figures == {"playouts practised": 100_000}
    players, wins = (
        [game.rules.knowledge.playout_policy(), game.rules.knowledge.playout_policy()],
        0,
    )
    players[0].use(learned)
    players[1].use(bytes(len(learned)))
    rng = random.Random(1)
    for index in range(400):
        state = game.rules.start()
        while not state.over:
            state.advance(players[state.player ^ index % 2].sample_step(state, rng.getrandbits(64)))
        wins += state.result().winner == index % 2
    assert wins > 240


@pytest.mark.parametrize("only", ["priors", "playouts"])
def test_the_part_that_is_not_learned_stays_as_built_in(tmp_path, only):
    flags = "--size", 4, "--sims", 20, "--games", 4, "--practice", 100, "--out", tmp_path
    arena("train", "--game", "hex", "--only", only, *flags)
    models = make_rules("hex", {}).knowledge.models
    paths = str(tmp_path / "weights.bin"), weights.built_in("hex")
    ours, built_in = (weights.load(path, "hex", models) for path in paths)
    assert [ours[model] == built_in[model] for model in models] == [
        only == "playouts",
        only == "priors",
    ]


def test_self_play_resumes_and_gives_the_same_weights(tmp_path):
    flags = "train", "--game", "go", "--size", 5, "--sims", 20, "--games", 4, "--out", tmp_path
    assert "held-out accuracy" in arena(*flags).stdout
    first = (tmp_path / "weights.bin").read_bytes()
    arena(*flags)
    assert (tmp_path / "weights.bin").read_bytes() == first


def test_a_file_of_version_1_opens_after_groups_are_added():
    header = {"format": "plyout-weights", "version": 1, "game": "go", "groups": {"b": 2, "a": 1}}
    content = json.dumps(header).encode() + b"\n" + zlib.compress(b"\x01\x02\x03")
    groups = FeatureGroup("a", 1), FeatureGroup("new", 2), FeatureGroup("b", 2)
    assert weights.decode(content, "go", [groups]) == {groups: b"\x03\0\0\x01\x02"}


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda content: content[:-5], "not a whole file"),
        (lambda content: b"hello", "not a whole file"),
        (lambda content: content.replace(b'"version": 1', b'"version": 2'), "format version '2'"),
        (lambda content: content.replace(b'"hex"', b'"go"'), "it is for 'go'"),
        (lambda content: content.replace(b'"star"', b'"moon"'), "no features like its 'moon'"),
    ],
)
@pytest.mark.parametrize("command", ["set_prior", "set_playout"])
def test_a_bad_file_is_refused_and_the_settings_stay(tmp_path, command, damage, cause):
    (tmp_path / "bad.bin").write_bytes(damage(Path(weights.built_in("hex")).read_bytes()))
    core = engine(new_game("hex"), "set_preset best")
    with pytest.raises(InputError, match=cause):
        configure(core, f"{command} weights={tmp_path}/bad.bin")
    assert configure(core, command).endswith("weights=builtin") and chosen(core, 5)
