"""GTP for Go: komi, handicap, scoring, and when to pass."""

from engine.report import Report
from games.errors import InputError, context, quote
from games.go import handicap
from games.go.judgement import Judgement, may_be_finished
from games.go.rules import KOMI, GoRules
from games.go.state import GoState
from games.keys import Integer, show
from games.record import Record
from games.rules import Move
from games.state import State
from protocols.gtp.arguments import Arguments, read_value
from protocols.gtp.board import BoardCommands, Handler

# A game counts as decided when the search's win rate is this close to 0 or 1.
DECIDED = 0.1


class GoCommands(BoardCommands):
    def handlers(self) -> dict[str, Handler]:
        return super().handlers() | {
            "komi": self.komi,
            "get_komi": self.get_komi,
            "fixed_handicap": self.fixed_handicap,
            "place_free_handicap": self.place_free_handicap,
            "set_free_handicap": self.set_free_handicap,
            "final_score": self.final_score,
            "final_status_list": self.final_status_list,
        }

    @property
    def rules(self) -> GoRules:
        assert isinstance(self.core.rules, GoRules)
        return self.core.rules

    @property
    def state(self) -> GoState:
        assert isinstance(self.core.record.state, GoState)
        return self.core.record.state

    def read_move(self, state: State, text: str) -> Move:
        """A server's rules may allow a repeated position, so only simple ko is enforced."""
        assert isinstance(state, GoState)
        step = self.rules.read_step(state, text)
        self.rules.check_step(state, step, superko=False)
        return (step,)

    def decide(self, player: int) -> Move | None:
        # The tree scores two passes with every stone alive, and a GTP game is scored without the
        # dead ones. So the search is not told of the last pass, and the judgement has the say.
        state = self.state.copy()
        state.set_turn(player)
        state.resume()
        report = self.think(state)
        if self.is_hopeless(report) and not self.is_handicap_opening():
            return None
        passing = (state.pass_step,)
        if self.is_time_to_pass(report, player):
            return passing
        wants_pass = report.move == passing and len(report.branches) > 1
        if wants_pass and report.win_rate > DECIDED and Judgement(self.state).lead_of(player) < 0:
            # The search has hopes that the count after two passes would end.
            return (report.branches[1].step,)
        return report.move

    def is_time_to_pass(self, report: Report, player: int) -> bool:
        invited = self.state.passes > 0
        lost = report.win_rate < DECIDED
        decided = lost or report.win_rate > 1 - DECIDED
        if not invited and not (decided and may_be_finished(self.state)):
            return False
        judgement = Judgement(self.state)
        if invited and judgement.safe_lead_of(player) > 0:
            return True
        if invited and lost and judgement.safe_lead_of(1 - player) > 0:
            return True
        return not judgement.unsettled() and (lost or judgement.lead_of(player) >= 0)

    def is_handicap_opening(self) -> bool:
        """Playouts cannot know that the receiver of a handicap is the weaker player."""
        start = self.core.record.start
        assert isinstance(start, GoState)
        only_black = start.area_lead() == start.size**2
        return only_black and self.state.ply < start.size**2 // 2

    def komi(self, arguments: Arguments) -> str:
        record = self.core.record
        komi = read_value("komi", KOMI, arguments.expect("KOMI")[0])
        rules = self.rules.with_options({"komi": komi})
        start = rules.read_position(record.rules.write_position(record.start).split())
        self.core.load(Record(rules, start, record.turns))
        return ""

    def get_komi(self, arguments: Arguments) -> str:
        arguments.expect()
        return show(self.rules.komi)

    def fixed_handicap(self, arguments: Arguments) -> str:
        return self.place(handicap.fixed_cells(self.rules.size, read_count(arguments)))

    def place_free_handicap(self, arguments: Arguments) -> str:
        return self.place(handicap.free_cells(self.rules.size, read_count(arguments)))

    def set_free_handicap(self, arguments: Arguments) -> str:
        with context("bad vertex list"):
            steps = [self.rules.read_step(self.state, word.lower()) for word in arguments.words]
            if self.state.pass_step in steps or len(set(steps)) < len(steps):
                raise InputError("it holds a pass, or a point twice")
            handicap.check_free_count(self.rules.size, len(steps))
        self.place([self.state.cell_of(step) for step in steps])
        return ""

    def place(self, cells: list[handicap.Cell]) -> str:
        if any(row.strip(".") for row in self.rules.rows(self.state)):
            raise InputError("board not empty")
        self.core.load(Record(self.rules, self.rules.set_up([(cell, 0) for cell in cells], 1)))
        return self.vertices([self.state.step_at(*cell) for cell in cells])

    def vertices(self, steps: list[int]) -> str:
        return " ".join(self.rules.write_move(self.state, (step,)) for step in steps)

    def final_score(self, arguments: Arguments) -> str:
        arguments.expect()
        margin = round(Judgement(self.state).margin, 9)
        return f"{'B' if margin > 0 else 'W'}+{show(abs(margin))}" if margin else "0"

    def final_status_list(self, arguments: Arguments) -> str:
        status = arguments.expect("STATUS")[0].lower()
        if status not in ("alive", "dead", "seki"):
            raise InputError(f"syntax error: {quote(status)} is not alive, dead or seki")
        judgement = Judgement(self.state)
        seki = judgement.seki()
        alive = [chain for chain in judgement.living if chain not in seki]
        chains = {"alive": alive, "dead": judgement.dead, "seki": seki}[status]
        return "\n".join(map(self.vertices, chains))


def read_count(arguments: Arguments) -> int:
    word = arguments.expect("NUMBER_OF_STONES")[0]
    count: int = read_value("the number of stones", Integer(-(2**63), 2**63), word)
    return count
