"""A run's report as an HTML page, with further pages for a long list of games."""

from dataclasses import replace
from html import escape

from arena.reports import overview, tables
from arena.reports.listing import games_table, listed
from arena.reports.markup import document, image_html, link_html, table_html
from arena.reports.plots import Plot
from arena.reports.run import Run
from arena.reports.survey import survey_tables
from arena.reports.tables import Table
from arena.reports.wording import shown

REPORT = "report.html"
GAMES_IN_REPORT = 400
GAMES_A_PAGE = 2000
EXAMPLES = 3


def warnings_html(run: Run) -> str:
    parts = list(map(table_html, overview.warning_tables(run)))
    examples = []
    for fault in overview.faults(run):
        different = {(game.reason, game.stderr): game for game in reversed(fault.games)}
        first = sorted(different.values(), key=lambda g: (not g.stderr, g.pairing, g.index))
        for game in first[:EXAMPLES]:
            link = link_html(f"Game {game.pairing}-{game.index}", run.sgf_of(game))
            examples.append(f"<p>{link}, {escape(f'{shown(fault.name)}, {game.reason}')}</p>\n")
            examples += [f"<pre>{escape(game.stderr)}</pre>\n"] * bool(game.stderr)
    body = "".join(parts[:1] + examples + parts[1:])
    return f'<section class="warning">\n{body}</section>\n' if body else ""


def games_pages(run: Run, title: str) -> tuple[str, dict[str, bytes]]:
    """The report's own part, and the pages that it links to."""
    games = listed(run)
    if len(games) <= GAMES_IN_REPORT:
        return table_html(games_table(run, games)), {}
    files, items = {}, []
    for number, start in enumerate(range(0, len(games), GAMES_A_PAGE), start=1):
        table = games_table(run, games[start : start + GAMES_A_PAGE])
        name, span = f"games-{number}.html", f"{table.rows[0][0]} to {table.rows[-1][0]}"
        body = table_html(replace(table, title=f"Games {span}"))
        files[name] = document(title, f"<p>{link_html('The report', REPORT)}</p>\n{body}")
        items.append(f"<li>{link_html(span, name)}</li>\n")
    return f'<h2>Games</h2>\n<ul style="columns: 14em">\n{"".join(items)}</ul>\n', files


def pages(run: Run, plot: Plot) -> dict[str, bytes]:
    """By the names of their files, with the report last."""
    title = run.plan.title or f"Plyout {run.plan.kind}"
    games, files = games_pages(run, title)
    players = table_html(overview.players_table(run))
    few = run.plan.kind in ("match", "tournament")
    if run.plan.kind == "survey":
        results, players = survey_tables(run.variants), ""
    else:
        results = [
            *tables.result_tables(run),
            *[tables.details_table(run)] * (run.plan.kind != "match"),
        ]
    parts = [
        warnings_html(run),
        table_html(overview.setup_table(run)),
        players * few,
        image_html(plot.image, "The results"),
        table_html(Table("Key to the plot", [], [list(each) for each in plot.key.items()])),
        *map(table_html, results),
        players * (not few),
        games,
    ]
    return files | {REPORT: document(title, "".join(parts))}
