"""When `best` plays with the game's network, and when it does without."""

import shutil

import pytest

import plyout
from engine.core import Core
from games.knowledge.catalog import built_in_network
from games.registry import make_rules
from games.support.errors import InputError, SearchWarning
from protocols.common.commands import get_config
from protocols.ugi.options import options, set_option
from tests.arena.runs import arena
from tests.boards import configure, engine, new_game, think
from tests.engine.networks import linear_model, saved
from tests.pipes import replies


def hex_after(commands, size=11):
    return engine(new_game("hex", size=size), commands)


def methods_of(core):
    return get_config(core).split("\n")[2:]


@pytest.mark.parametrize(
    "commands",
    [
        "set_preset best",
        "set_reward qb k=10",
        "set_backup fap",
        "set_selection c=2",
        "set_selection gumbel",
        "set_evaluator mix=0.5",
        "set_prune prove=0",
        "set_prior learned; set_playout learned",
        "set_parallel root threads=2",
        "set_selection rave; set_preset best",
        "set_playout heavy; set_evaluator net",
        "set_evaluator net; set_playout heavy",
    ],
)
def test_the_network_stays_under_a_setting_that_it_can_serve(commands):
    core = hex_after(commands)
    assert core.settings["evaluator"].name == "net"
    assert core.settings["search"].values["expand"] == 1
    assert sum(think(core, 20).priors.values()) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(
    "commands",
    [
        "set_selection uct",
        "set_selection rave c=0.2",
        "set_selection bias=0.1",
        "set_selection schedule=equiv equiv=50",
        "set_prior none",
        "set_prior visits=3",
        "set_playout heavy+mast",
        "set_parallel leaf threads=2",
        "set_evaluator none",
        "set_evaluator none; set_selection c=0.3",
    ],
)
def test_a_setting_that_needs_playouts_does_what_it_does_on_top_of_classic(commands):
    ours = hex_after(commands)
    theirs = hex_after(f"set_preset classic; set_prune solve=0.5; {commands}")
    assert methods_of(ours) == methods_of(theirs)


@pytest.mark.parametrize("game", ["amazons", "breakthrough"])
@pytest.mark.parametrize(
    "commands",
    ["set_selection alpha=0.5", "set_playout moves=3", "set_playout heavy", "set_evaluator none"],
)
def test_a_game_with_an_evaluation_falls_back_on_it(game, commands):
    assert engine(new_game(game), "set_preset best").settings["evaluator"].name == "net"
    ours, theirs = (
        engine(new_game(game), f"set_preset {preset}; {commands}") for preset in ("best", "classic")
    )
    assert methods_of(ours) == methods_of(theirs)


def test_a_key_is_for_the_selection_in_effect():
    core = hex_after("set_selection c=2; set_selection fpu=0.5")
    assert configure(core, "set_selection").startswith("puct c=2 fpu=0.5 ")
    with pytest.raises(InputError, match="alpha"):
        configure(core, "set_selection alpha=0.1")


@pytest.mark.parametrize("commands", ["set_preset best", "set_selection c=2", "set_prior none"])
@pytest.mark.parametrize("size", [5, 11])
def test_a_config_recreates_its_settings(commands, size):
    config, core = get_config(hex_after(commands, size)), Core(make_rules("go", {}))
    configure(core, config.replace("\n", ";"))
    assert get_config(core) == config


def test_a_board_that_the_network_does_not_suit_gets_it_only_on_request():
    assert hex_after("set_preset best", "4x19").settings["evaluator"].name == "none"
    with pytest.warns(SearchWarning, match="not been shown to beat playouts"):
        core = hex_after("set_evaluator net", "4x19")
    assert core.settings["selection"].name == "puct"


def test_a_low_level_plays_as_it_does_in_classic():
    ours, theirs = (
        think(hex_after(f"set_preset {preset}; set_limit level=7"), 1000)
        for preset in ("best", "classic")
    )
    assert [each[:3] for each in ours.branches] == [each[:3] for each in theirs.branches]


def test_a_tree_of_playouts_is_not_taken_for_the_networks():
    script = "plyout-amaf\nplyout-visits\nsearch_stats"
    amaf, _, stats = replies(script, "--game", "hex", "--sims", 30)
    assert len(amaf.split()) > 100 and "reused 0\n" in stats


def test_options_sent_back_as_they_were_offered_change_nothing():
    before = get_config(core := hex_after("set_preset best"))
    for name in ("selection.schedule", "selection.bias", "prior.visits", "playout.weights"):
        set_option(core, ["name", name, "value", str(options(core)[name][1])])
    assert get_config(core) == before
    with pytest.warns(SearchWarning, match="selection rave does not go with"):
        set_option(core, ["name", "selection.schedule", "value", "equiv"])
    assert "schedule=equiv" in configure(core, "set_selection")


def test_a_match_says_when_only_one_side_has_the_network(tmp_path):
    flags = "--game", "hex", "--sims", 2, "--games", 2, "--jobs", 1, "--out", tmp_path
    done = arena("match", *flags, "set_playout heavy", "best")
    assert "playout heavy does not go with best's network, which is left out" in done.stderr
    assert "the built-in network" in (tmp_path / "games.jsonl").read_text()


@pytest.mark.parametrize(
    "commands",
    ["set_playout mast", "set_prior none", "set_evaluator none", "set_game hex size=5",
     "set_selection bias=0.1", "set_limit level=3"],
)  # fmt: skip
def test_a_key_that_was_for_puct_does_not_go_to_rave(commands):
    settings = hex_after(f"set_selection c=0.5; {commands}").settings
    selection = (settings.for_level if settings.weakened else settings)["selection"]
    assert (selection.name, selection.values["c"]) == ("rave", 0)


def test_a_key_is_there_again_when_its_method_is():
    core = hex_after("set_selection c=0.5; set_game hex size=5; set_game hex size=11")
    assert configure(core, "set_selection").startswith("puct c=0.5 ")
    configure(core, "set_selection puct")
    assert configure(core, "set_selection").startswith("puct c=1.5 ")


def test_the_python_api_warns_when_a_setting_turns_the_network_off():
    with pytest.warns(plyout.SearchWarning, match="playout mast does not go with best's network"):
        plyout.Engine(plyout.make("hex")).configure("playout", "mast")


@pytest.mark.parametrize("game", ["go", "hex", "breakthrough"])
def test_a_copy_of_the_built_in_network_gives_the_same_search(game, tmp_path):
    path = shutil.copy(built_in_network((record := new_game(game)).rules), tmp_path)
    commands = "set_preset best", f"set_evaluator net file={path}", "set_evaluator net"
    built_in, copied, named = (think(engine(record, each), 40).branches for each in commands)
    assert built_in == copied == named


@pytest.mark.parametrize("game", ["go", "hex", "tictactoe"])
def test_a_users_network_is_searched_as_a_built_in_one_is(game, tmp_path):
    record = new_game(game, size=5)
    path = saved(linear_model(record.rules)[0], tmp_path / "mine.onnx")
    settings = engine(record, f"set_preset best; set_evaluator net file={path}").settings
    assert settings["selection"].name == "puct"
    assert settings["search"].values["expand"] == 1
