"""Rule sets, handicaps, clocks and the ends of games, as servers drive them."""

import pytest

from protocols.records.writer import dump_record
from tests import outside
from tests.boards import position
from tests.pipes import Process, plyout, replies
from tests.protocols.gtp.test_gtp import FINISHED, play_to_two_passes, set_up

# At the top, a black group with no eye is in seki with two white ones that have an eye each.
SEKI = """
    . O . X X X . O .
    O O O X X X O O O
    X X X O O O X X X
    . . X O . O X . .
    . . X O . O X . .
    X X X O O O X X X
    . . X O . O X . .
    . . X O . O X . .
    . . X O . O X . ."""

# With no network, even an unfinished board is counted.
COUNTING = "--preset", "classic"


@pytest.mark.parametrize(
    ("rules", "score", "dead"),
    [
        ("chinese", "W+14.5", 2),  # 21 points to 28
        ("japanese", "W+13.5", 2),  # 12 and a prisoner, to 18 and a prisoner
        ("tromp-taylor", "W+13.5", 0),  # 10 stones and 4 points, to 11 stones and 9 points
    ],
)
def test_each_rule_set_counts_in_its_own_way(rules, score, dead):
    with plyout("--rules", rules) as engine:
        set_up(engine, FINISHED)
        assert engine.gtp("final_score") == score
        assert len(engine.gtp("final_status_list dead").split()) == dead


@pytest.mark.parametrize(("rules", "score"), [("chinese", "B+17"), ("japanese", "B+15")])
def test_the_eyes_of_a_seki_count_as_area_but_not_as_territory(tmp_path, rules, score):
    (path := tmp_path / "seki.sgf").write_bytes(dump_record(position("go", SEKI, komi=0)))
    script = f"loadsgf {path}\nkgs-rules {rules}\nfinal_status_list seki\nfinal_score"
    *_, seki, result = replies(script)
    assert len(seki.split()) == 1 + 14 and result == f"= {score}"


@pytest.mark.parametrize(("rules", "points"), [("chinese", 4), ("aga", 3), ("new_zealand", 0)])
@pytest.mark.parametrize(
    "handicap", ["fixed_handicap 4", "set_free_handicap C3 C7 G3 F6", "play b C3,C7,G3,F6"]
)
def test_white_is_paid_for_the_handicap_however_it_arrives(handicap, rules, points):
    with plyout(*COUNTING, "--size", 9) as engine:
        set_up(engine, f"kgs-rules {rules}\nkomi 0.5\n{handicap}")
        engine.gtp("play w pass")
        assert engine.gtp("final_score") == f"B+{81 - 0.5 - points}"


@pytest.mark.parametrize(("stones", "score"), [("C3,G7", "B+78.5"), ("C3,C4", "B+80.5")])
def test_with_no_rules_named_only_the_star_points_make_a_run_of_moves_a_handicap(stones, score):
    with plyout(*COUNTING, "--size", 9) as engine:
        set_up(engine, f"komi 0.5\nplay b {stones}")
        assert engine.gtp("final_score") == score


@pytest.mark.parametrize("stones", ["D4,Q16,Q4", "D16,Q4", "D4,D16,Q4", "D4,Q16,D16,Q4,K4,K16"])
@pytest.mark.parametrize("command", ["play b", "set_free_handicap"])
def test_a_handicap_may_leave_any_of_the_star_points_empty(command, stones):
    with plyout(*COUNTING) as engine:
        listed = stones if command == "play b" else stones.replace(",", " ")
        set_up(engine, f"komi 0.5\n{command} {listed}")
        assert engine.gtp("final_score") == f"B+{360.5 - len(stones.split(','))}"


@pytest.mark.parametrize(
    ("script", "score"),
    [
        ("set_free_handicap D1 D2 D3 D4 D5 D6 D7\nplay w E1,E2,E3,E4,E5,E6,E7", "B+6.5"),
        ("set_free_handicap D1 D2 D3 D4 D5 D6\nplay b D7", "B+48.5"),
    ],
)
def test_a_position_that_is_sent_as_a_free_handicap_is_none(script, score):
    with plyout(*COUNTING, "--size", 7, "--rules", "chinese") as engine:
        set_up(engine, f"komi 0.5\n{script}")
        assert engine.gtp("final_score") == score and "HA[" not in engine.gtp("printsgf")


