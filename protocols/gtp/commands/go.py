"""GTP for Go: komi, handicap, rule sets and scoring."""

from functools import partial

from games.base.record import Record
from games.base.rules import Move
from games.base.state import State
from games.go import handicap, kata_rules
from games.go.rules import KOMI, GoRules
from games.go.scoring.counting import RuleSet, read_rule_set
from games.go.scoring.ending import UNFINISHED, GoEnding
from games.go.state import GoState
from games.support.errors import InputError, context, quote
from games.support.keys import Integer, show
from protocols.common.outlook import outlook_of
from protocols.gtp.arguments import Arguments, Handler, read_colour, read_value
from protocols.gtp.cleanup import clean_up
from protocols.gtp.commands.board import BoardCommands
from protocols.gtp.searching import Searcher


class GoCommands(BoardCommands):
    dealt: dict[handicap.Cell, int] | None = None  # the last handicap that Plyout itself placed

    def handlers(self) -> dict[str, Handler]:
        return super().handlers() | {
            "rectangular_boardsize": self.boardsize,
            "komi": self.komi,
            "get_komi": self.get_komi,
            "fixed_handicap": self.fixed_handicap,
            "place_free_handicap": self.place_free_handicap,
            "set_free_handicap": self.set_free_handicap,
            "final_score": self.final_score,
            "final_status_list": self.final_status_list,
            "kgs-rules": self.kgs_rules,
            "kgs-genmove_cleanup": self.genmove_cleanup,
            "kata-get-rules": self.kata_get_rules,
            "kata-set-rules": self.kata_set_rules,
            "kata-set-rule": self.kata_set_rule,
            "set_position": self.set_position,
        }

    @property
    def rules(self) -> GoRules:
        assert isinstance(self.core.rules, GoRules)
        return self.core.rules

    @property
    def state(self) -> GoState:
        assert isinstance(self.core.record.state, GoState)
        return self.core.record.state

    @property
    def rule_set(self) -> RuleSet:
        return self.rules.rule_set

    @property
    def handicap_stones(self) -> int:
        """Any run of black moves is taken for one only from a controller that names its rules."""
        return self.count_handicap(free="rules" in self.rules.options)

    def count_handicap(self, free: bool) -> int:
        record = self.core.record
        assert isinstance(record.start, GoState)
        placed = self.rules.stones(record.start) if record.start.player else {}
        if placed and placed == self.dealt:
            return len(placed)
        if "rules" not in self.rules.options and handicap.has_chain_of_three(placed):
            return 0
        return handicap.count_in(record, free)

    def read_move(self, state: State, text: str) -> Move:
        assert isinstance(state, GoState)
        step = self.rules.read_step(state, text)
        self.rules.check_step(state, step, self.rule_set.tolerated)
        return (step,)

    def position(self, player: int) -> State:
        return self.rule_set.searched(self.state, self.handicap_stones, player)

    def decide(self, player: int, searcher: Searcher, cleaning_up: bool = False) -> Move | None:
        ending = GoEnding(self.state, self.rule_set, self.handicap_stones, player)
        if ending.wins_by_passing():
            return (self.state.pass_step,)
        stones = self.opening_handicap()
        if stones and not ending.invited and not cleaning_up:
            worth = self.core.settings["search"].values["dynkomi"]
            return searcher.on_clock(
                handicap.with_dynamic_komi(ending.position, stones, worth)
            ).move
        if (share := searcher.share(ending.position)) is not None:
            ending.prepare(share.usual)
        if cleaning_up or not self.rule_set.removes_dead:
            report, step = clean_up(ending, searcher)
        else:
            report = searcher.on_clock(ending.position)
            step = ending.step_after(report.steps, report.win_rate)
        resigns = self.is_hopeless(report) and not (cleaning_up or stones or ending.is_winning())
        return None if resigns else (step,)

    def opening_handicap(self) -> int:
        """The handicap, while it is too early for playouts to say how the game will end."""
        is_early = handicap.opening_left(self.state) > 0
        return self.count_handicap(free=True) if is_early else 0

    def genmove_cleanup(self, arguments: Arguments) -> str:
        player = read_colour(arguments.expect("COLOUR")[0])
        return self.make_move(player, self.searcher(), partial(self.decide, cleaning_up=True))

    def kgs_rules(self, arguments: Arguments) -> str:
        if not arguments.words:
            return self.rule_set.name
        return self.set_option("rules", read_rule_set(arguments.text).text)

    def kata_get_rules(self, arguments: Arguments) -> str:
        arguments.expect()
        return kata_rules.write_kata_rules(self.rule_set)

    def kata_set_rules(self, arguments: Arguments) -> str:
        if not arguments.words:
            arguments.expect("RULES")
        return self.set_option("rules", kata_rules.read_kata_rules(arguments.text).text)

    def kata_set_rule(self, arguments: Arguments) -> str:
        name, value = arguments.expect("RULE VALUE")
        return self.set_option("rules", kata_rules.with_field(self.rule_set, name, value).text)

    def komi(self, arguments: Arguments) -> str:
        return self.set_option("komi", read_value("komi", KOMI, arguments.expect("KOMI")[0]))

    def set_option(self, key: str, value: object) -> str:
        self.core.load(self.core.record.with_options({key: value}))
        return ""

    def get_komi(self, arguments: Arguments) -> str:
        arguments.expect()
        return show(self.rules.komi)

    def fixed_handicap(self, arguments: Arguments) -> str:
        return self.deal(handicap.fixed_cells(self.rules.sides, read_count(arguments)))

    def place_free_handicap(self, arguments: Arguments) -> str:
        return self.deal(handicap.free_cells(self.rules.sides, read_count(arguments)))

    def deal(self, cells: list[handicap.Cell]) -> str:
        """Stones that were asked for by number are a handicap, whatever follows."""
        vertices = self.place(cells)
        self.dealt = dict.fromkeys(cells, 0)
        return vertices

    def set_free_handicap(self, arguments: Arguments) -> str:
        """GTP wants two stones or more, but LizGoban tries the command with one."""
        cells = self.read_cells(arguments.words)
        if len(cells) != 1:
            with context("bad vertex list"):
                handicap.check_free_count(self.rules.sides, len(cells))
        self.place(cells)
        self.dealt = None
        return ""

    def set_position(self, arguments: Arguments) -> str:
        """KataGo's: the stones replace the game, and Black is to move."""
        stones = arguments.coloured_moves()
        cells = self.read_cells([text for _, text in stones])
        start = self.rules.set_up(zip(cells, (owner for owner, _ in stones), strict=True), 0)
        self.core.load(Record(self.rules, start))
        return ""

    def read_cells(self, words: list[str]) -> list[handicap.Cell]:
        with context("bad vertex list"):
            steps = [self.rules.read_step(self.state, word.lower()) for word in words]
            if self.state.pass_step in steps or len(set(steps)) < len(steps):
                raise InputError("it holds a pass, or a point twice")
        return [self.state.cell_of(step) for step in steps]

    def place(self, cells: list[handicap.Cell]) -> str:
        if any(row.strip(".") for row in self.rules.rows(self.state)):
            raise InputError("board not empty")
        self.core.load(Record(self.rules, self.rules.set_up([(cell, 0) for cell in cells], 1)))
        return self.vertices([self.state.step_at(*cell) for cell in cells])

    def vertices(self, steps: list[int]) -> str:
        return " ".join(self.name_steps(self.state, steps))

    def final_score(self, arguments: Arguments) -> str:
        arguments.expect()
        margin = round(self.margin(), 9)
        return f"{'B' if margin > 0 else 'W'}+{show(abs(margin))}" if margin else "0"

    def margin(self) -> float:
        """Black's lead: by the count, unless the board is unfinished and a network can tell."""
        state, stones = self.state, self.handicap_stones
        if state.passes < 2 and not state.over and self.core.predicts_score():
            ending = GoEnding(state, self.rule_set, stones, state.player)
            if not ending.is_countable(UNFINISHED):
                outlook = outlook_of(self.core.estimate(ending.position))
                assert outlook is not None
                return round(outlook.lead + self.rules.komi) - self.rules.komi
            if self.rule_set.removes_dead:
                return ending.judgement.margin
        return self.rule_set.margin(state, stones)

    def final_status_list(self, arguments: Arguments) -> str:
        status = arguments.expect("STATUS")[0].lower()
        if status not in ("alive", "dead", "seki"):
            raise InputError(f"syntax error: {quote(status)} is not alive, dead or seki")
        judgement = self.rule_set.judge(self.state, self.handicap_stones)
        seki, dead = judgement.seki(), judgement.dead if self.rule_set.removes_dead else []
        alive = [chain for chain in judgement.chains if chain not in seki and chain not in dead]
        chains = {"alive": alive, "dead": dead, "seki": seki}[status]
        return "\n".join(map(self.vertices, chains))


def read_count(arguments: Arguments) -> int:
    word = arguments.expect("NUMBER_OF_STONES")[0]
    count: int = read_value("the number of stones", Integer(-(2**63), 2**63), word)
    return count
