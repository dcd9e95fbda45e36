"""A finished game: one line of games.jsonl."""

from dataclasses import dataclass, field

from games.support.keys import show

FORFEIT = "forfeit: "
OUT_OF_TIME = FORFEIT + "no answer in time"
MOVE_LIMIT = "move limit"
PLAYED_OUT = "played out"  # a game of Go that went on because its score was disputed


@dataclass(frozen=True)
class Played:
    """What each player had or did is listed by seat, from Black or the first mover on."""

    pairing: int
    index: int
    players: list[str]
    settings: list[list[str]]  # a built-in player's `get_config`
    seeds: list[int]
    opening: int  # how many of the moves were given
    moves: list[str]  # with the rolls
    winner: int | None  # a seat
    score: float  # for the pairing's first player
    reason: str
    seconds: list[float]
    simulations: list[int] = field(default_factory=lambda: [0, 0])  # a built-in player's, in all
    # Older lines lack the rest.
    turns: list[int] | None = None  # how often each was asked for a move
    margin: float | None = None  # Black's lead, in a game of Go that was counted
    identities: list[dict[str, str]] | None = None  # what each player was, beyond its settings
    stderr: str = ""  # the last words of an engine that forfeited
    # Only in a survey's games between equals.
    branching: list[int] | None = None  # the legal moves at each turn
    first_mover: int | None = None  # a seat
    rolls: int = 0  # how many of the moves were the dice's
    returns: list[float] | None = None  # in a game with scores, or for one player
    shares: list[float] | None = None  # of the win, among more than two

    @property
    def length(self) -> int:
        return len(self.moves) - self.rolls

    @property
    def forfeited(self) -> bool:
        return self.reason.startswith(FORFEIT)

    @property
    def forfeiter(self) -> int | None:
        """Which of the pairing's two players."""
        return int(self.score > 0) if self.forfeited else None

    @property
    def result(self) -> str:
        """A lone player's return, or the winners among many, or else as SGF writes it."""
        if self.returns and len(self.returns) == 1:
            return f"{self.returns[0]:.10g}"
        if self.shares and self.winner is not None:
            return " ".join(f"P{seat + 1}" for seat, share in enumerate(self.shares) if share)
        if self.winner is None:
            return "0"
        how = {"resignation": "R", OUT_OF_TIME: "T"}.get(self.reason, "F" * self.forfeited)
        return f"{'BW'[self.winner]}+{show(abs(self.margin)) if self.margin else how}"
