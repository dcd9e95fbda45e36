"""What must hold for any input, shared by the seeded property tests and the fuzzer."""

import math
import re

from engine.methods.formula.definition import read_formula
from engine.methods.formula.parser import OUTCOME_NAMES, SELECTION_NAMES
from games.support.errors import InputError
from protocols.io.channel import Channel
from protocols.ugi.frontend import Ugi
from tests.boards import engine, fen, new_game

SMALL = {"sims": 20, "time": 0.05, "memory": 4}
FORMULA_NAMES = {"reward": OUTCOME_NAMES, "backup": OUTCOME_NAMES, "selection": SELECTION_NAMES}
# Seeds for the position readers that no `write_position` of a start leads to.
CHECKERS_FENS = "W:W18,K30:B14,K3", '[FEN "B:W21-32:BK1-4, 05, c3:H0:F1."]'
OPENSPIEL_POSITIONS = {
    "antichess": "k6k/1P6/8/8/8/8/6p1/R7 b - - 0 9",
    "catch": '{"ball_col":0,"ball_row":5,"paddle_col":3}',
    "chess": "r3k2r/1P6/8/3pP3/8/8/8/R3K2R w KQkq d6 0 20",
    "chess(chess960=true)": "1rk3r1/pppp4/8/8/8/8/PPPP4/1RK3R1 b GBgb - 3 9",
    "clobber(rows=3,columns=3)": "1oxo.xo.ox",
    "connect_four(rows=2,columns=4)": '{"board":[["x","o","x","."],[".",".",".","."]],'
    '"current_player":"o","is_terminal":false,"winner":""}',
    "crazyhouse": "4k2r/5ppp/8/8/2E5/8/PPP5/R3K3[NPbq] b Qk - 0 30",
    "dots_and_boxes": "110100100100",
    "gomoku(size=4,connect=3)": "Wb..w.b..........",
    "shogi": "ln2k4/2+R3g2/pp7/9/9/9/7PP/9/4K2NL w G2Pbs 41",
    "tic_tac_toe": '{"board":["x",".",".",".","o",".",".",".","x"],"current_player":"o"}',
}


class Recorder(Channel):
    def __init__(self):
        super().__init__(quiet=True)
        self.interactive, self.sent = False, []

    def send(self, text):
        self.sent.append(text)

    def draw(self, text):
        pass


def small_engine(game):
    return engine(
        new_game(game, **({"size": 3} if game in ("go", "hex") else {})),
        "set_preset best; set_limit sims=20",
    )


def keep_small(core):
    if not SMALL.items() <= core.settings["limit"].values.items():
        core.change("limit", None, SMALL)
    if core.settings["parallel"].values["threads"] > 3:
        core.change("parallel", None, {"threads": 3})


def snapshot(core):
    return fen(core.record), list(core.record.turns), core.settings


def check_gtp(gtp, line):
    """One well-formed reply at most, and a refusal changes nothing."""
    keep_small(gtp.core)
    gtp.channel.sent.clear()
    before, answered = snapshot(gtp.core), gtp.answer(line)
    output = "".join(text + "\n" for text in gtp.channel.sent if not text.startswith("gogui-gfx:"))
    assert bool(output) == answered and "internal error:" not in output.replace(line, "")
    assert not answered or re.fullmatch(r"[=?]\d*( .*)?\n(.+\n)*\n", output), output
    assert output.startswith("=") or snapshot(gtp.core) == before


def check_ugi(core, line):
    keep_small(core)
    before, channel = snapshot(core), Recorder()
    Ugi(core, channel).serve([line])
    core.stop_pondering()
    for reply in channel.sent:
        assert "\n" not in reply and not reply.startswith("info string error: internal error")
    if any(reply.startswith("info string error:") for reply in channel.sent):
        assert snapshot(core) == before


def check_position(rules, text):
    """A position that is accepted reads back as itself, and can be played out."""
    try:
        state = rules.read_position(text.split())
    except InputError:
        return
    written = rules.write_position(state)
    assert rules.write_position(rules.read_position(written.split())) == written
    assert state.over or len(state.legal_steps()) in range(1, state.max_choices + 1)
    if not state.over:
        state.probe(1)
        assert all(state.playout(1, heavy)[0] for heavy in (False, True))


def check_formula(text, group):
    """A formula that is accepted reads back as itself, and a search with it fails or is finite."""
    names = FORMULA_NAMES[group]
    try:
        formula = read_formula(text, names)
    except InputError:
        return
    assert read_formula(str(formula), names) == formula
    core = small_engine("hex")
    core.change("search", None, {"solver": False})
    core.change(group, "formula", {"f": formula})
    keep_small(core)
    try:
        report = core.think(core.record.state, core.settings.budget())
    except InputError as error:
        assert re.search("must be a (finite )?number", str(error))
    else:
        assert all(math.isfinite(branch.total) for branch in report.branches)
