"""The coverage-guided fuzzer that `make fuzz` runs. An input's first two bytes pick its target."""

import os
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["games", "engine", "protocols"]):
    from games.knowledge import weights
    from games.registry import GAMES, make_or_load_rules
    from games.support.errors import InputError
    from protocols.common.commands import SETTERS, get_config, run_setting
    from protocols.gtp.frontend import DIALECTS, Gtp
    from protocols.io.channel import name_in
    from protocols.records.files import games_in, write_transcript
    from protocols.records.loader import load
    from protocols.records.writer import dump_record
    from protocols.ugi.commands import HANDLERS

from games.knowledge.features import FeatureGroup
from plyout.play.game import Game
from plyout.play.views import record_view
from tests import fuzzing
from tests.boards import fen
from tests.play.dice_games import CLAIMS, PIG, SLIPPERY
from tests.protocols.records.test_servers import GIB, NGF, OLD_NGF

PLAYED = *GAMES, PIG, CLAIMS, SLIPPERY
# The heavy playouts of these two take seconds.
SLOW = "shogi", "crazyhouse"
SEEDS = [("checkers", text) for text in fuzzing.CHECKERS_FENS]
SEEDS += [
    (f"openspiel:{k}", text) for k, text in fuzzing.OPENSPIEL_POSITIONS.items() if k not in SLOW
]
POSED = *PLAYED, *(game for game, _ in SEEDS)
MODEL = FeatureGroup("a", 2), FeatureGroup("b", 3)
RECORDS = [
    "(;FF[4]CA[gbk]GM[1]SZ[5]KM[375]HA[2]RU[NZ]AB[aa:ba]AE[ba]PL[W]C[\\]];W[cc](;B[dd];W[])(;B[ee]))",
    "> (;GM[11]SZ[3:3]AP[benzene];B[c1];W[swap-pieces];B[b2];AW[a1];W[resign])",
    "(;EV[hex.1]SZ[3]SO[littlegolem];W[ca];B[swap];W[bb])",
    "(;SZ[5:7]KO[黒6目半]RU[scoreAREAsui1]AP[foxwq]HA[2];B[A1];B[bb];W[cc];AE[bb]PL[W];W[bb])",
    "(;CA[sjis]C[表];B[aa]C[評](;W[bb])(;W[cc]))".encode("shift_jis"),
    GIB,
    NGF,
    OLD_NGF,
    "https://hexworld.org/board/#5c1,b2:sc3:p,d4:rw",
    "(;GM[1]SZ[5]RU[scoreAREAmaxmoves0];B[bb]LB[aa:x]TR[aa:bb](;W[cc])(;W[swap]))(;GM[1];B[aa])",
    "(;GM[18]AB[aa]AW[jj]AA[cc:dd];B[aaabac];W[j1-j2/j3])",
    '[FEN "W:W18,K30:B14,K3"]\n[Result "1-0"]\n1... 18x9! $7 {[%TR c3] a} 2. 3-7 (3-8 30-25) *',
    "1. 11-15 22-18 (22-17 (24-20)) 2. 15x22 % forced\n25x18 1-0\n1. c3-d4 *",
    """{"format": "plyout-game", "version": 2, "game": "cannon", "moves": ["b1"], "own": 1,
    "properties": {"1": {"TR": ["a1"]}}, "variations": {"0": ["c1", {"moves": ["d1"]}]}}""",
]
FORMULAS = [
    ("reward", "r + sign(r) * 0.25 * squash(10 * zq)"),
    ("reward", "max(-q, zd, 1e-2) ** 2 if r >= .5 else abs(tanh(exp(r) / log(sqrt(d + 1)))) != 1"),
    ("backup", "2 ** max(0, 5 + floor(log2(progress)))"),
    ("selection", "mean + variance * log(parent_visits) / visits + amaf / (1 + amaf_visits)"),
    ("selection", "prior * moves - parent_mean if depth < progress else mean"),
]
METHODS_SCRIPT = """set_backup power p=2.5\nset_playout nst+heavy n=4 least=1\nset_prior own
set_selection formula unvisited=formula f=prior-visits\nset_search graph=on"""
GTP_SCRIPT = """7 boardsize 4\nkgs-rules japanese\nkgs-time_settings byoyomi 1 1 3
time_left b 1 2
gogui-setup b a1 w b2\ngogui-play_sequence b c2 w a3\nkata-genmove_analyze b 1 ownership true
lz-analyze w 1 avoid w a2,pass 1\nplyout-param_reward method qb\nplyout-amaf\ngg-undo 2
kata-set-rules {"ko":"SIMPLE","suicide":false}\nkata-set-rule scoring territory\nkata-get-rules
kata-time_settings fischer-capped 1 1 2 -1\nset_position b a1 w b2\nkomi 6,5
kata-genmove_analyze w 1 rootInfo true pvVisits true movesOwnership true ownershipStdev true
final_score"""
UGI_SCRIPT = """setoption name reward value rb\nposition fen {}\ngo nodes 9 p1time 50 p1inc 1
genmove\nquery moves\nundo\nset_playout lgr+mast eps=0.2\nposition startpos moves a1\nd"""
DICE_SCRIPT = """set_search horizon=3 widening=0.5 memorize=on ponder=on\ngenmove\nquery turn
genmove\ngenmove\nsearch_tree\nquery scores\nplay ~7\nposition startpos moves roll 1\ngo\nd"""


