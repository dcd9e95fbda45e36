"""The analyze commands of GoGui and HexGui: what a search thinks, drawn on the board."""

from collections.abc import Callable
from typing import Any

from engine.search.report import Report
from engine.search.run import Focus
from games.go.knowledge import Influence
from games.go.scoring.judgement import Judgement
from games.hex.ownership import expected_owners
from games.support.errors import InputError
from protocols.common.outlook import outlook_of
from protocols.gtp import graphics
from protocols.gtp.arguments import Arguments, Handler
from protocols.gtp.commands.board import BoardCommands

# Each command's type and label in an Analyze window.
MAPS = {
    "think": "gfx/Think",
    "variation": "var/Principal Variation",
    "visits": "pspairs/Visits",
    "winrates": "pspairs/Win Rates",
    "amaf": "pspairs/AMAF Values",
}
GAME_MAPS = {
    "go": {
        "ownership": "dboard/Ownership",
        "influence": "dboard/Influence",
        "immediate": "pspairs/Immediate Reward",
    },
    "hex": {"connections": "gfx/Ownership"},
}


class MapCommands:
    """Each takes an optional colour, and searches unless the last search was of this position."""

    def __init__(self, board: BoardCommands, game: str) -> None:
        self.board, self.core, self.names = board, board.core, board.name_steps
        self.maps = MAPS | GAME_MAPS.get(game, {})

    def handlers(self) -> dict[str, Handler]:
        return {f"plyout-{name}": self.for_player(getattr(self, name)) for name in self.maps}

    def menu(self) -> list[str]:
        return [f"{entry}/plyout-{name}" for name, entry in self.maps.items()]

    def for_player(self, draw: Callable[[int], str]) -> Handler:
        def handler(arguments: Arguments) -> str:
            return draw(self.board.colour_or_mover(arguments))

        return handler

    def search(self, player: int, live: bool = False, amaf: bool = False) -> Report:
        searcher = self.board.searcher()
        searcher.live, searcher.focus = searcher.live or live, Focus(thorough=True, amaf=amaf)
        budget = self.core.settings.at_full_strength().budget()
        return searcher.run(self.board.position(player), budget)

    def report(self, player: int) -> Report:
        return self.core.last_of(self.board.position(player)) or self.search(player)

    def think(self, player: int) -> str:
        """Always a new search. HexGui takes INFLUENCE as a colour in 0..1, and draws no LABEL."""
        is_hexgui = self.board.controller.is_hexgui
        report = self.search(player, live=not is_hexgui)
        most = graphics.LABELLED_MOVES
        labels = graphics.by_point(report, self.names, graphics.percent_label, most)
        squares = graphics.visit_squares(report, self.names)
        squares = squares.replace(" -", " ") if is_hexgui else squares
        return f"LABEL {labels}\nINFLUENCE {squares}\n{graphics.status(report)}"

    def variation(self, player: int) -> str:
        report = self.report(player)
        moves = self.names(report.start, report.lines[0])
        return " ".join(move for move in moves if graphics.is_point(move) or move == "pass")

    def visits(self, player: int) -> str:
        return graphics.by_point(self.report(player), self.names, graphics.visits_label)

    def winrates(self, player: int) -> str:
        return graphics.by_point(self.report(player), self.names, graphics.percent_label)

    def amaf(self, player: int) -> str:
        """On the scale of a win rate, though the values are shaped. They need playouts."""
        settings = self.core.settings
        plays_out = settings.without_network is settings
        report = self.report(player) if plays_out else self.search(player, amaf=True)
        if not report.amaf:
            raise InputError("this search keeps no AMAF values; set_selection rave does")
        labels = (f"{50 * (value + 1):.0f}" for value in report.amaf.values())
        return graphics.pairs(zip(self.names(report.start, list(report.amaf)), labels, strict=True))

    def ownership(self, player: int) -> str:
        state: Any = self.core.record.state
        position = self.board.position(player)
        predicted = not position.over and self.core.predicts_score()
        if predicted and (outlook := outlook_of(self.core.estimate(position))):
            return number_board(state.sides, lambda x, y: outlook.owners[x, y])
        expected = Judgement(state).expected
        return number_board(state.sides, lambda x, y: expected[state.step_at(x, y)])

    def influence_map(self, player: int) -> Influence:
        """With the keys of whichever method uses the immediate reward."""
        keys = {"boundary": "empty", "formula": "gain"}
        keys = {**keys, **self.core.settings["prune"].values, **self.core.settings["reward"].values}
        state: Any = self.core.record.state_for(player)
        return Influence(state, keys["boundary"], keys["formula"])

    def influence(self, player: int) -> str:
        """Positive for Black, and scaled so that the strongest is 1."""
        view = self.influence_map(player).view_of(player)
        scale = (1 - 2 * player) / max(*map(abs, view.values()), 1)
        return number_board(self.core.rules.options["size"], lambda x, y: scale * view[x, y])

    def immediate(self, player: int) -> str:
        state, influence_map = self.core.record.state_for(player), self.influence_map(player)
        steps = sorted(state.legal_steps())
        rewards = [round(influence_map.reward(step)) for step in steps]
        return graphics.pairs(zip(self.names(state, steps), rewards, strict=True))

    def connections(self, player: int) -> str:
        state: Any = self.core.record.state_for(player)
        rules: Any = self.core.rules
        owners = expected_owners(rules, state)
        if self.board.controller.is_hexgui:
            owners = {step: (owner + 1) / 2 for step, owner in owners.items()}
        labels = (f"{owner:.2f}" for owner in owners.values())
        shades = graphics.pairs(zip(self.names(state, list(owners)), labels, strict=True))
        return f"INFLUENCE {shades}\nTEXT How often each cell ends in the winning group"


def number_board(sides: tuple[int, int], value: Callable[[int, int], float]) -> str:
    width, height = sides
    rows = (" ".join(f"{value(x, y):5.2f}" for x in range(width)) for y in reversed(range(height)))
    return "\n" + "\n".join(rows)
