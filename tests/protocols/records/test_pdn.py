"""PDN, with pydraughts as the other program."""

from random import Random

import pytest
from draughts import Board
from draughts.PDN import PDNReader, PDNWriter

from games.base.record import Record, legal_moves
from games.support.errors import InputError
from protocols.records.files import games_in, transcript_of, write_transcript
from protocols.records.transcript import Outcome
from tests.boards import new_game
from tests.protocols.records.loading import read_transcript

TAGS = '[Event "club night"]\n[Black "first"]\n[White "second"]\n[Result "0-1"]\n'


def moves_in(text):
    return [node.move for node in read_transcript(text.encode()).root.main_line()[1:]]


def pieces_of(fen):
    return [sorted(side[1:].split(",")) for side in sorted(fen.split(":")[1:3])]


@pytest.mark.parametrize("seed", range(3))
def test_pydraughts_game_is_read_to_the_same_position(seed, tmp_path):
    board, rng = Board("english"), Random(seed)
    while len(board.move_stack) < 50 and not board.is_over():
        board.push(rng.choice(board.legal_moves()))
    PDNWriter(str(tmp_path / "game.pdn"), board=board)
    record = read_transcript((tmp_path / "game.pdn").read_bytes()).record
    assert len(record.turns) == len(board.move_stack)
    assert pieces_of(record.rules.write_fen(record.state)) == pieces_of(board.fen)


@pytest.mark.parametrize("seed", range(3))
def test_pydraughts_reads_our_tags_and_main_line_past_comments_and_variations(seed):
    record, rng, moves = new_game("checkers"), Random(seed), []
    while len(moves) < 60 and not record.state.over:
        moves.append(rng.choice(legal_moves(record.rules, record.state)))
        record.play(moves[-1])
    transcript = transcript_of(record)
    transcript.names, transcript.outcome = ["first", "second"], Outcome(1, "resignation")
    transcript.root.main_line()[4].put("C", "a comment")
    transcript.notation.child_for(
        record.start, transcript.root, record.rules.read_move(record.start, "12-16")
    )
    (game,) = PDNReader(pdn_text=write_transcript(transcript).decode()).games
    assert (game.moves, game.variant) == (moves, "english")
    assert [game.tags[name] for name in ("Black", "White", "Result")] == ["first", "second", "0-1"]


def test_a_record_is_written_back_with_all_that_it_had():
    text = (
        f'{TAGS}[Own "a \\"b\\""]\n[GameType "21"]\n\n{{Before}} 1. 11-15! 22-18 '
        "(1... 22-17 $14 2. 8-11 (2. 9-13??)) (1... 24-20?) 2. 15x22\n"
        "{[%TR c3] [%clk 0:01:00] forced} 25x18 *\n"
    )
    transcript = read_transcript(text.encode())
    assert (transcript.names, transcript.outcome) == (["first", "second"], Outcome(1))
    assert write_transcript(transcript).decode().split() == text.split()
    assert [node.move for node in transcript.root.children[0].children] == [
        "22-18",
        "22-17",
        "24-20",
    ]


@pytest.mark.parametrize(
    "text",
    [
        "1. 11-15 22-18 2. 15x22 25x18",
        "11-15, 22-18, 15x22, 25x18.",
        "Dear all,\r\n\r\n" + TAGS.replace("\n", "\r\n") + "1.11-15 22-18 2.15 x 22 25x18 0-1\r\n",
        "% from the club\n1. 11-15* 22-18 {a\nb} 2. 15x22 $1 25x18 1/2-1/2",
    ],
)
def test_a_writer_s_habits_give_the_same_moves(text):
    assert moves_in(text) == ["11-15", "22-18", "15x22", "25x18"]


def test_a_capture_written_jump_by_jump_is_one_move():
    assert moves_in('[FEN "B:W14,23,32:B9"]\n1. 9x18 18x27 2. 32x23') == ["9x18x27", "32x23"]


def test_a_problem_starts_from_its_fen():
    transcript = read_transcript(b"W:W18,K30:B14,K3.")
    assert legal_moves(transcript.rules, transcript.record.state) == ["18x9"]
    written = write_transcript(transcript_of(Record(transcript.rules, transcript.record.start)))
    assert b'[FEN "W:W18,K30:BK3,14"]' in written


def test_a_database_is_a_list_of_games_of_which_a_bad_one_spoils_no_other():
    games = games_in(f"{TAGS}1. 11-18 0-1\n\n{TAGS}\n{TAGS}1. 9-13\n{TAGS}1. 10-14 *".encode())
    assert games[3].title == "4. first vs second, club night, 0-1"
    assert [len(game.read().record.turns) for game in games[1:]] == [0, 1, 1]
    with pytest.raises(InputError, match="line 5, column 4: illegal move: '11-18'"):
        games[0].read()


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ('[GameType "20"]\n1. 32-28', "GameType '20', and English checkers is GameType 21"),
        ('[Event "?"]\n1. 32-28', "is it English checkers"),
        ('[Event "?"]\n1. e4 e5', "'e4' is no move"),
        ("1. 11-15 {oh", "no closing `}`"),
        ("1. 11-15 (9-13", r"no closing `\)`"),
        ("1. 11-15 )", r"'\)' is no move"),
        ('[FEN "W:W40:B1"]', "FEN: there is no square 40"),
        pytest.param("1. 11-15 " + "$1 " * 500_001, "more than 500000", id="large"),
    ],
)
def test_a_faulty_record_is_refused_with_the_reason(text, reason):
    with pytest.raises(InputError, match=reason):
        read_transcript(text.encode())