def pick(choices, byte):
    return list(choices)[byte % len(choices)]


def lines_of(content):
    return content.decode(errors="surrogateescape").split("\n")[:20]


def gtp(choice, content):
    engine = Gtp(fuzzing.small_engine(pick(DIALECTS, choice)), fuzzing.Recorder())
    for line in lines_of(content):
        # A path could reach outside the scratch folder.
        if "sgf" not in line.lower() or not set("/~") & set(line):
            fuzzing.check_gtp(engine, line)


def ugi(choice, content):
    core = fuzzing.small_engine(pick(PLAYED, choice))
    for line in lines_of(content):
        asks_for_long_work = name_in(line) == "perft" or sum(map(str.isdigit, line)) > 4
        if name_in(line) not in ("go", "perft") or not asks_for_long_work:
            fuzzing.check_ugi(core, line)


def settings(choice, content):
    """Whatever is accepted, `get_config` recreates."""
    core, twin = (fuzzing.small_engine(pick(PLAYED, choice)) for _ in range(2))
    for line in lines_of(content):
        before = core.settings, core.record
        try:
            run_setting(core, line)
        except InputError:
            assert (core.settings, core.record) == before
    for line in get_config(core).split("\n"):
        run_setting(twin, line)
    assert get_config(twin) == get_config(core)
    fuzzing.check_ugi(core, "go")


def formula(choice, content):
    fuzzing.check_formula(
        content.decode(errors="surrogateescape"), pick([*fuzzing.FORMULA_NAMES], choice)
    )


def position(choice, content):
    fuzzing.check_position(make_or_load_rules(pick(POSED, choice), {}), lines_of(content)[0])


def record(choice, content):
    try:
        loaded = load(content, None, choice or None).record
    except InputError:
        return
    again = load(dump_record(loaded, {"RU": "NZ"}), None).record
    assert again.turns == loaded.turns
    assert again.rules.options.get("komi") == loaded.rules.options.get("komi")
    assert fen(again).split()[0] == fen(loaded).split()[0]


def tree(choice, content):
    """Whatever opens is saved, opens again, and can be walked."""
    try:
        transcript = pick(games_in(content), choice).read()
    except InputError:
        return
    again = games_in(write_transcript(transcript))[0].read()
    assert again.record.turns == transcript.record.turns
    assert len([*again.root.subtree()]) == len([*transcript.root.subtree()])
    game = Game(transcript)
    for number in range(len(game.line) + 1):
        game.show(number)
        record_view(game)
        with suppress(InputError):
            game.switch(1)


def weights_file(choice, content):
    with suppress(InputError):
        assert len(weights.decode(content, "go", [MODEL])[MODEL]) == 5


TARGETS = gtp, ugi, settings, position, record, weights_file, formula, tree
# The first three are slow, so FUZZ_ONLY="position record" tries far more inputs of those.
CHOSEN = os.environ.get("FUZZ_ONLY", "").split() or [target.__name__ for target in TARGETS]


def run_one(data):
    if len(data) >= 2 and pick(TARGETS, data[0]).__name__ in CHOSEN:
        pick(TARGETS, data[0])(data[1], data[2:])


def seeds():
    for choice, game in enumerate(DIALECTS):
        commands = Gtp(fuzzing.small_engine(game), fuzzing.Recorder()).handlers()
        yield from ((gtp, choice, text) for text in (GTP_SCRIPT, *(f"{c} b" for c in commands)))
    for choice, game in enumerate(PLAYED):
        core, rules = fuzzing.small_engine(game), make_or_load_rules(game, {})
        yield ugi, choice, UGI_SCRIPT.format(fen(core.record))
        yield ugi, choice, "\n".join([*HANDLERS][choice::10] + [*SETTERS][choice::10])
        yield ugi, choice, DICE_SCRIPT
        yield settings, choice, get_config(core)
        yield settings, choice, METHODS_SCRIPT
        yield position, choice, rules.write_position(state := rules.start())
        for _, step in state.playout(1)[0][:-4]:
            state.advance(step)
        yield position, choice, rules.write_position(state)
    yield from ((position, POSED.index(game), text) for game, text in SEEDS)
    yield from ((target, 0, text) for text in RECORDS for target in (record, tree))
    for group, text in FORMULAS:
        yield formula, [*fuzzing.FORMULA_NAMES].index(group), text
        yield settings, 1, f'set_{group} formula f="{text}"'
    yield weights_file, 0, weights.encode("go", {MODEL: b"12345"}, {})


def main():
    corpus = Path("corpus").absolute()
    corpus.mkdir(exist_ok=True)
    for number, (target, choice, text) in enumerate(seeds()):
        (corpus / f"seed-{number}").write_bytes(
            bytes([TARGETS.index(target), choice])
            + (text.encode() if isinstance(text, str) else text)
        )
    arguments = [*sys.argv, f"-artifact_prefix={Path.cwd()}/", str(corpus)]
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        atheris.Setup(arguments, run_one)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
