"""Whatever arrives, both front ends give a well-formed answer, and a refusal changes nothing."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.settings.table import GROUPS
from games.registry import GAMES, make_rules
from protocols.gtp.frontend import DIALECTS, Gtp
from protocols.ugi.commands import HANDLERS
from tests.engine.formulas import random_formula
from tests.fuzzing import (
    CHECKERS_FENS,
    FORMULA_NAMES,
    Recorder,
    check_formula,
    check_gtp,
    check_position,
    check_ugi,
    small_engine,
)

METHODS = [method for group in GROUPS.values() for method in group.methods]
KEYS = [key.name for owner in (*METHODS, *GROUPS.values()) for key in owner.keys]
VALUES = st.sampled_from(["0", "1", "2", "3", "-1", "0.5", "1e99", "nan", "on", "off", "auto", ""])
WORDS = st.one_of(
    st.sampled_from(["b", "w", "a1", "B2", "c3", "pass", "swap-pieces", "go", "hex", "dead"]),
    st.sampled_from(["japanese", "cgos", "byoyomi", "fischer", "avoid", "ownership", "method"]),
    st.sampled_from(["startpos", "fen", "moves", "3/x2/3", "x", "name", "value", "nodes", "#"]),
    st.sampled_from([method.name for method in METHODS]),
    st.builds("{}={}".format, st.sampled_from([*KEYS, "size", "komi", "swap"]), VALUES),
    VALUES,
    st.text(max_size=6).filter(lambda text: "\n" not in text),
)
GTP_GAMES = st.sampled_from(list(DIALECTS))


def scripts(commands):
    line = st.tuples(st.sampled_from(commands), st.lists(WORDS, max_size=3))
    return st.lists(line.map(lambda parts: " ".join([parts[0], *parts[1]])), max_size=30)


KNOWN = {name for table in Gtp(small_engine("go"), Recorder()).tables.values() for name in table}
GTP_COMMANDS = [*sorted(KNOWN - {"printsgf"}), *["play b", "play w"] * 9, "7", ""]


@settings(max_examples=300)
@given(GTP_GAMES, scripts(GTP_COMMANDS))
def test_gtp(game, script):
    core = small_engine(game)
    gtp = Gtp(core, Recorder())
    for line in script:
        check_gtp(gtp, line)


@settings(max_examples=300)
@given(
    st.sampled_from(list(GAMES)),
    scripts(
        [
            *HANDLERS,
            *["position startpos moves", "position fen", "go", "perft", "genmove", "stop"] * 2,
        ]
    ),
)
def test_ugi(game, script):
    core = small_engine(game)
    for line in script:
        if line.startswith("perft") and (core.record.state.max_choices > 10 or len(line) > 7):
            continue
        check_ugi(core, line)


@pytest.mark.parametrize(
    ("game", "seed"), [*((game, "") for game in GAMES), *(("checkers", f) for f in CHECKERS_FENS)]
)
@given(
    st.lists(
        st.tuples(st.integers(0, 200), st.integers(0, 2), st.text("xoXOtua./19 -:,K", max_size=2))
    )
)
def test_positions(game, seed, edits):
    rules = make_rules(game, {"size": 4} if game in ("go", "hex") else {})
    text = seed or rules.write_position(rules.start())
    for at, length, patch in edits[:3]:
        text = text[: at % len(text)] + patch + text[at % len(text) + length :] or "x"
    check_position(rules, text)


@settings(max_examples=300)
@given(st.randoms(), st.integers(0, 200), st.integers(0, 2), st.text("rq0e.,()*/-=< É", max_size=2))
def test_formulas(rng, at, length, patch):
    group = rng.choice([*FORMULA_NAMES])
    text = random_formula(rng, FORMULA_NAMES[group])
    check_formula(text[: at % len(text)] + patch + text[at % len(text) + length :], group)
