import shutil
from dataclasses import replace
from functools import cache

import pytest
from matplotlib.figure import Figure

from arena.reports import canvas, plots
from arena.reports.canvas import Lettering
from arena.reports.curves import scale_for
from arena.reports.page import pages
from tests.arena.reports.records import PAIRING, game, run_of
from tests.arena.runs import arena
from tests.released.surface import STORED


def axes_of_sweep(folder, template, wins):
    """Each label's player wins so many of four games."""
    pairings = [replace(PAIRING, label=label, group=template) for label in wins]
    games = [
        game(index, (index + (index >= won)) % 2, number=number)
        for number, won in enumerate(wins.values())
        for index in range(4)
    ]
    _, draw = plots.layout(run_of(folder, games, *pairings, kind="sweep"), Lettering())
    draw(figure := Figure())
    return figure.axes[0]


@pytest.mark.parametrize(
    ("numbers", "scale"),
    [
        ([1, 2, 3, 4], "linear"),
        ([1, 10, 20, 30], "linear"),
        ([-1, 1, 10, 100], "linear"),
        ([5], "linear"),
        ([0.5, 1, 2, 5, 10], "log"),
        ([0, 10, 100, 1000], "symlog"),
    ],
)
def test_the_axis_is_logarithmic_where_that_spreads_the_values(numbers, scale):
    assert scale_for(numbers) == scale


def test_a_sweep_of_numbers_is_a_curve_in_their_order(tmp_path):
    axes = axes_of_sweep(tmp_path, "set_reward qb k={10|1|100}", {"10": 3, "1": 1, "100": 2})
    assert axes.lines[0].get_xydata().tolist() == [[1, 25], [10, 75], [100, 50]]
    assert (axes.get_xscale(), axes.get_xlabel()) == ("log", "qb k")


def test_a_sweep_of_two_lists_is_a_heat_map(tmp_path):
    wins = {"10, on": 0, "10, off": 1, "2, on": 3, "2, off": 4}
    axes = axes_of_sweep(tmp_path, "a={10|2} b={on|off}", wins)
    assert axes.images[0].get_array().tolist() == [[75, 100], [0, 25]]
    assert [label.get_text() for label in axes.get_yticklabels()] == ["2", "10"]
    assert (axes.get_ylabel(), axes.get_xlabel()) == ("a", "b")


def test_names_that_no_font_has_are_numbered_with_a_key(tmp_path, monkeypatch):
    monkeypatch.setattr(canvas, "FONTS", ("DejaVu Sans",))
    monkeypatch.setattr(canvas, "glyphs", cache(canvas.glyphs.__wrapped__))
    lettering = Lettering()
    assert list(map(lettering.fit, ["围棋", "Zoë 二", "Zoë"])) == ["[1]", "[2] Zoë", "Zoë"]
    run = run_of(tmp_path, [game(0, 0)], replace(PAIRING, names=["围棋", "b"]), kind="tournament")
    assert "<td>[1]</td><td>围棋</td>" in pages(run, plots.plot(run))["report.html"].decode()


def test_a_font_that_has_the_glyphs_is_used(monkeypatch):
    # Matplotlib brings STIXGeneral too, which has this letter, as DejaVu Sans has not.
    def seen(*fonts):
        monkeypatch.setattr(canvas, "FONTS", ("DejaVu Sans", *fonts))
        monkeypatch.setattr(canvas, "glyphs", cache(glyphs))
        return Lettering().fit("の"), canvas.image_of((1, 1), lambda figure: figure.suptitle("の"))

    glyphs = canvas.glyphs.__wrapped__
    (number, box), (letter, drawn) = seen(), seen("No Such Font", "STIXGeneral")
    assert (number, letter) == ("[1]", "の") and box != drawn


def test_long_names_stay_short_and_apart():
    names = [f"{'set_preset plain; ' * 9}k={k}{' c=1' * 20}" for k in (1, 2)]
    lettering = Lettering()
    first, second = map(lettering.fit, names)
    assert first != second and len(first) < 75 and list(lettering.key.values()) == names


def test_a_plot_has_the_format_of_its_files_ending(tmp_path):
    folder = shutil.copytree(STORED / "sweep", tmp_path / "sweep")
    for name, mark in (("a.svg", b"<svg"), ("a.PDF", b"%PDF")):
        arena("report", folder, "--csv", "--plot", tmp_path / name)
        assert mark in (tmp_path / name).read_bytes()[:300]
    assert ".svg or .pdf" in arena("report", folder, "--plot", "a.doc", status=2).stderr
