"""Portable Draughts Notation, for English checkers. Black, who is our Red, moves first.

No library keeps its variations and comments. A mark on the board is a command in a comment, as in
`{[%TR c3 d4]}`.
"""

import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from games.base.rules import Move, Rules
from games.base.state import State
from games.checkers.rules import NUMERIC
from games.registry import make_rules
from games.support.errors import InputError, context, quote
from protocols.records.notation import Notation
from protocols.records.syntax import check_count, place, unescaped
from protocols.records.transcript import MAX_GAMES, Outcome, Stored, Transcript
from protocols.records.tree import SHAPES, STRENGTHS, Node

SQUARE, BETWEEN = r"(?:\d\d?(?!\.?\d)|[a-h][1-8])", r"\s{0,9}[-–x×:]\s{0,9}"
TAG = r'\[\s{0,9}(?P<name>\w{1,99})\s{0,9}["“](?P<value>.{0,2000}?)["”]\s{0,9}\]'
BARE_FEN = r'\A\s*"?[BW]:[BW][\w:,. -]{0,300}"?\s*\Z'
SIGN = re.compile(
    rf"^[ \t]*(?:{TAG}|(?:1\.+ ?)?{SQUARE}[-–x]{SQUARE}(?!-))|{BARE_FEN}", re.M | re.I
)
TOKENS = {
    "tag": TAG,
    "comment": r"\{[^}]*\}?|%.*",
    "result": r"(?:1/2-1/2|½-½|1-0|0-1|2-0|0-2|1-1|0-0)(?!\d)|(?<![\d!?])\*",
    "move": rf"{SQUARE}(?:{BETWEEN}{SQUARE}){{1,12}}|(?:[a-h][1-8]){{2,13}}",
    "skipped": r"\d{1,9} ?\.+|[.,;*…\x1a]{1,99}",
    "strength": r"[!?]{1,9}|\([!?]{1,9}\)",
    "nag": r"\$\d{1,9}",
    "bracket": r"[()]",
    "unknown": r"\S{1,99}",
}
TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in TOKENS.items()), re.I)
MARK = re.compile(rf"\[%({'|'.join(SHAPES)}|RE) ([\w+ ]{{1,200}})\] ?")
NAGS = {"$1": "!", "$2": "?", "$3": "!!", "$4": "??", "$5": "!?", "$6": "?!"}
WINNERS = {"1-0": 0, "0-1": 1, "1/2-1/2": None, "2-0": 0, "0-2": 1, "1-1": None, "½-½": None}
PLAYERS, ENGLISH = ("Black", "White"), "21"
OWN_TAGS = (*PLAYERS, "Result", "GameType", "FEN")  # those that a transcript has in other forms
LINE_WIDTH = 79
MOST_STRANGE = 10_000


class PdnNotation(Notation):
    def __init__(self, rules: Rules[Any], start: State) -> None:
        super().__init__(rules, start, ".pdn")
        self.numeric: Any = rules.with_options({"notation": NUMERIC})

    def node_for(self, state: State, move: Move) -> Node:
        return Node(move=self.numeric.write_move(state, move))


def tag_of(transcript: Transcript, name: str) -> str:
    return next((str(v).strip() for k, v in transcript.tags if k.lower() == name.lower()), "")


def outcome_in(result: str) -> Outcome | None:
    return Outcome(WINNERS[result]) if result in WINNERS else None


