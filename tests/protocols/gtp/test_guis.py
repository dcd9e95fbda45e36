"""What GoGui and HexGui ask for, read the way that they read it."""

import re

import pytest

from engine.settings.table import GROUPS
from tests.pipes import plyout, replies, run
from tests.protocols.gtp.test_gtp import FINISHED, set_up

POINT = r"[A-Za-z]\d+"
FORMS = {
    "pspairs": rf"(?:{POINT} \S+ ?)+",
    "var": rf"(?:(?:{POINT}|pass) ?)+",
    "dboard": r"(?:\s*-?[01]\.\d\d){25}",
    "gfx": rf"(?:(?:LABEL|INFLUENCE)(?: {POINT} [-\d.]+)+\n)+TEXT .+",
    "param": r"(?:\[(?:bool|string|list(?:/[^/\s]+)+)\] \w+ \S+\n?)+",
}


def pairs(text):
    return dict(zip(text.split()[::2], text.split()[1::2], strict=True))


@pytest.mark.parametrize(("gui", "game"), [("gogui", "go"), ("gogui", "hex"), ("hexgui", "hex")])
def test_every_entry_of_the_menu_answers_in_the_form_of_its_type(gui, game):
    with plyout("--game", game, "--size", 5, "--sims", 300) as engine:
        menu = [line.split("/") for line in engine.gtp(f"{gui}-analyze_commands").split("\n")]
        engine.gtp("play b c3")
        before = engine.gtp("printsgf")
        for kind, _, command in menu:
            reply = engine.gtp(command.replace("%c", "w"))
            assert re.fullmatch(FORMS.get(kind, "(?s).*"), reply), command
            assert gui == "gogui" or kind != "gfx" or " -" not in reply
        assert engine.gtp("printsgf") == before
    assert {f"plyout-param_{name}" for name in GROUPS} < {command for _, _, command in menu}


def test_every_field_and_every_choice_of_a_dialog_can_be_sent_back():
    with plyout("--size", 5) as engine:
        for command in (f"plyout-param_{name}" for name in (*GROUPS, "general")):
            for kind, key, value in map(str.split, engine.gtp(command).split("\n")):
                for choice in [*kind.strip("[]").split("/")[1:], value]:
                    engine.gtp(f"{command} {key} {choice}")
                    assert f"] {key} {choice}" in engine.gtp(command)


def test_a_dialog_changes_the_reward_and_then_offers_its_keys():
    script = "plyout-param_reward method qb\nplyout-param_reward kq 10\nplyout-param_reward kq x"
    *_, refusal, setting, fields = replies(f"{script}\nset_reward\nplyout-param_reward")
    assert refusal.startswith("? kq must be") and setting.startswith("= qb k=10 ")
    assert "/rb+qb] method qb\n[string] kq 10\n" in fields


def test_the_swap_rule_can_be_switched_during_a_game_until_it_is_used():
    script = (
        "play b a2\nplyout-param_general swap 1\nplay w swap-pieces\nplyout-param_general swap 0"
    )
    assert [reply[0] for reply in replies(script, "--game", "hex")] == list("===?")


def test_the_maps_show_the_search_of_this_position():
    with plyout("--game", "hex", "--size", 9, "--sims", 5000, "--seed", 1) as engine:
        engine.gtp("set_preset plain")
        engine.gtp("set_selection rave")
        move, table = engine.gtp("reg_genmove b"), engine.gtp("search_moves")
        rows = [line.split() for line in table.split("\n")]
        assert pairs(engine.gtp("plyout-visits")) == {name: visits for name, visits, _ in rows}
        rate = float(pairs(engine.gtp("plyout-winrates"))[move])
        assert rate == pytest.approx(50 * (float(rows[0][2]) + 1), abs=0.51)
        assert engine.gtp("plyout-variation").split()[0] == move
        amaf = pairs(engine.gtp("plyout-amaf"))
        assert int(amaf["e5"]) > int(amaf["e1"])
        engine.gtp(f"play b {move}")
        assert move not in pairs(engine.gtp("plyout-visits"))


