import re
from contextlib import chdir

from tests.arena.runs import report
from tests.pages import blocks_of, run_shell

PAGE = "docs/tutorial-game.md"


def test_the_tutorial_goes_from_rules_to_the_board_and_a_survey(tmp_path):
    (rules,), (search, play, survey) = blocks_of(PAGE, "python"), blocks_of(PAGE, "sh")
    assert len([line for line in rules.splitlines() if line]) <= 32
    (tmp_path / "clobber.py").write_text(rules)
    with chdir(tmp_path):
        assert re.search(r"^bestmove \(\(\d,\d\),\(\d,\d\)\)", run_shell(search), re.M)
        shown = run_shell(f"printf 'a1-a2\\nquit\\n' | {play.strip()} --terminal --level 1")
        # Whatever the reply, a1 is left empty.
        before, after, *_ = (row.split() for row in re.findall(r"^ 1 (.*) 1$", shown, re.M))
        assert before[0] == "X" and after[0] not in "XO"
        run_shell(survey.replace("4|5|6", "1|5").replace("--games 200", "--games 4 --sims 32"))
    # On one column, xoxo, the first player wins by taking in the middle.
    narrow, _ = report(tmp_path / "runs/clobber")["variants"]
    assert narrow["first_player"]["value"] == 1 and narrow["draws"]["value"] == 0
    assert "<img" in (tmp_path / "runs/clobber/report.html").read_text()