def games(text: str, start: int, rules: Rules[Any]) -> list[Stored]:
    """A game ends at its result, or where tags begin again. Text before `start` is passed over,
    unless it is a comment."""
    start = 0 if text.lstrip()[:1] in "{%" else start
    starts, tags = [start], [dict[str, str]()]
    has_moves, has_ended, depth, count, strange, end = False, False, 0, 0, 0, start
    for token in TOKEN.finditer(text, start):
        kind, name = token.lastgroup, token["name"]
        is_again = name in tags[-1] and text.count("\n", end, token.start()) > 1
        if (kind == "tag" and (has_moves or is_again)) or (has_ended and kind in ("tag", "move")):
            if len(starts) == MAX_GAMES:
                raise InputError(f"it has more than {MAX_GAMES} games")
            starts.append(token.start())
            tags.append({})
            has_moves, has_ended, depth, count = False, False, 0, 0
        check_count(count := count + 1)
        if (strange := strange + (kind == "unknown")) > MOST_STRANGE:
            raise InputError(f"it is not PDN: more than {MOST_STRANGE} of its words mean nothing")
        if kind == "tag":
            tags[-1][name] = token["value"]
        depth, end = depth + (token[0] == "(") - (token[0] == ")"), token.end()
        has_moves |= kind == "move"
        has_ended |= kind == "result" and depth <= 0
    stored = []
    for own, first, last in zip(tags, starts, [*starts[1:], len(text)], strict=True):
        players = " vs ".join(filter(None, map(own.get, PLAYERS)))
        title = ", ".join(filter(None, (players, own.get("Event"), own.get("Result"))))
        stored.append(Stored(title, partial(read, text, first, last, rules)))
    return stored


def as_one(first: str, second: str) -> str:
    """PlayStrategy writes each jump of a capture as a move."""
    landing, sign, rest = second.partition("x")
    return f"{first}x{rest}" if sign and first.endswith(f"x{landing}") else ""


def take_comments(node: Node, comments: list[str]) -> None:
    text = "\n".join(comments)
    for name, cells in MARK.findall(text):
        node.properties.setdefault(name, []).extend(cells.split())
    node.put("C", MARK.sub("", text).strip())


def read(text: str, start: int, end: int, rules: Rules[Any]) -> Transcript:
    transcript = Transcript(PdnNotation(rules, rules.start()))
    if re.match(BARE_FEN, text, re.I):
        transcript.tags, start = [("FEN", text.strip().strip('"'))], end
    # A variation is another move in place of the last. A comment that opens one goes with its move.
    parent: Node | None = None
    node, forks, offsets = transcript.root, list[tuple[Node, Node]](), dict[Node, int]()
    comments, early, result = dict[Node, list[str]](), list[str](), ""
    for token in TOKEN.finditer(text, start, end):
        kind, word = token.lastgroup, token[0]
        if kind == "tag":
            transcript.tags.append((token["name"], re.sub(r'\\(["\\])', r"\1", token["value"])))
        elif kind == "comment" and (word[0] == "%" or word[-1] == "}"):
            words = word[1:] if word[0] == "%" else word[1:-1]
            (early if forks and not parent else comments.setdefault(node, [])).append(words.strip())
        elif kind == "move" and parent and (joined := as_one(node.move, word)):
            node.move = joined
        elif kind == "move":
            parent, node = node, node.add(Node(move="".join(word.split())))
            offsets[node], comments[node], early = token.start(), early, []
        elif kind in ("strength", "nag"):
            if (sign := NAGS.get(word, word.strip("()"))) in STRENGTHS and not node.strength:
                node.properties[STRENGTHS[sign][0]] = [STRENGTHS[sign][1]]
            else:
                node.properties.setdefault("NAG", []).append(word)
        elif word == "(" and parent:
            forks.append((parent, node))
            node, parent = parent, None
        elif word == ")" and forks:
            parent, node = forks.pop()
            comments[node] += early
            early = []
        elif kind == "result" and forks:
            comments.setdefault(node, []).append(word)
        elif kind == "result":
            result = word
        elif kind != "skipped":
            what = (
                "a comment has no closing `}`" if kind == "comment" else f"{quote(word)} is no move"
            )
            raise InputError(f"{place(text, token.start())}: {what}")
    if forks:
        raise InputError(f"{place(text, offsets[forks[-1][1]])}: a variation has no closing `)`")
    for each, texts in comments.items():
        take_comments(each, texts)
    take_tags(transcript, result)
    walk = transcript.notation.walk()
    for each in transcript.root.main_line()[1:]:
        try:
            walk.enter(each)
        except InputError as error:
            doubt = "" if tag_of(transcript, "GameType") else "; is it English checkers?"
            raise InputError(f"{place(text, offsets[each])}: {error}{doubt}") from None
    return transcript


