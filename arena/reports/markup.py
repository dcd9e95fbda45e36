"""The parts of an HTML page that needs no other file."""

from base64 import b64encode
from html import escape
from urllib.parse import quote

from arena.reports.tables import Table

STYLE = """
body { font: 15px/1.4 system-ui, sans-serif; margin: 2em auto; max-width: 75em; padding: 0 1em; }
h1 { font-size: 1.6em; }
h2 { font-size: 1.2em; margin: 1.4em 0 .4em; }
h1, h2, td, li, pre { overflow-wrap: anywhere; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { border-bottom: 1px solid #ddd; padding: .3em .8em; text-align: left; vertical-align: top; }
td { white-space: nowrap; }
td.long { white-space: normal; min-width: 14em; }
img, svg { max-width: 100%; }
figure { display: inline-block; vertical-align: top; margin: 0 1em 2em 0; width: 23em; }
pre { white-space: pre-wrap; background: #fff; padding: .5em; margin: .3em 0; }
.table { overflow-x: auto; }
.warning { background: #fef2f2; border-left: 5px solid #dc2626; padding: .1em 1em 1em; }
.warning h2 { color: #b91c1c; margin-top: .7em; }
"""
# Longer cells may wrap.
SHORT = 32


def link_html(text: str, path: str) -> str:
    return f'<a href="{quote(path)}">{escape(text)}</a>' if path else escape(text)


def table_html(table: Table) -> str:
    def cell(text: str, link: str) -> str:
        tag = '<td class="long">' if len(text.encode(errors="replace")) > SHORT else "<td>"
        return f"{tag}{link_html(text, link)}</td>"

    if not table.rows:
        return ""
    lines = ["".join(f"<th>{escape(text)}</th>" for text in table.head)] if table.head else []
    for row, link in zip(table.rows, table.links or [""] * len(table.rows), strict=True):
        lines.append(cell(row[0], link) + "".join(cell(text, "") for text in row[1:]))
    body = "".join(f"<tr>{line}</tr>\n" for line in lines)
    return f'<h2>{escape(table.title)}</h2>\n<div class="table"><table>\n{body}</table></div>\n'


def image_html(png: bytes, description: str) -> str:
    return f'<p><img alt="{description}" src="data:image/png;base64,{b64encode(png).decode()}">\n'


def document(title: str, body: str) -> bytes:
    return (
        f'<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        f'<meta name="viewport" content="width=device-width">\n'
        f"<title>{escape(title)}</title>\n<style>{STYLE}</style>\n<h1>{escape(title)}</h1>\n{body}"
    ).encode(errors="replace")
