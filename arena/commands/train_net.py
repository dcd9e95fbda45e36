"""`train --net`: a network for any game with planes."""

import argparse
import os
import sys
from dataclasses import replace

from arena.commands.flags import typed
from arena.commands.playing import plan_of, workers_of
from arena.match import store
from arena.match.players import check_players
from arena.match.workers import available_cores
from engine.methods.evaluator.playout_planes import MOST_PLAYOUTS
from games.base.errors import InputError, context
from games.base.extras import require
from games.base.keys import BUILT_IN, FileName, Integer, Number

MINUTES, BLOCKS, CHANNELS = 15, 4, 32
# Those that are fixed when a run begins.
DESIGN_FLAGS = ("blocks", "channels", "playouts")
OWN_FLAGS = ("minutes", "rounds", *DESIGN_FLAGS, "start", "sizes", "reward", "self_play")
# Those of a match or of the patterns' training, which would be ignored.
OTHER_FLAGS = (
    "movetime", "handicap", "rules", "fixed_colours", "max_moves", "adjudicate", "openings",
    "opening_moves", "weights", "only",
)  # fmt: skip


def train_net(flags: argparse.Namespace) -> None:
    unused = [name for name in OTHER_FLAGS if getattr(flags, name)] + ["clock"] * bool(
        flags.clock[0]
    )
    if unused:
        raise InputError(f"--{unused[0].replace('_', '-')} does not go with --net")
    if flags.self_play and not flags.folders:
        raise InputError("--self-play goes with a FOLDER; without one, a run plays its own games")
    games, flags.games = flags.games or 0, 2
    (pairing,) = plan_of(flags, "match", [[flags.player or "best"] * 2]).pairings
    if pairing.rule_set:
        raise InputError("the option rules does not go with --net")
    check_players(pairing, local=True)
    rules = pairing.rules()
    # Its threads would otherwise spin between steps, and starve any other work on their cores.
    os.environ.setdefault("OMP_WAIT_POLICY", "PASSIVE")
    require("onnx", "train")
    torch = require("torch", "train")
    require("matplotlib", "arena")
    from arena.networks import loop
    from arena.networks.folder import check_unused, default_folder, take_up
    from arena.networks.history import History, read_history
    from arena.networks.model import shape_for
    from arena.networks.shaping import Shaping
    from arena.networks.start import Start

    sizes = [] if flags.sizes is None else [each.strip() for each in flags.sizes.split(",")]
    with context("--sizes"):
        boards = [rules.with_options({"size": size}) for size in sizes]
    if len({shape_for(each, 1, 1) for each in (rules, *boards)}) > 1:
        raise InputError(f"a network for {rules.name} serves only one size of board")
    with context("--reward"):
        shaping = Shaping(flags.reward, rules) if flags.reward else None
    folder = flags.out or default_folder(rules.name, pairing)
    FileName().parse("--out", folder.resolve())
    if start := flags.start and Start(flags.start, rules):
        history = History(rules.name, flags.blocks or start.blocks, start.channels, has_start=True)
        if history.blocks < start.blocks:
            raise InputError(f"the network of --start has {start.blocks} blocks, and can only grow")
        if flags.channels not in (None, start.channels):
            raise InputError(f"the network of --start has {start.channels} channels")
    else:
        history = History(rules.name, flags.blocks or BLOCKS, flags.channels or CHANNELS)
    history.playouts = flags.playouts or (start.playouts if start else 0)
    with context("--playouts"):
        shape_for(rules, 1, 1, history.playouts)
    with store.locked(folder):
        if (folder / loop.HISTORY).exists():
            history = read_history(folder / loop.HISTORY)
            if start and not (history.has_start and start.is_at(loop.network_in(folder, 0))):
                raise InputError(f"{folder} holds a run that did not begin with that network")
        else:
            check_unused(folder)
            if start:
                start.copy_to(loop.network_in(folder, 0))
        for name, asked in ("game", rules.name), *((n, getattr(flags, n)) for n in DESIGN_FLAGS):
            if asked not in (None, stored := getattr(history, name)):
                raise InputError(f"{folder} holds a different run: {name} is {stored} there")
        seconds, rounds = 60 * (flags.minutes or MINUTES), flags.rounds or 0
        pairing = replace(pairing, names=[])
        recipe = loop.Recipe(
            pairing, seconds, rounds, games, flags.folders, flags.self_play, flags.seed, sizes,
            shaping,
        )  # fmt: skip
        teaching = {
            "--sizes": sizes, "--reward": flags.reward, "--self-play": flags.self_play,
            "FOLDER": [str(each.resolve()) for each in flags.folders],
        }  # fmt: skip
        take_up(folder, history, recipe, {flag: str(value) for flag, value in teaching.items()})
        history.save(folder / loop.HISTORY)
        with workers_of(flags) as workers:
            playing = recipe.beside_fit(workers) if workers.local else 0
            torch.set_num_threads((flags.jobs or available_cores()) - playing)
            loop.Training(recipe, folder.resolve(), history, workers).run()
    if not history.champion:
        print("No network has matched the teacher yet; more --minutes go on.", file=sys.stderr)
    settings = loop.settings_for(folder / loop.NET).replace("; ", "\n")
    print(
        f"The curves are in {folder / 'plot.png'}. Use the network with:\n{settings}",
        file=sys.stderr,
    )


def add_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("a network").add_argument
    add("--net", action="store_true", help="train a network, and not patterns")
    add("--minutes", type=typed(Number(0.01, 10**6)), help=f"for the whole run ({MINUTES})")
    add("--rounds", type=typed(Integer(1, 10**6)), metavar="N", help="stop sooner, after so many")
    add("--blocks", type=typed(Integer(1, 64)), metavar="N", help=f"residual blocks ({BLOCKS})")
    add("--channels", type=typed(Integer(4, 512)), metavar="N", help=f"in each ({CHANNELS})")
    add(
        "--playouts",
        type=typed(Integer(1, MOST_PLAYOUTS)),
        metavar="N",
        help="in Go, give the network the ownership after so many playouts as an input",
    )
    add("--sizes", metavar="LIST", help="boards for self-play to draw from, such as 7,9,9,13")
    add(
        "--reward",
        metavar="SETTING",
        help="shape the results that the value learns, as in 'qb k=2'",
    )
    add("--self-play", action="store_true", help="add quick games to a FOLDER's, for the value")
    add("--start", metavar="FILE", help=f"begin with this network, or with the game's: {BUILT_IN}")
