"""A run's report as text."""

from arena.reports import overview, tables
from arena.reports.listing import games_table, listed
from arena.reports.run import Run
from arena.reports.survey import survey_tables
from arena.reports.tables import Table
from games.support.extras import require


def print_plainly(table: Table) -> None:
    """A line for each row, however wide; Rich takes minutes over a long table."""
    cell_len = require("rich.cells", "arena").cell_len
    rows = [table.head, *table.rows]
    widths = [max(map(cell_len, set(column))) for column in zip(*rows, strict=True)]
    print(table.title)
    for row in rows:
        cells = (c + " " * (width - cell_len(c)) for c, width in zip(row, widths, strict=True))
        print(f" {'  '.join(cells)}".rstrip())


def print_report(run: Run, with_games: bool = False) -> None:
    rich = require("rich.table", "arena")
    console = require("rich.console", "arena").Console(markup=False, emoji=False, highlight=False)
    if not console.is_terminal:
        console.width = 1000
    warnings = overview.warning_tables(run)
    details = [tables.details_table(run)] if run.plan.kind != "match" else []
    if run.plan.kind == "survey":
        rest = survey_tables(run.variants)
    else:
        rest = [overview.players_table(run), *details, *tables.result_tables(run)]
    # The figures come last, where a terminal leaves them in view.
    for table in (*warnings, overview.setup_table(run), *rest):
        if table.rows:
            head = table.head or [""] * len(table.rows[0])
            columns = (rich.Column(each, overflow="fold") for each in head)
            grid = rich.Table(*columns, box=None, show_header=bool(table.head))
            for row in table.rows:
                grid.add_row(*row)
            console.print(table.title, style="bold red" if table in warnings else "bold")
            console.print(grid, "", sep="\n")
    if with_games:
        print_plainly(games_table(run, listed(run)))
