from protocols.records import loader
from protocols.records.files import games_in
from tests.boards import new_game


def loaded(text, game="go", before=None, **keys):
    """As `loadsgf` loads it in a game; with none, as `review` does."""
    content = text.encode() if isinstance(text, str) else text
    return loader.load(content, new_game(game).rules if game else None, before, **keys)


def read_transcript(content):
    """The first game."""
    return games_in(content)[0].read()


def moves_of(record):
    return " ".join(
        f"{'BW'[player]}:{record.rules.write_move(record.start, move)}"
        for player, move in record.turns
    )


def says(found, words):
    return any(words in note for note in found.notes)
