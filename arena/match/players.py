"""Makes a player from its description: settings joined by `;`, gtp:COMMAND or ugi:COMMAND."""

import shlex
import shutil
from functools import lru_cache, partial
from typing import Any

from arena.match.plan import Pairing
from engine.clock import allowance
from engine.core import Core
from engine.settings.current import Settings
from games.base.errors import InputError, context, quote
from games.base.rules import Rules
from protocols.clients.base import RESIGN, Player, Request
from protocols.clients.gtp import GtpPlayer
from protocols.clients.ugi import UgiPlayer
from protocols.common.commands import SETTERS, run_setting
from protocols.gtp.frontend import check_speaks_gtp

CLIENTS = {"gtp": GtpPlayer, "ugi": UgiPlayer}
PLAYER_SETTERS = {name: setter for name, setter in SETTERS.items() if name != "set_game"}


class BuiltIn(Player):
    def __init__(self, core: Core) -> None:
        self.core, self.simulations = core, 0

    def choose(self, request: Request) -> str:
        core, state, share = self.core, request.record.state, None
        core.load(request.record)
        if request.clocks:
            left, lag = request.clocks[state.player], core.settings.lag
            time_for = partial(allowance, left, increment=request.increment, lag=lag)
            share = core.settings.share(time_for, core.rules.moves_left(state))
        report = core.think(state, core.settings.budget(share))
        self.simulations += report.simulations
        if state.players == 2 and report.is_hopeless(core.settings.resign_below):
            return RESIGN
        return core.rules.write_move(state, report.move)

    def close(self) -> None:
        self.core.search.forest = None


def outside_command(description: str) -> tuple[str, list[str]] | None:
    """The protocol and the command's words, unless the player is built in."""
    protocol, colon, command = description.strip().partition(":")
    if not colon or protocol.lower() not in CLIENTS:
        return None
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise InputError(str(error).lower()) from None
    if not words:
        raise InputError("the command is empty")
    return protocol.lower(), words


@lru_cache(maxsize=32)
def settings_of(description: str, rules: Rules[Any], sims: int, seconds: float) -> Settings:
    """The run's limits come first, so that a player's own `set_limit` can differ."""
    core = Core(rules)
    core.change("limit", None, {"sims": sims, "time": seconds})
    for command in description.split(";"):
        run_setting(core, command, PLAYER_SETTERS)
    if core.settings.ponders:
        raise InputError("built-in players do not ponder")
    return core.settings


def configured(description: str, pairing: Pairing, rules: Rules[Any]) -> Core:
    return Core(rules, settings_of(description, rules, pairing.sims, pairing.movetime))


def make_player(description: str, pairing: Pairing, seed: int, request: Request) -> Player:
    if outside := outside_command(description):
        return CLIENTS[outside[0]](outside[1], request)
    core = configured(description, pairing, request.record.rules)
    core.change("search", None, {"seed": seed})
    return BuiltIn(core)


def check_players(pairing: Pairing, local: bool) -> None:
    """Refuse now what would otherwise forfeit every game."""
    rules = pairing.rules()
    for description in pairing.players:
        with context(f"player {quote(description)}"):
            outside = outside_command(description)
            if outside is None:
                settings = configured(description, pairing, rules).settings
                if settings["search"].values["seed"] != "random":
                    raise InputError("each game has its own seed, which comes from --seed")
            elif local and shutil.which(outside[1][0]) is None:
                raise InputError(f"there is no program {quote(outside[1][0])}")
            elif outside[0] == "gtp":
                check_speaks_gtp(rules.name)


def cores_needed(pairing: Pairing) -> int:
    """The most threads of a built-in player whose strength depends on having them all."""
    built_in = [name for name in pairing.players if not outside_command(name)]
    settings = [configured(name, pairing, pairing.rules()).settings for name in built_in]
    timed = [each for each in settings if pairing.clock or each.budget().seconds]
    return max((each["parallel"].values["threads"] for each in timed), default=1)
