"""Show numbers, tables, figures and claims in the book's notebooks, in forms that nbval can check.

This module needs the ``book`` extra.
"""

from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

import pandas as pd
from IPython.display import Image, display
from matplotlib.figure import Figure
from myst_nb import glue

from prodmaint.io import Answer, _render
from prodmaint.ledger import Claim, Verdict

__all__ = ["answer", "claim_grid", "claim_table", "figure", "quote", "table"]

_MARKS = {
    Verdict.REPRODUCED: "✓",
    Verdict.EXPLAINED: "◐",
    Verdict.CONSISTENT: "≈",
    Verdict.DIFFERS: "✗",
}


def quote(**texts: str) -> None:
    """Hand formatted values to this notebook's prose, which writes ``{glue:text}`name```."""
    for name, text in texts.items():
        glue(name, text, display=False)


def table(frame: pd.DataFrame, decimals: int = 3, index: bool = True) -> None:
    """Show a table in full and rounded, since nbval compares only what is shown."""
    html = frame.to_html(
        border=0, index=index, na_rep="", float_format=lambda value: f"{value:z.{decimals}f}"
    )
    _show(html)


def figure(drawing: Figure, *, alt: str, caption: str) -> None:
    """Show a cell's one figure. ``alt`` describes it in words; ``caption`` says what to see."""
    display(Image(_render.png(lambda: drawing), alt=alt))
    _show(f'<p class="figure-caption">{escape(caption)}</p>')


def answer(shown: Answer) -> None:
    """Show what a command would: the summary, the start of the plan and the figure."""
    _show("".join(f"<p>{escape(paragraph)}</p>" for paragraph in shown.summary))
    _show(_render.html_table(next(iter(shown.tables.values())), most_rows=25))
    figure(shown.figure(), alt=f"{shown.title}: the plan as a chart.", caption=shown.caption)


def claim_table(claims: Iterable[Claim], *prefixes: str) -> None:
    """List the claims whose ids, after the paper's, start with one of the prefixes."""
    chosen = [claim for claim in claims if _short(claim).startswith(prefixes)]
    if not chosen:
        raise ValueError(f"No claim starts with {prefixes}.")
    columns: dict[str, list[str]] = {
        "Claim": [escape(claim.subject[0].upper() + claim.subject[1:]) for claim in chosen],
        "Printed": [escape(claim.format(claim.printed)) for claim in chosen],
        "Computed": [_ours(claim, claim.computed) for claim in chosen],
        "Corrected": [_ours(claim, claim.corrected) for claim in chosen],
        "Our spread": [_spread(claim) for claim in chosen],
        "Verdict": [_marked(claim.verdict, claim.verdict) for claim in chosen],
    }
    columns = {name: cells for name, cells in columns.items() if any(cells)}
    rows = [
        "".join(f"<td>{cell}</td>" for cell in row) for row in zip(*columns.values(), strict=True)
    ]
    _show(_html_table("claim-table", columns, rows))


def claim_grid(
    claims: Iterable[Claim],
    pattern: str,
    rows: Iterable[Any] | Mapping[Any, str],
    columns: Iterable[Any] | Mapping[Any, str],
    corner: str = "",
) -> None:
    """Lay claims out as the paper's table does, each cell with its verdict.

    ``pattern`` is an id without the paper's, in which ``{row}`` and ``{column}`` stand for the
    keys. Give the keys as a mapping to show labels in their place.
    """
    by_id = {_short(claim): claim for claim in claims}
    rows, columns = _labelled(rows), _labelled(columns)
    lines = []
    shown: list[Claim] = []
    for row, label in rows.items():
        line = [by_id.get(pattern.format(row=row, column=column)) for column in columns]
        shown += filter(None, line)
        lines.append(f"<th>{escape(label)}</th>" + "".join(map(_grid_cell, line)))
    if not shown:
        raise ValueError(f"No claim matches {pattern}.")
    counts = [(verdict, sum(claim.verdict is verdict for claim in shown)) for verdict in Verdict]
    key = ", ".join(_marked(verdict, f"{count} {verdict}") for verdict, count in counts if count)
    order = "Each cell: <b>printed</b>, then computed"
    if any(claim.corrected is not None for claim in shown):
        order += ", then <i>corrected</i>"
    if any(claim.spread for claim in shown):
        order += ", then our spread"
    grid = _html_table("claim-grid", [corner, *columns.values()], lines)
    _show(f'{grid}\n<p class="figure-caption">{order}. {key}.</p>')


def _show(html: str) -> None:
    display({"text/html": html}, raw=True)


def _short(claim: Claim) -> str:
    return claim.id.partition(".")[2]


def _labelled(keys: Iterable[Any] | Mapping[Any, str]) -> dict[Any, str]:
    return dict(keys) if isinstance(keys, Mapping) else {key: str(key) for key in keys}


def _ours(claim: Claim, value: float | str | None) -> str:
    return "" if value is None else escape(claim.format(value, extra_digits=1))


def _spread(claim: Claim) -> str:
    return " to ".join(_ours(claim, end) for end in claim.spread or ())


def _marked(verdict: Verdict, text: str) -> str:
    return f'<span class="verdict {verdict}">{_MARKS[verdict]}&nbsp;{text}</span>'


def _grid_cell(claim: Claim | None) -> str:
    if claim is None:
        return "<td></td>"
    lines = [
        f"<b>{escape(claim.format(claim.printed))}</b>&nbsp;{_MARKS[claim.verdict]}",
        _ours(claim, claim.computed),
        "" if claim.corrected is None else f"<i>{_ours(claim, claim.corrected)}</i>",
        _spread(claim),
    ]
    content = "<br>".join(filter(None, lines))
    return f'<td class="{claim.verdict}" title="{claim.id}: {claim.verdict}">{content}</td>'


def _html_table(kind: str, header: Iterable[str], rows: Iterable[str]) -> str:
    head = "".join(f"<th>{escape(name)}</th>" for name in header)
    body = "".join(f"<tr>{row}</tr>\n" for row in rows)
    return (
        f'<table class="{kind}">\n<thead><tr>{head}</tr></thead>\n<tbody>\n{body}</tbody></table>'
    )
