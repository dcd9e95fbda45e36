"""KataGo's extensions of GTP, and the other things that GUIs made for it send."""

import json
import math

import pytest

from engine.clock import CappedFischer
from tests.pipes import plyout, replies
from tests.protocols.gtp.test_analysis import analyse
from tests.protocols.gtp.test_gtp import FINISHED, set_up

KEYS = "friendlyPassOk", "ko", "scoring", "suicide", "tax", "whiteHandicapBonus"
# As KataGo answers.
KATAGO = {
    "japanese": (False, "SIMPLE", "TERRITORY", False, "SEKI", "0"),
    "Korean": (False, "SIMPLE", "TERRITORY", False, "SEKI", "0"),
    "chinese": (True, "SIMPLE", "AREA", False, "NONE", "N"),
    "chinese-ogs": (True, "POSITIONAL", "AREA", False, "NONE", "N"),
    "chinese_kgs": (True, "POSITIONAL", "AREA", False, "NONE", "N"),
    "aga": (True, "SITUATIONAL", "AREA", False, "NONE", "N-1"),
    "bga": (True, "SITUATIONAL", "AREA", False, "NONE", "N-1"),
    "new-zealand": (True, "SITUATIONAL", "AREA", True, "NONE", "0"),
    "tromp-taylor": (False, "POSITIONAL", "AREA", True, "NONE", "0"),
    "ing": (True, "POSITIONAL", "AREA", True, "NONE", "0"),
    "koSIMPLEscoreTERRITORYtaxSEKIsui0": (False, "SIMPLE", "TERRITORY", False, "SEKI", "0"),
    '{"scoring": "TERRITORY"}': (False, "POSITIONAL", "TERRITORY", True, "SEKI", "0"),
}


def test_the_rules_read_back_as_katagos_do_and_can_be_sent_again():
    with plyout() as engine:
        for name, values in KATAGO.items():
            engine.gtp(f"kata-set-rules {name}")
            reply = engine.gtp("kata-get-rules")
            assert json.loads(reply) == dict(zip(KEYS, values, strict=True), hasButton=False), name
            engine.gtp("kata-set-rules aga")
            engine.gtp(f"kata-set-rules {reply}")
            assert engine.gtp("kata-get-rules") == reply


@pytest.mark.parametrize(
    ("command", "name", "score"),
    [
        ("kata-set-rules japanese", "japanese", "W+13.5"),
        ("kata-set-rule scoring TERRITORY", "japanese", "W+13.5"),
        ("kata-set-rule ko SIMPLE", "chinese", "W+14.5"),
        ('kata-set-rules {"suicide":false,"whiteHandicapBonus":"N"}', "chinese", "W+14.5"),
        ("kata-set-rules koPOSITIONALscoreAREAtaxNONEsui1", "tromp-taylor", "W+13.5"),
    ],
)
def test_the_rules_decide_the_score(command, name, score):
    with plyout() as engine:
        set_up(engine, FINISHED)
        engine.gtp(command)
        assert engine.gtp("final_score") == score and engine.gtp("kgs-rules") == name


def test_rules_with_no_name_are_obeyed_field_by_field():
    with plyout("--size", 9, "--preset", "classic") as engine:
        set_up(engine, "komi 0.5\nkata-set-rule whiteHandicapBonus 0\nfixed_handicap 4")
        assert engine.gtp("final_score") == "B+80.5"
        record = engine.gtp("printsgf")
        assert "RU[koPOSITIONALscoreAREAtaxNONEsui0button0whb0fpok1]" in record


def test_rules_that_would_be_miscounted_are_refused_and_change_nothing():
    bad = ["stone-scoring", "aga-button", '{"tax":"SEKI"}', '{"ko":3}', '{"colour":1}', "{", ""]
    bad += ['{"scoring":"TERRITORY","whiteHandicapBonus":"N"}', '{"ko":' + "[" * 5000, "chess"]
    script = "".join(f"kata-set-rules {text}\n" for text in bad)
    *refusals, name = replies(f"{script}kata-set-rule tax ALL\nkgs-rules", "--rules", "aga")
    assert all(reply[0] == "?" and "internal" not in reply for reply in refusals)
    assert name == "= aga"


def test_a_decimal_comma_is_read_unless_it_could_mark_thousands():
    answers = replies("komi 6,50\nget_komi\nkomi -0,5\nget_komi\nkomi 1,000")
    assert answers[1:4:2] == ["= 6.5", "= -0.5"] and answers[4].startswith("? syntax error")


def test_lizgobans_probes_succeed_and_leave_an_empty_board():
    with plyout("--size", 5) as engine:
        empty = engine.gtp("showboard")
        set_up(engine, "kata-set-rules chinese\nkomi 0.5\nset_free_handicap A1")
        assert engine.gtp("final_score") == "B+24.5"
        set_up(engine, "set_position\nclear_cache\nstop\nkomi 7.5")
        assert engine.gtp("showboard") == empty


def test_set_position_replaces_the_game_or_does_nothing():
    script = "play b C3\nset_position b A1 w B2\nprintsgf\nset_position b A1 w A2 w B1\n"
    _, _, record, *refusals, same = replies(
        f"{script}set_position b A1 w A1\nprintsgf", "--size", 3
    )
    assert all(part in record for part in ("AB[ac]", "AW[bb]", "PL[B]")) and "[ca]" not in record
    assert [reply[0] for reply in refusals] == ["?", "?"] and same == record