def test_the_maps_of_go_are_drawn_from_the_top_and_positive_for_black():
    with plyout() as engine:
        set_up(engine, FINISHED)
        owners = engine.gtp("plyout-ownership").split()
        assert [float(owner) > 0 for owner in owners] == ([True] * 3 + [False] * 4) * 7
        set_up(engine, "boardsize 5\nplay b B4")
        values = [float(value) for value in engine.gtp("plyout-influence").split()]
        assert values == [
            max(4 - abs(x - 1) - abs(y - 1), 0) / 4 for y in range(5) for x in range(5)
        ]
        set_up(engine, "boardsize 2\nplay w A1\nplay b A2")
        assert int(pairs(engine.gtp("plyout-immediate b"))["B1"]) >= 1


def test_a_safe_connection_owns_its_stones_in_hex():
    with plyout("--game", "hex", "--size", 3) as engine:
        set_up(engine, "play b b2")
        owners = pairs(engine.gtp("plyout-connections w").split("\n")[0].removeprefix("INFLUENCE"))
    assert float(owners["b2"]) == 1 and float(owners["b1"]) > float(owners["a1"])


def test_an_interrupt_ends_the_command_before_it_and_no_other():
    script = "genmove b\n\n# interrupt\nset_limit time=0 sims=30000\ngenmove w\nname\n# interrupt\n"
    flags = "--game", "hex", "--preset", "plain", "--movetime", 100_000
    move, *_, stats = replies(script + "search_stats", *flags)
    assert re.fullmatch(f"= {POINT}", move) and stats.startswith("= simulations 30000\n")


def test_live_graphics_go_where_each_gui_reads_them_and_only_when_asked():
    flags, script = ("--preset", "plain", "--movetime", 0.6), "set_search live=on\ngenmove b"
    assert "gogui-gfx" not in run("gogui-analyze_commands\ngenmove b", *flags).stderr
    gogui, hexgui = run(script, *flags), run(f"hexgui-analyze_commands\n{script}", *flags)
    assert re.match(rf"gogui-gfx:\nVAR B {POINT}.*\nINFLUENCE .+\nTEXT .+\n\n", gogui.stderr)
    assert "gogui-gfx: CLEAR" in gogui.stderr and "gfx" not in gogui.stdout
    drawing = rf"\n\ngogui-gfx:\nuct\nVAR B {POINT}.*\nINFLUENCE .+\nLABEL .+\nTEXT .+\n\n"
    assert re.search(drawing, hexgui.stdout)


def test_setup_sequences_and_several_undos_are_all_or_nothing():
    with plyout("--size", 5) as engine:
        engine.gtp("gogui-setup b A1 w E5")
        engine.gtp("gogui-setup_player w")
        start = engine.gtp("printsgf")
        assert all(part in start for part in ("AB[ae]", "AW[ea]", "PL[W]"))
        for bad in ("gogui-play_sequence w C3 b C3", "gogui-setup b B2", "gg-undo"):
            assert engine.ugi(bad, ("=", "?"))[-1].startswith("?")
            engine.until(lambda line: not line)
        assert engine.gtp("printsgf") == start
        engine.gtp("gogui-play_sequence w C3 b pass w D4")
        engine.gtp("gg-undo 2")
        assert engine.gtp("printsgf").endswith("W[cc])")


def test_under_gogui_coordinates_every_move_is_a_go_vertex():
    script = "play b J9\nplay w J9\nreg_genmove w\nsearch_moves\nplyout-variation w"
    done = run(script, "--game", "hex", "--size", 9, "--coordinates", "gogui", "--sims", 200)
    assert "? illegal move: J9 is occupied" in done.stdout
    assert not re.search(r"\b[a-iI]\d", done.stdout + done.stderr)


@pytest.mark.parametrize(
    "script", ["level 1\ngenmove b\nsearch_stats", "set_limit level=1\ngenmove b\nsearch_stats"]
)
def test_a_level_caps_the_search(script):
    stats = replies(script, "--size", 9, "--sims", 5000, "--preset", "plain")[-1]
    assert stats.startswith("= simulations 11\n")


def test_a_level_caps_ugi_too():
    assert " nodes 23 " in run("ugi\ngo movetime 60000", "--level", 2, "--preset", "plain").stdout
