"""A run's table for a paper."""

from arena.match.plan import RETURN
from arena.reports.budgets import AXES, Entry, against, budget_of, common_players, entries, pools
from arena.reports.measures import measure_of
from arena.reports.run import Run

# After the end of a row, a bracket or a star would be read as part of that command.
ESCAPES = str.maketrans(
    {sign: f"\\{sign}" for sign in "#$%&_{}"}
    | {sign: f"{{{sign}}}" for sign in "[]*"}
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
)


def escaped(text: str) -> str:
    return " ".join(text.split()).translate(ESCAPES)


def share(*figures: float) -> str:
    return "{:.1f} ({:.1f}--{:.1f})".format(*(100 * each for each in figures))


def figure_of(entry: Entry) -> str:
    value = entry.summary.estimate("value")
    if not entry.summary.games or value.value is None:
        return "--"
    if entry.tally.pairing.metric == RETURN:
        return value.text().replace("-", "$-$")
    return share(*vars(value).values())


def caption(run: Run) -> str:
    pairings = run.plan.pairings
    measures = (measure_of([each]) for each in pairings)
    what = " or ".join(dict.fromkeys(m.name + " (%)" * m.is_share for m in measures))
    own, other = common_players(run)
    what = against(f"{what} of {own}" if own else what, other)
    counts = [summary.games for summary in run.summaries]
    games = " to ".join(dict.fromkeys(map(str, (min(counts), max(counts)))))
    many = sorted({each.seats for each in pairings if each.seats > 2})
    remarks = "".join(f" Among {seats} players, {1 / seats:.1%} is even." for seats in many)
    return f"The {what}, with 95% intervals, in {games} games each.{remarks}"


def to_latex(run: Run) -> str:
    found, budget = entries(run), budget_of(run)
    if budget:
        by_budget = sorted((getattr(each.tally.pairing, budget), each.limit) for each in found)
        heads = {limit: f"{value:,.12g}" for value, limit in by_budget}
    else:
        heads = {each.limit: each.limit for each in found}
    rows: dict[tuple[str, str], dict[str, str]] = {}
    for each in found:
        rows.setdefault((each.game, each.players), {})[each.limit] = figure_of(each)
    pooled: dict[tuple[str, str], dict[str, str]] = {}
    for pool in pools(run):
        is_all = set(pool.pooled) == {game for game, _ in rows}
        name = "all games" if is_all else " + ".join(pool.pooled)
        figure = share(pool.score, pool.score_low, pool.score_high)
        pooled.setdefault((name, pool.players), {})[pool.limit] = figure
    left = 1 + any(players for _, players in rows)

    def line(names: tuple[str, str], cells: dict[str, str]) -> str:
        texts = [*map(escaped, names[:left]), *(cells.get(limit, "--") for limit in heads)]
        return " & ".join(texts) + r" \\"

    over = rf"{'& ' * left}\multicolumn{{{len(heads)}}}{{c}}{{{AXES.get(budget or '')}}} \\"
    lines = [
        r"% Needs \usepackage{booktabs}",
        r"\begin{table}",
        r"\centering\small\setlength{\tabcolsep}{4pt}",
        rf"\caption{{{escaped(caption(run))}}}",
        rf"\begin{{tabular}}{{{'l' * left}{'c' * len(heads)}}}",
        r"\toprule",
        *[over] * bool(budget),
        line(("game", "player"), {limit: escaped(head) for limit, head in heads.items()}),
    ]
    for part in filter(None, (rows, pooled)):
        lines += [r"\midrule", *(line(*row) for row in part.items())]
    return "\n".join([*lines, r"\bottomrule", r"\end{tabular}", r"\end{table}"])
