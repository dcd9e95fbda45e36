"""`bench`: the benchmark."""

from argparse import Namespace

from arena.bench.cases import NAMES, bench
from arena.commands.flags import SECONDS, Command, typed
from games.support.keys import Integer


def run_bench(flags: Namespace) -> None:
    for line in bench(flags.names, flags.seconds, flags.rounds):
        print(line, flush=True)


def declare(command: Command) -> None:
    add = command(
        "bench", "simulations a second, side by side with OpenSpiel", run_bench
    ).add_argument
    add("names", nargs="*", metavar="NAME", help=f"{', '.join(NAMES)}; all by default")
    add("--seconds", type=typed(SECONDS), default=1, help="the length of one search (1)")
    add("--rounds", type=typed(Integer(1, 1000)), default=5, help="searches of each kind (5)")
