"""HTML pages, each one file that needs nothing else."""

from base64 import b64encode
from html import escape

from arena.match.plan import Plan
from arena.match.results import Summary
from arena.reports.tables import Table, tables

STYLE = """
body { font: 15px/1.4 system-ui, sans-serif; margin: 2em auto; max-width: 75em; padding: 0 1em; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { border-bottom: 1px solid #ddd; padding: .3em .8em; text-align: left; }
img, svg { max-width: 100%; }
figure { display: inline-block; vertical-align: top; margin: 0 1em 2em 0; width: 23em; }
"""


def table_html(table: Table) -> str:
    def row(tag: str, cells: list[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>\n"

    body = row("th", table.head) + "".join(row("td", cells) for cells in table.rows)
    return f"<h2>{escape(table.title)}</h2>\n<table>\n{body}</table>\n"


def image_html(png: bytes, description: str) -> str:
    return f'<p><img alt="{description}" src="data:image/png;base64,{b64encode(png).decode()}">\n'


def document(title: str, body: str) -> bytes:
    return (
        f'<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        f"<title>{escape(title)}</title>\n<style>{STYLE}</style>\n<h1>{escape(title)}</h1>\n{body}"
    ).encode(errors="replace")


def page(plan: Plan, summaries: list[Summary], png: bytes) -> bytes:
    body = "".join(map(table_html, tables(plan, summaries)))
    return document(plan.title or f"Plyout {plan.kind}", body + image_html(png, "The results"))
