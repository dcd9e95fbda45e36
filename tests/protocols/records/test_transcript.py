import json

import pytest

from games.support.errors import InputError
from protocols.records.files import write_transcript
from protocols.records.transcript import Outcome, read_result
from tests.protocols.records.loading import read_transcript

# Version 1, as it is stored. It must always open.
STORED = {
    "format": "plyout-game",
    "version": 1,
    "game": "tictactoe",
    "options": {"size": "4x3", "line": "3"},
    "start": "4/4/x3 o",
    "moves": ["b2", "b1"],
    "players": ["Zoë", ""],
    "outcome": {"winner": 0, "by": "resignation"},
    "comments": {"2": "Two in a row"},
}


def read(**changes):
    return read_transcript(json.dumps(STORED | changes).encode())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_stored_record_opens_and_is_written_again(encoding):
    transcript = read_transcript(json.dumps(STORED, ensure_ascii=False).encode(encoding))
    record = transcript.record
    assert record.rules.write_position(record.state) == "4/1o2/xx2 o"
    assert json.loads(write_transcript(transcript)) == STORED | {"version": 2}


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"format": "other"}, "not a game"),
        ({"version": 3}, "format version 3, and this Plyout reads 2"),
        ({"game": None}, "it has no `game`"),
        ({"game": "chess"}, "unknown game 'chess'"),
        ({"game": "openspiel:chess"}, "only --game can load"),
        ({"options": {"size": "99"}}, "size must be"),
        ({"start": "4/4 x"}, "start: the position has 2 rows"),
        ({"moves": "b2 b1"}, "`moves` must be a list"),
        ({"moves": ["b2", 7]}, "`moves` must hold only text"),
        ({"moves": ["b2", "b2"]}, "move 2: illegal move: 'b2': b2 is occupied"),
        ({"outcome": {"winner": 2}}, "the winner must be"),
        ({"outcome": {"by": "time"}}, "has no `winner`"),
        ({"comments": {"3": "late"}}, "a comment's move must be"),
    ],
)
def test_a_faulty_record_is_refused_with_the_reason(changes, reason):
    with pytest.raises(InputError, match=reason):
        read(**changes)


def test_a_record_that_is_not_json_names_the_place():
    with pytest.raises(InputError, match="line 3, column"):
        read_transcript(json.dumps(STORED, indent=1).encode()[:35])
    with pytest.raises(InputError, match="line 1, column 1"):
        read_transcript(f"Our game:\n{json.dumps(STORED)}".encode())


def test_a_record_in_a_legacy_code_page_is_refused_with_the_cause():
    text = json.dumps(STORED | {"players": ["Zoë", "Ann"]}, ensure_ascii=False)
    with pytest.raises(InputError, match="is not UTF-8"):
        read_transcript(text.encode("cp1252"))


def test_a_field_that_means_nothing_is_noted():
    assert read(player=["Zoë"]).notes == ["'player': no such field"]


@pytest.mark.parametrize(
    ("text", "outcome"),
    [
        ("B+R", Outcome(0, "resignation")),
        ("w+Time", Outcome(1, "time")),
        ("W+6.50", Outcome(1, "6.5 points")),
        ("B+", Outcome(0)),
        ("Draw", Outcome(None)),
        ("Void", None),
    ],
)
def test_a_result_of_sgf_is_read_and_written(text, outcome):
    assert read_result(text) == outcome
    assert outcome is None or read_result(outcome.as_sgf()) == outcome
