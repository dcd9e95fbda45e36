"""`tune`: a search for the best values of several settings."""

import sys
from argparse import Namespace
from contextlib import redirect_stdout

from arena.commands.flags import Command, add_playing, typed
from arena.commands.playing import folder_of, plan_of, running
from arena.commands.report import publish
from arena.experiments import study, tune
from arena.match import runner, store
from arena.match.players import configured, outside_command
from arena.reports import tables
from games.base.errors import InputError
from games.base.keys import Integer
from protocols.common.commands import get_config


def tune_player(flags: Namespace) -> None:
    """Stdout gets only the config file, so that it can be redirected."""
    template, opponent = flags.players
    if outside_command(template):
        raise InputError("only a built-in player can be tuned")
    extremes = [(player, opponent) for player in tune.extremes(template)]
    runner.check(plan_of(flags, "match", extremes), local=not flags.scheduler)
    plan = plan_of(flags, "match", [flags.players])
    folder = folder_of(flags, plan)
    with running(flags) as run, store.locked(folder):
        results = tune.tune(plan, flags.trials, flags.confirm, folder, run)
    with redirect_stdout(sys.stderr):
        publish(results, folder / "confirmation", with_page=False)
    (pairing,), (summary,) = results.plan.pairings, results.summaries()
    score = tables.percent(summary.score, summary.score_low, summary.score_high)
    print(f"# {score} in {summary.games} fresh games, at {tables.limits(pairing)}")
    print(get_config(configured(pairing.players[0], pairing, pairing.rules())))


def declare(command: Command) -> None:
    add_playing(
        sub := command("tune", "search several settings, and confirm the winner", tune_player)
    )
    sub.add_argument("players", nargs=2, metavar="PLAYER", help="the first has {0.1..2} or {a|b}")
    sub.add_argument("--trials", type=typed(Integer(1, 10**6)), default=30, help="matches (30)")
    sub.add_argument("--confirm", type=typed(study.GAMES), default=400, help="fresh games (400)")
