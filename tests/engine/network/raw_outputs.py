"""Positions of Go, and how far our outputs for them are from those of KataGo's `kata-raw-nn`."""

import random
import re
import shutil
import subprocess

import numpy as np
import pytest

from games.go.kata_rules import write_kata_rules
from games.go.knowledge import KataGoPlanes
from games.go.rules import GoRules
from tests.pipes import PATIENCE

CONFIG = """
logAllGTPCommunication = false
logSearchInfo = false
rules = tromp-taylor
numSearchThreads = 1
rootPolicyOptimism = 0
numEigenThreadsPerModel = 1
"""


def katago(oldest=(1, 16)):
    path = shutil.which("katago") or pytest.skip("KataGo is not installed")
    banner = subprocess.run([path, "version"], capture_output=True, text=True, timeout=PATIENCE)
    if tuple(map(int, re.search(r"v(\d+)\.(\d+)", banner.stdout).groups())) < oldest:
        pytest.skip("this KataGo is too old for that kind of network")
    return path


def position(size, rule_set, komi, moves, seed=0):
    """The state after some random moves, and the commands that lead KataGo there."""
    rules, chance = GoRules({"size": size, "rules": rule_set, "komi": komi}), random.Random(seed)
    state = rules.start()
    commands = [
        f"rectangular_boardsize {rules.width} {rules.height}",
        "clear_board",
        f"kata-set-rules {write_kata_rules(rules.rule_set)}",
        f"komi {komi}",
    ]
    for _ in range(moves):
        if steps := [step for step in state.legal_steps() if step != state.pass_step]:
            step = chance.choice(steps)
            commands.append(f"play {'bw'[state.player]} {rules.write_move(state, (step,))}")
            state.advance(step)
    return state, commands


def planes_of(*states):
    return {"planes": np.stack([KataGoPlanes(state).of(state) for state in states])}


def raw_outputs(program, path, positions, folder):
    (folder / "katago.cfg").write_text(CONFIG)
    done = subprocess.run(
        [program, "gtp", "-model", path, "-config", "katago.cfg"],
        input="".join("\n".join([*commands, "kata-raw-nn 0\n"]) for _, commands in positions),
        cwd=folder,
        capture_output=True,
        text=True,
        timeout=PATIENCE,
    )
    answers = done.stdout.split("= symmetry")[1:]
    assert len(answers) == len(positions) and "?" not in done.stdout, done.stderr
    field = re.compile(r"^([a-z]\w+)((?:\s+(?:-?[\d.]+|NAN))+)", re.M)
    return [
        {name: np.array(numbers.split(), float) for name, numbers in field.findall(answer)}
        for answer in answers
    ]


def errors(network, state, raw):
    """The largest in the policy, the value, the ownership and the lead."""
    logits, value, _, _, ownership, lead = network(planes_of(state))
    policy, sign = np.append(raw["policy"], raw["policyPass"]), 2 * state.player - 1
    legal = ~np.isnan(policy)
    odds = np.exp(logits[0, legal] - logits[0, legal].max())
    differences = [
        odds / odds.sum() - policy[legal],
        value - sign * (raw["whiteWin"] - raw["whiteLoss"]),
        ownership - sign * raw["whiteOwnership"],
        lead - sign * raw["whiteLead"],
    ]
    return np.array([np.abs(each).max() for each in differences])