def take_tags(transcript: Transcript, result: str) -> None:
    kind, variant = tag_of(transcript, "GameType"), tag_of(transcript, "Variant")
    is_english = re.search("english|american|checkers|position|standard|^$", variant, re.I)
    if kind.partition(",")[0].strip() != ENGLISH if kind else not is_english:
        what = f"GameType {quote(kind)}" if kind else f"the variant {quote(variant)}"
        raise InputError(f"it is a record of {what}, and English checkers is GameType {ENGLISH}")
    if fen := tag_of(transcript, "FEN"):
        with context("FEN"):
            transcript.notation.start = transcript.rules.read_position(fen.split())
    transcript.names = [re.sub(r"^\?$", "", tag_of(transcript, side)) for side in PLAYERS]
    transcript.outcome = outcome_in(tag_of(transcript, "Result")) or outcome_in(result)


def checkers(known: Rules[Any] | None) -> Rules[Any]:
    return known if known and known.name == "checkers" else make_rules("checkers", {})


def comment_of(node: Node) -> list[str]:
    spoken = ("C", "NAG", *(name for name, _ in STRENGTHS.values()))
    others = (each for each in node.properties.items() if each[0] not in spoken)
    commands = [f"[%{name} {' '.join(map(unescaped, values))}]" for name, values in others]
    text = " ".join([*commands, node.text("C")]).strip().replace("}", ")")
    return [*node.properties.get("NAG", ()), *[f"{{{text}}}"] * bool(text)]


def move_words(root: Node, first_ply: int) -> Iterator[str]:
    """White's move has its number only where it opens a line, since some readers trip on more."""
    yield from comment_of(root)
    # Brackets; and moves with their ply, of which the others may replace the first.
    waiting: list[str | tuple[list[Node], int, bool]] = [(root.children, first_ply, True)]
    while waiting:
        if isinstance(item := waiting.pop(), str):
            yield item
        elif item[0]:
            (node, *others), ply, opens = item
            number = f"{ply // 2 + 1}{'...' if ply % 2 else '.'} " * (opens or not ply % 2)
            yield f"{number}{node.move}{node.strength}"
            yield from comment_of(node)
            waiting.append((node.children, ply + 1, False))
            for other in reversed(others):
                waiting += ")", ([other], ply, True), "("


def write(transcript: Transcript) -> bytes:
    notation, outcome = transcript.notation, transcript.outcome
    assert isinstance(notation, PdnNotation)
    ours = {side: name for side, name in zip(PLAYERS, transcript.names, strict=False) if name}
    if outcome_in(result := tag_of(transcript, "Result")) != (outcome and Outcome(outcome.winner)):
        result = next((k for k, v in WINNERS.items() if outcome and v == outcome.winner), "")
    ours |= {"Result": result or "*", "GameType": tag_of(transcript, "GameType") or ENGLISH}
    write_fen = notation.numeric.write_fen
    if (fen := write_fen(notation.start)) != write_fen(notation.rules.start()):
        ours["FEN"] = tag_of(transcript, "FEN") or fen
    names = {name.lower(): name for name in ours}
    tags = [(k, ours.pop(names.get(k.lower(), ""), v)) for k, v in transcript.tags]
    lines = []
    for name, value in (*tags, *ours.items()):
        text = re.sub(r'["\\]', r"\\\g<0>", " ".join(str(value).splitlines()))
        lines.append(f'[{name} "{text}"]')
    lines += "", ""
    for word in (*move_words(transcript.root, notation.start.player), "*"):
        if lines[-1] and len(lines[-1]) + len(word) >= LINE_WIDTH:
            lines.append("")
        lines[-1] += " " * (lines[-1][-1:] not in "(" and word != ")") + word
    return "\n".join([*lines, ""]).encode(errors="replace")
