import pytest

from tests.boards import engine, new_game
from tests.engine.reference import audit, uct


def score(reward, q, length):
    on_unit_scale = {1: 0.3 + 0.7 * q, 0: 0.3, -1: 0.3 * (1 - q)}[reward]
    return 2 * on_unit_scale - 1


@pytest.mark.parametrize(
    ("setting", "formula"),
    [
        ("quality", lambda reward, q, length: reward * q),
        ("score gamma=0.3", score),
        ("decay gamma=0.95", lambda reward, q, length: reward * 0.95**length),
    ],
)
def test_rewards_follow_the_formula(setting, formula):
    def shape(trace, start, progress):
        return [formula(r, trace.result.quality, len(trace.line)) for r in trace.result.rewards]

    game = new_game("go", "C3 D4", size=6, komi=2)
    core = engine(game, f"set_preset plain; set_selection uct c=1; set_reward {setting}")
    assert {trace.result.winner for trace in audit(core, 300, uct(1), shape)} == {0, 1, None}


def test_quality_can_be_the_lead_in_pieces():
    def shape(trace, start, progress):
        end = start.copy()
        for _, step in trace.line:
            end.advance(step)
        rows = record.rules.write_position(end).split()[0]
        lead = (rows.count("x") - rows.count("o")) / 16
        return [lead, -lead]

    record = new_game("breakthrough")
    core = engine(record, "set_preset plain; set_selection uct c=1; set_reward quality even=0.5")
    traces = audit(core, 300, uct(1), shape)
    assert any(trace.rewards[trace.result.winner] < 0 for trace in traces)
