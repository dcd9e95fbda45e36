from hypothesis import given
from hypothesis import strategies as st

from tests.boards import fen, moves_in, new_game

GAMES = st.sampled_from([("go", {"size": 3}), ("go", {"size": 5}), ("hex", {"size": 4, "swap": 1})])


def snapshot(record):
    return fen(record), moves_in(record), record.rules.draw(record.state)


@given(GAMES, st.lists(st.integers(-5, 30), min_size=20, max_size=120))
def test_undo_restores_the_position_its_legal_moves_and_its_captures(game, choices):
    record = new_game(game[0], **game[1])
    earlier = []
    for choice in choices:
        moves = moves_in(record)
        if earlier and (choice < 0 or not moves):
            record.undo()
            assert snapshot(record) == earlier.pop()
        else:
            earlier.append(snapshot(record))
            record.play(moves[choice % len(moves)])
        assert record.rules.write_position(record.rules.read_position(fen(record).split())) == fen(
            record
        )