@pytest.mark.parametrize(
    ("clock", "generous"),
    [
        ("none", True),
        ("absolute 0.01", False),
        ("byo-yomi 0 1000.5 3", True),
        ("fischer-capped 100000 10 -1 -1", True),
        ("fischer-capped 100000 10 200000 0.01", False),
    ],
)
def test_katagos_clocks_bind_the_search(clock, generous):
    script = f"kata-list_time_settings\nkata-time_settings {clock}\ngenmove b\nsearch_stats"
    answers = replies(script, "--preset", "plain", "--sims", 1000, "--size", 25)
    assert answers[0] == "= none absolute byoyomi canadian fischer fischer-capped"
    assert answers[1] == "=" and answers[-1].startswith("= simulations 1000\n") == generous


def test_what_a_cap_takes_from_the_clock_is_not_taken_for_lag():
    clock = CappedFischer(30, 10, 35, math.inf)
    clock.report(30, 0)
    for _ in range(5):
        clock.spend(1, 0)
        assert clock.left == 35
        clock.report(35, 0)
    assert clock.observed_lag <= 0


def sections(line):
    """Each `info` or `rootInfo` part, as lists of words by key. The root's maps follow rootInfo."""
    parts = []
    for word in line.split():
        if word in ("info", "rootInfo"):
            parts.append({})
        elif word[0].islower() and word != "pass":
            values = parts[-1].setdefault(word, [])
        else:
            values.append(word)
    return parts


EVERYTHING = "rootInfo pvVisits pvEdgeVisits ownership ownershipStdev movesOwnership"
EVERYTHING += " movesOwnershipStdev"


@pytest.mark.parametrize("threads", [1, 2])
def test_the_roots_figures_are_those_of_its_moves_together(threads):
    keys = "".join(f" {key} true" for key in EVERYTHING.split())
    with plyout(
        "--size", "5x6", "--sims", 600, "--threads", threads, "--preset", "plain"
    ) as engine:
        set_up(engine, "komi 0.5\nset_search resign=0")
        line = engine.gtp(f"kata-genmove_analyze w 0 minmoves 99{keys}").split("\n")[0]
    *moves, root = sections(line)
    lists = ["pv", "pvVisits", "pvEdgeVisits", "movesOwnership", "movesOwnershipStdev"]
    assert list(moves[0])[-5:] == lists and list(root)[-2:] == ["ownership", "ownershipStdev"]
    visits = [int(move["visits"][0]) for move in moves]
    assert int(root["visits"][0]) == sum(visits) == 600

    def mean(values):
        return sum(count * value for count, value in zip(visits, values, strict=True)) / 600

    for key in ("winrate", "scoreLead"):
        expected = mean(float(move[key][0]) for move in moves)
        assert float(root[key][0]) == pytest.approx(expected, abs=0.011)
    for point in range(30):
        owners = [float(move["movesOwnership"][point]) for move in moves]
        spreads = [float(move["movesOwnershipStdev"][point]) for move in moves]
        overall = mean(owners)
        # The law of total variance.
        variance = mean(sd**2 + (x - overall) ** 2 for x, sd in zip(owners, spreads, strict=True))
        assert float(root["ownership"][point]) == pytest.approx(overall, abs=1e-3)
        assert float(root["ownershipStdev"][point]) ** 2 == pytest.approx(variance, abs=1e-3)
        # A playout gives nearly every point to one side.
        assert variance == pytest.approx(1 - overall**2, abs=0.05)
    for move in moves:
        lead = sum(map(float, move["movesOwnership"])) + 0.5
        assert lead == pytest.approx(float(move["scoreLead"][0]), abs=0.02)


def test_pv_visits_are_those_of_the_tree():
    with plyout("--size", 5, "--sims", 2000) as engine:
        best = sections(engine.gtp("kata-genmove_analyze b 0 pvVisits true").split("\n")[0])[0]
        tree = engine.gtp("search_tree nodes=10000").splitlines()[2:]
    along = [line.split()[:2] for line in tree[: len(best["pv"])]]
    assert len(along) > 3 and len(best["pvVisits"]) == len(along)
    assert [list(pair) for pair in zip(best["pv"], best["pvVisits"], strict=True)][:3] == along[:3]


def test_keys_that_are_false_add_nothing():
    with plyout("--size", 5) as engine:
        keys = "".join(f" {key} false" for key in EVERYTHING.split())
        assert list(sections(analyse(engine, f"kata-analyze 1{keys}"))[-1])[-1] == "pv"


@pytest.mark.parametrize("line", ["", " \r", "# a comment"])
def test_even_a_blank_line_ends_an_analysis(line):
    with plyout("--size", 9) as engine:
        engine.ugi("kata-analyze 1", "info")
        engine.send(line)
        for _ in range(3000):
            if not engine.until(lambda line: True)[0]:
                break
        else:
            pytest.fail("it goes on")
        assert engine.gtp("name") == "Plyout"


@pytest.mark.parametrize("name", ["new-zealand", "chinese-ogs", "chinese-kgs", "tromp-taylor"])
def test_the_words_of_a_name_may_be_parted_in_any_way(name):
    spellings = (name.replace("-", between) for between in ("-", "", "_", " "))
    script = "".join(f"kgs-rules aga\nkata-set-rules {s}\nkata-get-rules\n" for s in spellings)
    found = replies(script)
    assert found[1::3] == ["="] * 4 and len(set(found[2::3])) == 1
