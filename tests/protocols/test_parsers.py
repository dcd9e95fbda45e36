"""Whatever arrives, both front ends give a well-formed answer, and a refusal changes nothing."""

import re

from hypothesis import given, settings
from hypothesis import strategies as st

from engine.table import GROUPS
from games.registry import GAMES
from protocols.channel import Channel
from protocols.commands import get_config
from protocols.gtp.frontend import DIALECTS, Gtp
from protocols.ugi.commands import HANDLERS
from protocols.ugi.frontend import Ugi
from tests.boards import engine, fen, new_game

METHODS = [method for group in GROUPS.values() for method in group.methods]
KEYS = [key.name for owner in (*METHODS, *GROUPS.values()) for key in owner.keys]
VALUES = st.sampled_from(["0", "1", "2", "3", "-1", "0.5", "1e99", "nan", "on", "off", "auto", ""])
WORDS = st.one_of(
    st.sampled_from(["b", "w", "a1", "B2", "c3", "pass", "swap-pieces", "go", "hex", "dead"]),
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


class Recorder(Channel):
    def __init__(self):
        super().__init__(quiet=True)
        self.sent = []

    def send(self, text):
        self.sent.append(text)


def small_engine(game):
    return engine(
        new_game(game, **({"size": 3} if game in ("go", "hex") else {})),
        "set_preset best; set_limit sims=20",
    )


def snapshot(core):
    return fen(core.record), list(core.record.turns), get_config(core)


GTP_COMMANDS = [*Gtp(small_engine("go"), Recorder()).handlers(), *["play b", "play w"] * 5, "7", ""]


@settings(max_examples=300)
@given(GTP_GAMES, scripts(GTP_COMMANDS))
def test_gtp(game, script):
    core = small_engine(game)
    gtp = Gtp(core, Recorder())
    for line in script:
        core.change("limit", None, {"sims": 20})
        before, reply = snapshot(core), gtp.answer(line)
        if reply is not None:
            assert re.match(r"[=?]\d* ", reply) and "\n\n" not in reply + "\n"
            assert "internal error" not in reply
        assert (reply or "?")[0] == "=" or snapshot(core) == before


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
        core.change("limit", None, {"sims": 20})
        before, channel = snapshot(core), Recorder()
        Ugi(core, channel).serve([line])
        core.stop_pondering()
        for reply in channel.sent:
            assert "\n" not in reply and "internal error" not in reply
        if any(reply.startswith("info string error:") for reply in channel.sent):
            assert snapshot(core) == before
