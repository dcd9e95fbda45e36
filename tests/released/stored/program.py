"""Uses every documented name of the Python API."""

import engine
import games
from engine import Analysis, Engine
from games import Game, GameRules, InputError


class Countdown(GameRules):
    """Take one or two, and win by taking the last."""

    players = 2

    def initial_state(self):
        return 7, 0

    def player(self, state):
        return state[1]

    def legal_moves(self, state):
        return [take for take in (1, 2) if take <= state[0]]

    def next_state(self, state, move):
        return state[0] - move, 1 - state[1]

    def rewards(self, state):
        return [1, -1] if state[1] else [-1, 1]

    def quality(self, state):
        return 0.5

    def move_name(self, state, move):
        return f"take{move}"


game = games.make("hex", size=(3, 2))
assert isinstance(game, Game) and isinstance(engine.__version__, str)
game.play("b1")
game.play("c2")
game.undo()
assert (game.player, game.over, game.winner, game.position) == (1, False, None, "1x1/3 o")
assert game.legal_moves() == ["a1", "c1", "a2", "b2", "c2"] and "X" in str(game)
game.set_position("1x1/o2 x")

player = Engine(game, preset="plain")
player.configure("selection", "rave")
player.configure("reward", "qb", k=10)
player.configure("limit", time=30)
player.configure("search", seed=1, solver=True)
analysis = player.search(sims=2000, time=60)
assert isinstance(analysis, Analysis) and analysis.move == analysis.moves[0] == "b2"
assert analysis.visits.shape == analysis.values.shape == analysis.moves.shape
assert analysis.win_rate == 1 and analysis.simulations > 0 and analysis.seconds > 0
game.play(analysis.move)
assert (game.over, game.winner) == (True, 0)

player = Engine(games.make(Countdown()))
player.configure("preset", "best")
player.configure("reward", "rb+qb", a="auto")
assert player.search(sims=5000).move == "take1"

try:
    games.make("chess")
except InputError as error:
    assert isinstance(error, ValueError)
    print("refused")
