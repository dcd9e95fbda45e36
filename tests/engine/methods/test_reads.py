import pytest

from engine.search.method_set import build_methods
from tests.boards import engine, new_game


@pytest.mark.parametrize(
    ("setting", "reads"),
    [
        ("winloss", ""),
        ("qb", "quality"),
        ("quality", "quality"),
        ("score", "quality"),
        ("rb", "length"),
        ("decay", "length"),
        ("immediate", "moves"),
        ("rb+qb", "length quality"),
        ("formula f=r*progress", ""),
        ("formula f=r*d", "length"),
        ("formula f=r*q", "quality"),
        ("formula f=zq+zd", "length quality"),
    ],
)
def test_a_reward_says_what_it_looks_at(setting, reads):
    core = engine(new_game("go", size=5), f"set_reward {setting}")
    assert build_methods(core.settings, core.record.state).reward.reads == set(reads.split())
