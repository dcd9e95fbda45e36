"""What a study may count in place of the score."""

from collections.abc import Callable

from arena.match.plan import Pairing
from arena.match.played import Played
from games.base.record import Record
from games.knowledge.catalog import knowledge_of
from games.registry import GAMES
from games.support.errors import InputError, quote


def disagrees(boundary: str) -> Callable[[Pairing, Played], bool]:
    def metric(pairing: Pairing, game: Played) -> bool:
        """Whether the summed immediate rewards name another winner than the rules do."""
        if pairing.game not in GAMES:
            # Reading a stored run must not run the file that it names.
            raise InputError(f"{quote(pairing.game)} has no immediate reward")
        record, lead = Record(pairing.rules()), 0.0
        immediate_reward = knowledge_of(record.rules).immediate_reward
        assert immediate_reward is not None
        position = immediate_reward(record.state, boundary, "gain")
        for move in game.moves:
            record.play(move)
            player, steps = record.turns[-1]
            lead += (1 - 2 * player) * sum(map(position.advance, steps))
        return game.winner != (None if lead == 0 else int(lead < 0))

    return metric


METRICS: dict[str, Callable[[Pairing, Played], bool]] = {
    "first-wins": lambda pairing, game: game.winner == 0,
    "draws": lambda pairing, game: game.winner is None,
    "disagreement-empty": disagrees("empty"),
    "disagreement-adversarial": disagrees("adversarial"),
}
