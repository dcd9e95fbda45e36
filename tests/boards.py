"""Positions from diagrams, and engines from setting commands."""

from engine.core import Core
from games.base.record import Record, legal_moves
from games.knowledge.catalog import weights_of
from games.registry import make_or_load_rules, make_rules
from protocols.common.commands import SETTERS
from tests.pipes import ROOT

NIM = f"{ROOT / 'examples/nim.py'}:Nim"
COMPILED = {
    "four": f"{ROOT / 'examples/connect_four.py'}:ConnectFour",
    "four-in-place": f"{ROOT / 'examples/connect_four.py'}:InPlace",
    "breakthrough": f"{ROOT / 'examples/breakthrough.py'}:Breakthrough",
    "othello": f"{ROOT / 'examples/othello.py'}:Othello",
    "othello-in-place": f"{ROOT / 'examples/othello.py'}:InPlace",
}


def position(game, diagram, turn="x", **options):
    rows = [line.replace(" ", "") for line in diagram.strip().splitlines()]
    rules = make_rules(game, {"size": (len(rows[0]), len(rows))} | options)
    return Record(rules, rules.read_position(["/".join(rows), turn]))


def from_fen(game, text, **options):
    rules = make_rules(game, options)
    return Record(rules, rules.read_position(text.split()))


def new_game(game, moves="", **options):
    return play(Record(make_or_load_rules(game, options)), moves)


def play(record, moves):
    for move in moves.split():
        record.play(move)
    return record


def moves_in(record):
    return legal_moves(record.rules, record.state)


def fen(record):
    return record.rules.write_position(record.state)


def with_weights(make, rules, file="builtin"):
    model = make()
    model.use(weights_of(rules, str(file))[model.groups])
    return model


def configure(core, commands):
    """Run setting commands joined by `;`, and return the last one's reply."""
    for command in commands.split(";"):
        name, *words = command.split()
        reply = SETTERS[name](core, words)
    return reply


def engine(record, commands="set_preset plain"):
    core = Core(record.rules)
    core.load(record)
    configure(core, f"set_search seed=1; {commands}")
    return core


def think(core, simulations):
    core.change("limit", None, {"sims": simulations})
    return core.think(core.record.state, core.settings.budget())


def chosen(core, simulations):
    report = think(core, simulations)
    return core.rules.write_move(report.start, report.move)