@pytest.mark.parametrize(
    ("start", "score"), [("fixed_handicap 2", "W+2.5"), ("set_free_handicap C3 G7", "W+0.5")]
)
def test_a_run_of_white_moves_does_not_undo_a_handicap_that_was_asked_for(start, score):
    with plyout(*COUNTING, "--size", 9) as engine:
        set_up(engine, "kata-set-rule friendlyPassOk false")
        set_up(engine, f"{start}\nplay w C7,G3\nkomi 0.5")
        assert engine.gtp("final_score") == score


@pytest.mark.parametrize(("flags", "score"), [((), "B+48.5"), (("--rules", "chinese"), "B+45.5")])
def test_a_wall_is_a_handicap_only_where_the_rules_have_been_named(flags, score):
    script = "komi 0.5\nset_free_handicap D3 D4 D5\nplay w pass\nfinal_score"
    assert replies(script, *COUNTING, "--size", 7, *flags)[-1] == f"= {score}"


def test_white_does_not_resign_to_a_handicap_that_was_played():
    with plyout("--size", 9, "--sims", 500, "--seed", 1) as engine:
        set_up(engine, "play b C3,C5,C7,E3,E5,E7,G3,G5,G7,D4,F6")
        assert engine.gtp("genmove w") not in ("resign", "pass")


@pytest.mark.parametrize(("rules", "accepted"), [("chinese", "?"), ("tromp-taylor", "=")])
def test_suicide_is_accepted_where_the_rules_allow_it(rules, accepted):
    script = "gogui-setup w A2 w B2 w C1 b A1\nplay b B1\nall_legal_moves w"
    _, reply, legal = replies(script, "--size", 3, "--rules", rules)
    assert reply[0] == accepted and ("A1" in legal) == (accepted == "=")


@pytest.mark.parametrize("preset", ["plain", "best"])
@pytest.mark.parametrize(
    ("rules", "command"), [("chinese", "kgs-genmove_cleanup"), ("cgos", "genmove")]
)
def test_dead_stones_are_captured_before_a_pass_where_all_count_as_alive(rules, command, preset):
    with plyout("--sims", 1000, "--seed", 1, "--preset", preset, "--rules", rules) as engine:
        set_up(engine, FINISHED + "\nkomi -3.5")
        moves = []
        while "pass" not in moves:
            engine.gtp("play b pass")
            moves.append(engine.gtp(f"{command} w"))
        assert set(moves) <= {"E6", "G6", "F5", "F7", "pass"}
        engine.gtp("kgs-rules tromp-taylor")
        assert engine.gtp("final_score").startswith("W+")
        assert rules == "cgos" or "F6" not in engine.gtp("final_status_list alive")


def test_a_narrow_lead_in_territory_is_not_spent_on_needless_moves():
    with plyout("--sims", 1000, "--seed", 1, "--rules", "japanese") as engine:
        set_up(engine, FINISHED + "\nkomi -5.5")
        assert engine.gtp("final_score") == "W+0.5"
        engine.gtp("play b pass")
        assert engine.gtp("genmove w") == "pass"


def test_a_japanese_game_against_gnu_go_ends_on_the_same_score():
    command = [word for word in outside.gnugo_command() if word != "--chinese-rules"]
    flags = "--sims", 3000, "--seed", 2, "--rules", "japanese"
    with plyout(*flags) as ours, Process([*command, "--level", 1]) as gnugo:
        play_to_two_passes(ours, gnugo, komi=0.5)
        assert ours.gtp("final_score") == gnugo.gtp("final_score")


@pytest.mark.parametrize(
    ("clock", "generous"),
    [
        ("none", True),
        ("absolute 0.01", False),
        ("byoyomi 0 1000 3\ntime_left b 1000 3", True),
        ("byoyomi 1000000 0.01 3\ntime_left b 0 0", False),
        ("canadian 0 1000 5", True),
        ("canadian 0 1000 5\ntime_left b 0 5", False),
        ("fischer 1000 1000", True),
        ("fischer 0.01 1000", False),
    ],
)
def test_the_kgs_clocks_bind_the_search(clock, generous):
    script = f"kgs-time_settings {clock}\ngenmove b\nsearch_stats"
    answers = replies(script, "--preset", "plain", "--sims", 1000, "--size", 25)
    assert all(answer[0] == "=" for answer in answers)
    assert answers[-1].startswith("= simulations 1000\n") == generous


@pytest.mark.parametrize("clock", ["absolute 1000", "absolute 0.01"])
def test_the_opponents_pass_is_returned_on_any_clock(clock):
    with plyout("--sims", 300) as engine:
        set_up(engine, f"{FINISHED}\nkgs-time_settings {clock}\nplay b pass")
        assert engine.gtp("genmove w") == "pass"
