"""A formula's spaces and signs pass whole through each way of giving a setting."""

import pytest

from games.support.errors import InputError
from protocols.common.commands import get_config, join_setting, load_config, split_setting
from protocols.ugi.options import declarations, set_option
from tests.boards import configure, engine, new_game
from tests.pipes import replies, run

FORMULA = "r + 1e+0 * (q == 1) if d >= 2 else max(r, -q)"
SHOWN = f'formula f="{FORMULA}" warmup=0.05'


@pytest.fixture
def core():
    return engine(new_game("hex", size=5), "set_reward formula")


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        (f'formula f="{FORMULA}"', SHOWN),
        (f"FORMULA F = '{FORMULA.upper()}'", SHOWN),
        ('f=" r  *  q " warmup = 0', 'formula f="r * q" warmup=0'),
        ("f = r + (q==1) warmup=1", "formula f=r+(q==1) warmup=1"),
        ("formula", "formula f=r warmup=0.05"),
    ],
)
def test_a_formula_is_shown_as_typed_and_a_config_file_brings_it_back(core, typed, shown, tmp_path):
    assert configure(core, f"set_reward {typed}; set_reward") == shown
    (tmp_path / "a.cfg").write_text(get_config(core).replace("\n", ' # it\'s "mine"\n'))
    other = engine(new_game("go"))
    load_config(other, str(tmp_path / "a.cfg"))
    assert other.settings["reward"] == core.settings["reward"]


@pytest.mark.parametrize(
    "name", ["a + b.bin", "a = b", "Al's", "'a'", "'a", "a+", "a=", "it's 'x'"]
)
def test_a_files_name_reads_back_whole(name):
    values = {"weights": name, "other": name}
    assert split_setting(join_setting("learned", values).split()) == ("learned", values)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("f=r * q", "a value with spaces goes in quotes"),
        ('f="r * q', "the quote after 'f' is not closed"),
        ('f="r + + * q"', r"f: bad formula at character 7, '\* q'"),
        ('f=""', "at its end"),
        ("formula+qb", "alternatives"),
    ],
)
def test_a_refused_formula_changes_nothing(core, typed, message):
    before = core.settings
    with pytest.raises(InputError, match=message):
        configure(core, f"set_reward {typed}")
    assert core.settings is before


@pytest.mark.parametrize("form", ["{}", '"{}"', "'{}'"])
def test_a_ugi_option_takes_the_rest_of_the_line(core, form):
    set_option(core, f"name reward.f value {form.format(FORMULA)}".split())
    assert configure(core, "set_reward") == SHOWN
    assert f"option name reward.f type string default {FORMULA}" in declarations(core)


def test_gtp_takes_one_from_a_dialog_and_outlives_one_that_fails():
    script = f"""set_preset plain\nset_reward formula f="log(r)"\ngenmove b
        plyout-param_reward f {FORMULA}\nset_reward\nplyout-param_reward\ngenmove b\n"""
    *_, failed, _, shown, dialog, move = replies(script, "--game", "hex", "--size", 5, "--sims", 50)
    assert failed.startswith("? the reward log(r) gave nan for r=-1")
    assert shown == f"= {SHOWN}" and f"[string] f {FORMULA}\n" in dialog and move.startswith("= ")


def test_ugi_outlives_a_formula_that_fails():
    script = "set_reward formula f=1/0\ngo nodes 9\nsetoption name f value r / 2\ngo nodes 9\n"
    error, none, *_, move = run(script, "--protocol", "ugi").stdout.splitlines()
    assert error.startswith("info string error: the reward 1/0 gave inf")
    assert none == "bestmove none" != move and move.startswith("bestmove")
