"""A result as HTML: a fragment for Jupyter, and a page that needs no other file and runs no script."""

import json
import re
from base64 import b64encode
from html import escape
from itertools import repeat

from certify import __version__
from certify.reports.data import stated
from certify.reports.wording import Table, facts, in_print, strategy_tables, title
from certify.solving.result import Result
from certify.solving.writing import check_command
from certify.terminal import printable

_PAGE_ROWS, _PAGE_ITEMS = 24, 60
_GAME_ROWS, _GAME_COLUMNS, _OPEN_ROWS = 300, 41, 16
_LARGEST_CERTIFICATE = 8 * 2**20

# No colour is set for text or paper, so the fragment suits a notebook's light or dark theme.
# JupyterLab stripes tables and aligns them right, with selectors that only !important overrides.
_STYLE = """
.certify { line-height: 1.45; }
.certify table { border-collapse: collapse; margin: 0 0 1em; table-layout: auto; }
.certify table tr { background: none !important; }
.certify table th, .certify table td { padding: .15em 1.2em .15em 0; vertical-align: top; }
.certify table th, .certify table td { text-align: left !important; }
.certify table td { overflow-wrap: anywhere; white-space: pre-wrap; }
.certify caption { caption-side: top; text-align: left; font-weight: 600; padding: .3em 0; color: inherit; }
.certify table thead th { font-weight: 400; opacity: .7; border-bottom: 1px solid #8886; }
.certify table td.number { white-space: nowrap; font-variant-numeric: tabular-nums; }
.certify table td.bar { width: 7em; padding: .55em 0 0; }
.certify .bar div { height: .7em; background: #4a9bc4; border-radius: 2px; }
.certify .remark { opacity: .7; }
"""
_PAGE_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1f2933; background: #fff; max-width: 56rem;
       margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.5rem; overflow-wrap: anywhere; }
h2 { font-size: 1.15rem; margin-top: 1.8rem; }
img { width: 100%; box-sizing: border-box; border: 1px solid #d5dbe1; border-radius: 6px; margin: 0 0 1em; }
pre { background: #f3f5f7; padding: .8rem; white-space: pre-wrap; overflow-wrap: anywhere; }
.certify table.strategy { width: 100%; table-layout: fixed; }
.certify table.strategy th:not(:first-child) { width: 8.5em; }
.game { display: flex; flex-wrap: wrap; gap: 0 3em; align-items: start; }
.game > * { max-width: 100%; overflow-x: auto; }
.certify .game table .number { text-align: right !important; }
.certify .game table td { overflow-wrap: break-word; }
summary { cursor: pointer; font-weight: 600; padding: .3em 0; }
details caption { display: none; }
footer { color: #66727f; margin-top: 2rem; font-size: .85rem; }
@media (max-width: 40rem) { .bar { display: none; } .certify table td.number { white-space: normal; }
                            .certify table.strategy { table-layout: auto; }
                            .certify table.strategy th:not(:first-child) { width: auto; } }
"""
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def fragment(result: Result) -> str:
    """The headline and the likeliest choices. It draws nothing, so it is quick at any size."""
    tables = "".join(map(_table, strategy_tables(result)))
    classes = "certify tex2jax_ignore mathjax_ignore"
    return f'<div class="{classes}"><style>{_STYLE}</style>{_facts(result, facts(result))}{tables}</div>'


_notebook_view = fragment


def page(result: Result) -> str:
    """The value, the game, the strategies in a figure and in tables, and the certificate to download."""
    from certify.reports.figure import strategies

    heading, (_, *headline) = title(result), facts(result)
    picture = _data("image/svg+xml", strategies(result).rendered("svg"))
    tables = "".join(map(_table, strategy_tables(result, _PAGE_ROWS, _PAGE_ITEMS)))
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>{escape(printable(heading))}</title>
<style>{_STYLE}{_PAGE_STYLE}</style>
</head>
<body class="certify">
<h1>{_text(heading)}</h1>
{_facts(result, headline)}
<h2>The game</h2>
{_game(result)}
<h2>The strategies</h2>
<img src="{picture}" alt="A drawing of the two strategies that the tables below list">
{tables}
{_evidence(result)}
<footer>Made by certify {__version__}.</footer>
</body>
</html>
"""


def _text(text: str) -> str:
    """Text that stays text. A notebook's MathJax cannot pair delimiters that are in separate elements."""
    return re.sub(r"[$\\]", r"<span>\g<0></span>", escape(printable(text)))


def _facts(result: Result, headline: list[tuple[str, str]]) -> str:
    lines = [(label, in_print(text) if label == "Conditional" else text) for label, text in headline]
    lines += (("Note", note) for note in result.notes)
    rows = (f'<tr><th scope="row">{_text(label)}</th><td>{_text(text)}</td></tr>\n' for label, text in lines)
    return f"<table>\n{''.join(rows)}</table>\n"


def _game(result: Result) -> str:
    """A long table is folded away, so that the strategies stay near the top."""
    rules, tables = stated(result.game, _GAME_ROWS, _GAME_COLUMNS)
    parts = (
        f"<div>{_table(table, 'data')}</div>"
        if len(table.rows) <= _OPEN_ROWS
        else f"<details><summary>{_text(table.title)}</summary>{_table(table, 'data')}</details>"
        for table in tables
    )
    return f'<p>{_text(rules)}</p>\n<div class="game">{"".join(parts)}</div>'


def _table(table: Table, kind: str = "strategy") -> str:
    def cells(tag: str, row: tuple[str, ...]) -> str:
        styles = [""] * table.words + [' class="number"'] * len(row)
        return "".join(f"<{tag}{style}>{_text(cell)}</{tag}>" for cell, style in zip(row, styles))

    lines = [f'<table class="{kind}"><caption>{_text(table.title)}</caption>']
    if table.rows:
        bar = '<th class="bar"></th>' * bool(table.shares)
        lines.append(f"<thead><tr>{cells('th', table.headers)}{bar}</tr></thead>")
    largest = max(table.shares, default=0) or 1
    bars = [f'<td class="bar"><div style="width: {float(x / largest):.1%}"></div></td>' for x in table.shares]
    lines += (f"<tr>{cells('td', row)}{bar}</tr>" for row, bar in zip(table.rows, bars or repeat("")))
    if table.remark:
        lines.append(f'<tr><td class="remark" colspan="{len(table.headers)}">{_text(table.remark)}</td></tr>')
    outline = "\n".join("  " * depth + _text(line) for depth, line in table.outline)
    return "\n".join([*lines, "</table>\n"]) + (f"<pre>{outline}</pre>\n" if outline else "")


def _evidence(result: Result) -> str:
    if result.certificate is None:
        return ""
    data = json.dumps(result.certificate).encode()
    if len(data) <= _LARGEST_CERTIFICATE:
        link = f'<a download="certificate.json" href="{_data("application/json", data)}">its certificate</a>'
        advice = f"This page holds {link}, with every number in full. Save it, and run:"
    else:
        advice = "The certificate is too large for this page. Write it with <code>--out</code>, and run:"
    command = check_command(result.steps, "certificate.json")
    return f"<h2>Check it yourself</h2>\n<p>{advice}</p>\n<pre>{command}</pre>"


def _data(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{b64encode(content).decode()}"
