"""A review as SGF: the record with a win rate at each move, and Plyout's lines as variations."""

from arena.review.analysis import Opinion, Review, Reviewed
from games.base.record import Turn
from protocols.common.outlook import lead_text
from protocols.records.transcript import Transcript, from_loaded, write_transcript
from protocols.records.writer import variation

LINE_MOVES = 10


def figures(opinion: Opinion) -> str:
    lead = f"\nLead: {lead_text(opinion.outlook.lead)}" if opinion.outlook else ""
    return f"Black's win rate: {opinion.black_wins:.1%}{lead}"


def graph_point(opinion: Opinion) -> dict[str, str]:
    """The property from which Sabaki draws its graph."""
    return {"SBKV": f"{100 * opinion.black_wins:.2f}"}


def annotate(transcript: Transcript, at: int, lines: list[str], more: dict[str, str]) -> None:
    """The record's own comment comes first."""
    texts = transcript.comments.get(at), "\n".join(lines)
    transcript.comments[at] = "\n\n".join(filter(None, texts))
    transcript.properties[at] = transcript.properties.get(at, {}) | more


def line_of(move: Reviewed) -> list[Turn]:
    state, turns = move.state.copy(), []
    for each in move.before.line[:LINE_MOVES]:
        turns.append(Turn(state.player, each))
        state.advance(*each)
    return turns


def annotated_sgf(review: Review, count: int) -> bytes:
    """The `count` worst moves are marked as bad."""
    transcript, first = from_loaded(review.loaded), review.moves[0].before
    notes = [f"About the record: {note}." for note in transcript.notes]
    annotate(transcript, 0, [review.method, *notes, figures(first)], graph_point(first))
    worst = {move.number for move in review.worst(count)}
    for at, move in enumerate(review.moves):
        before, after, line = move.before, move.after, line_of(move)
        lines = [figures(after)]
        if line and line[0] != move.turn:
            lines.append(f"Plyout's choice: {review.rules.write_move(move.state, line[0].move)}")
            lines += [f"Loss: {move.loss:.1%}"] * (move.loss > 0)
            lines += [f"Points lost: {move.points_lost:.1f}"] * (move.points_lost > 0)
            texts = graph_point(before) | {"C": f"Plyout's choice\n{figures(before)}"}
            ours = variation(transcript.record, line, texts)
            transcript.variations[at] = [*transcript.variations.get(at, ()), ours]
        mark = {"BM": "1"} if move.number in worst else {}
        annotate(transcript, at + 1, lines, graph_point(after) | mark)
    return write_transcript(transcript)
