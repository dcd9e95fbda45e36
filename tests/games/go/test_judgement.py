from games.go.scoring import forecast
from games.go.scoring.judgement import Judgement
from tests.boards import new_game, position


def names(go, chains):
    return {go.rules.write_move(go.state, (stone,)) for chain in chains for stone in chain}


def test_stones_inside_the_other_sides_territory_are_dead():
    go = position(
        "go",
        """
        . . X O . . .
        . . X O . X .
        X X X O . . .
        . . X O O O O
        . O X O . . .
        . . X O . . .
        . . X O . . .""",
        komi=0.5,
    )
    judgement = Judgement(go.state)
    assert names(go, judgement.dead) == {"B3", "F6"}
    assert judgement.margin == 21 - 28 - 0.5
    assert not judgement.unsettled()


def test_a_seki_lives_and_its_liberties_count_for_nobody():
    go = position(
        "go",
        """
        . X X X X . O X .
        O O O O O O O X .
        X X X X X X X X X
        . . . . . . . . X
        X X X X X X X X X
        O O O O O O O O O
        . . . O . O . . .
        . . . O . O . . .
        . . . O . O . . .""",
        komi=0,
    )
    judgement = Judgement(go.state)
    assert not judgement.dead
    assert names(go, judgement.seki()) >= {"B9", "E9", "A8", "G9"}
    assert judgement.margin == (4 + 4 + 27) - (8 + 36)
    assert not judgement.unsettled()


def test_a_group_whose_eye_holds_a_killing_shape_is_dead():
    go = position(
        "go",
        """
        . X . O X . .
        O O O O X . .
        X X X X X X X
        . . . X . . .
        X X X X X X X
        O O O O O O O
        . . O . O . .""",
    )
    assert names(go, Judgement(go.state).dead) == {"A6", "B6", "C6", "D6", "D7"}


def test_an_opening_is_not_settled():
    judgement = Judgement(new_game("go", "E5", size=9).state)
    assert judgement.safe_lead_of(0) < 0 < judgement.lead_of(0)


def test_stones_stranded_in_a_wide_territory_are_dead():
    go = position(
        "go",
        """
        . . . . O O X . .
        . . . . O X X . .
        . . . . O O X . .
        O O O O O O X . .
        O X X X O X . X .
        O X . . X . X X O
        O X . X . X O O .
        X . X . X O . . .
        . . . . . . . . .""",
    )
    assert names(go, Judgement(go.state).dead) == {"F2", "G3", "H3", "J4"}


def test_the_way_to_a_position_has_no_say():
    one, other = (new_game("go", moves, size=5) for moves in ("C3 A1 D4 B4", "D4 B4 C3 A1"))
    assert Judgement(one.state).expected == Judgement(other.state).expected


GAP = """
    . . . X O . . . .
    . . . X O . . . .
    . X . X O . O . .
    . . X X O O . . .
    . . . X X O . O .
    . X . X O O . . .
    . . X X O . . O .
    . . X O O . O . .
    . . {} O . . . . ."""


def test_a_territory_with_a_gap_counts_but_is_not_finished():
    closed, gapped = (Judgement(position("go", GAP.format(mark), komi=0).state) for mark in "X.")
    assert closed.margin == closed.sealed_lead_of(0) == 35 - 46
    assert gapped.margin == 34 - 46 and not gapped.dead
    # By the letter of the rules, Black has only the 13 stones.
    assert gapped.sealed_lead_of(0) == 13 - 46
    assert len(gapped.unsettled()) == 35 - 13


def test_neutral_points_count_for_nobody_and_a_stone_among_them_stands():
    go = position(
        "go",
        """
        . . X . O . . . .
        . . X . O . O . .
        X X X O O . . . .
        . . X . X O O O O
        . . X X O O . . .
        X X X . O . . O .
        . . X . O . . . .""",
        komi=0,
    )
    judgement = Judgement(go.state)
    assert not judgement.dead
    assert judgement.margin == (13 + 10) - (14 + 21)


def test_no_stone_with_room_is_dead_on_a_board_that_is_wide_open():
    stars = " ".join(f"{x}{y} pass" for x in "DKQ" for y in (4, 10, 16))
    judgement = Judgement(new_game("go", f"{stars} O17 R14 C6 F3").state)
    assert judgement.is_wide_open and not judgement.dead
    assert judgement.margin == 11 - 2 - 7.5


def test_two_closed_borders_are_not_wide_open():
    assert not Judgement(position("go", "......XO.....\n" * 13).state).is_wide_open


def test_a_forecast_ends_when_its_moves_are_used_up():
    state = new_game("go", "D4", size=7).state
    assert forecast(state, 1000, most_moves=0) == forecast(state, 32)
    assert forecast(state, 1000, most_moves=10**6) == forecast(state, 1000)
    # A playout of this board has from 30 to 100 moves.
    capped = forecast(state, 1000, most_moves=6000)
    assert any(capped == forecast(state, playouts) for playouts in range(60, 201, 2))
