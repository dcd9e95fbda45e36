"""A review as SGF: the game with a win rate at each move, and Plyout's lines as variations."""

from arena.review.analysis import Review, Reviewed
from games.base.record import Turn
from protocols.records.syntax import unescaped
from protocols.records.writer import Annotation, dump_record

GAME_INFO = ("PB", "PW", "BR", "WR", "RE", "DT", "EV", "RO", "PC", "GN", "GC", "TM", "OT", "CP")
LINE_MOVES = 10


def joined(review: Review, after: range, ours: list[str]) -> str:
    """The record's own comments on these moves come first."""
    theirs = (raw for number in after for raw in review.loaded.comments.get(number, ()))
    return "\n\n".join([*filter(None, (unescaped(raw).strip() for raw in theirs)), "\n".join(ours)])


def rate_texts(black_wins: float) -> tuple[str, dict[str, str]]:
    """For people, and in the property from which Sabaki draws its graph."""
    return f"Black's win rate: {black_wins:.1%}", {"SBKV": f"{100 * black_wins:.2f}"}


def variation_of(move: Reviewed) -> list[Turn]:
    state, turns = move.state.copy(), []
    for each in move.before.line[:LINE_MOVES]:
        turns.append(Turn(state.player, each))
        state.advance(*each)
    return turns


def annotation_of(review: Review, move: Reviewed, until: int, is_worst: bool) -> Annotation:
    rate, texts = rate_texts(move.after.black_wins)
    lines, variation = [rate], variation_of(move)
    if variation and variation[0] != move.turn:
        lines.append(f"Plyout's choice: {review.rules.write_move(move.state, variation[0].move)}")
        lines += [f"Loss: {move.loss:.1%}"] * (move.loss > 0)
    else:
        variation = []
    texts["C"] = joined(review, range(move.number, until), lines)
    rate, other_texts = rate_texts(move.before.black_wins)
    other_texts["C"] = f"Plyout's choice\n{rate}"
    return Annotation(texts | ({"BM": "1"} if is_worst else {}), variation, other_texts)


def annotated_sgf(review: Review, count: int) -> bytes:
    """The `count` worst moves are marked as bad."""
    loaded, first = review.loaded, review.moves[0]
    rate, root = rate_texts(first.before.black_wins)
    root |= {name: text for name in GAME_INFO if (text := loaded.header.get(name))}
    root |= {"RU": loaded.rule_set.title} if loaded.rule_set else {}
    notes = [f"About the record: {note}." for note in loaded.notes]
    root["C"] = joined(review, range(first.number), [review.method, *notes, rate])
    worst = {move.number for move in review.worst(count)}
    ends = [*loaded.numbers[1:], max([loaded.numbers[-1], *loaded.comments]) + 1]
    annotations = [
        annotation_of(review, move, until, move.number in worst)
        for move, until in zip(review.moves, ends, strict=True)
    ]
    return dump_record(loaded.record, root, annotations)
