"""Formulas in the players of sweeps, tunes and studies."""

from arena.experiments.template import blanks, differences, settings_in
from tests.arena.runs import PLAIN, QUICK_HEX, arena, games_in, report

FORMULA = f"{PLAIN}; set_reward formula f="
SMALL = (*QUICK_HEX, "--jobs", 1)


def test_a_comma_between_brackets_parts_no_choices():
    assert blanks("{min(r, q)|r, max(r, 0),q} {1,2}") == [
        ["min(r, q)", "r", "max(r, 0)", "q"],
        ["1", "2"],
    ]


def test_a_formulas_blanks_and_numbers_have_names_of_their_own():
    assert settings_in(FORMULA + '"r + {1|2} * (q == {0|1})" warmup={0|1}') == [
        "formula f, blank 1",
        "formula f, blank 2",
        "formula warmup",
    ]
    players = [f'{FORMULA}"r-1 + {a} * (q == {b})"' for a, b in (("-0.5", "1"), ("2", "1e-05"))]
    assert differences(players) == [
        {"reward f, number 2": "-0.5", "reward f, number 3": "1"},
        {"reward f, number 2": "2", "reward f, number 3": "1e-05"},
    ]


def test_a_sweep_of_whole_terms_and_of_a_number(tmp_path):
    template = FORMULA + '"{max(r, -1)|r * (d >= 0)} * {1|-1}"'
    arena("sweep", *SMALL, "--games", 20, "--out", tmp_path, template, PLAIN)
    scores = {cell["label"]: cell["score"] for cell in report(tmp_path)["pairings"]}
    for term in ("max(r, -1)", "r * (d >= 0)"):
        assert scores[f"{term}, -1"] < 0.15 < scores[f"{term}, 1"]
    assert "data:image/png;base64," in (tmp_path / "report.html").read_text()


def test_a_tuned_formula_plays_from_its_config_file(tmp_path):
    flags = *SMALL, "--games", 2, "--trials", 3, "--confirm", 2, "--out", tmp_path / "tune"
    config = arena("tune", *flags, FORMULA + "'r + {-0.5..0.5} * squash(zq)'", PLAIN).stdout
    (line,) = (line for line in config.splitlines() if line.startswith("set_reward"))
    assert line.endswith(' * squash(zq)" warmup=0.05')
    (tmp_path / "a.cfg").write_text(config)
    arena("match", *SMALL, "--games", 2, "--out", tmp_path / "m", f"@{tmp_path}/a.cfg", PLAIN)
    assert any(line in settings for settings in games_in(tmp_path / "m")[0]["settings"])


def test_a_study_takes_a_formula(tmp_path):
    (tmp_path / "a.toml").write_text(f"""
        version = 1
        [[experiment]]
        game = "hex size=5"
        sims = 200
        games = 10
        opponent = "plain"
        cells = [{{ player = '{FORMULA}"0 - r"' }}]""")
    arena("study", tmp_path / "a.toml", "--jobs", 1, "--out", tmp_path / "run")
    assert report(tmp_path / "run")["pairings"][0]["score"] == 0


def test_a_formula_that_fails_stops_the_match_and_scores_no_game(tmp_path):
    error = arena("match", *SMALL, "--out", tmp_path, FORMULA + "log(r)", PLAIN, status=2).stderr
    assert "the reward log(r) gave nan for r=-1" in error
    assert not (tmp_path / "games.jsonl").exists() or not games_in(tmp_path)
