"""Captures the dead stones of a game of Go in which every stone will count as alive."""

from engine.search.report import Report
from games.go.scoring.ending import DECIDED, GoEnding
from protocols.gtp.searching import Searcher


def clean_up(ending: GoEnding, searcher: Searcher) -> tuple[Report, int]:
    """Search, and choose a step."""
    passing, dead = ending.state.pass_step, ending.dead_enemies()
    steps = [step for step in ending.position.candidate_steps() if step != passing]
    if not dead or not steps:
        report = searcher.on_clock(ending.position)
        if report.move != (passing,) or ending.invited:
            return report, ending.step_after(report.steps, report.win_rate)
        return report, instead_of_passing(ending, report)
    # The search sees no hurry, so it is shown the dead stones' liberties alone, while they win.
    neighbours = ending.judgement.layout.neighbours
    near = {near for chain in dead for stone in chain for near in neighbours[stone]}
    attacks = [step for step in steps if step in near]
    attack = searcher.on_clock(ending.position, 0.5, attacks) if attacks else None
    if attack and attack.win_rate > 1 - DECIDED:
        return attack, attack.move[0]
    report = searcher.on_clock(ending.position, 0.5 if attack else 1, steps)
    # A network is never quite sure of a close game, whatever is played.
    if attack and attack.win_rate > max(report.win_rate - DECIDED / 2, 0.5):
        report = attack
    return report, report.move[0]


def instead_of_passing(ending: GoEnding, report: Report) -> int:
    """On a board that is still open, the glance for dead stones was not made."""
    is_clean = all(ending.state.owner(chain[0]) == ending.player for chain in ending.judgement.dead)
    return report.steps[1] if report.steps[1:] and not is_clean else report.move[0]
