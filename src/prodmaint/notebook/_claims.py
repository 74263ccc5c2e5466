"""The ledger's claims and results in a notebook."""

from collections import Counter
from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

from prodmaint import papers
from prodmaint._show.words import markdown
from prodmaint.ledger import LABELS, Claim, Label, label
from prodmaint.notebook._show import say, show


def scoreboard(paper_id: str | None = None) -> None:
    """Show the main conclusions of one paper or of all, with their recorded verdicts and ids."""
    lines = []
    for paper in [papers.get(paper_id)] if paper_id else papers.catalogue():
        if not paper_id:
            lines += [f"**{paper.label}**: {paper.topic}", ""]
        headlines = [result for result in paper.results() if result.headline]
        lines += [
            f"- {_marked(label(each))} *{markdown(each.statement)}* "
            f"{markdown(each.answer)} (`{each.id}`)"
            for each in headlines
        ]
        lines += ["", markdown(paper.remark) * (not headlines), ""]
    say("\n".join(lines))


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
        "Verdict": [_marked(label(claim)) for claim in chosen],
    }
    columns = {name: cells for name, cells in columns.items() if any(cells)}
    rows = [
        "".join(f"<td>{cell}</td>" for cell in row) for row in zip(*columns.values(), strict=True)
    ]
    show(_html_table("claim-table", columns, rows))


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
    for row, title in rows.items():
        line = [by_id.get(pattern.format(row=row, column=column)) for column in columns]
        shown += filter(None, line)
        lines.append(f"<th>{escape(title)}</th>" + "".join(map(_grid_cell, line)))
    if not shown:
        raise ValueError(f"No claim matches {pattern}.")
    counts = Counter(map(label, shown))
    key = ", ".join(_marked(each, f"{counts[each]} ") for each in LABELS.values() if counts[each])
    order = "Each cell: <b>printed</b>, then computed"
    if any(claim.corrected is not None for claim in shown):
        order += ", then <i>corrected</i>"
    if any(claim.spread for claim in shown):
        order += ", then our spread"
    grid = _html_table("claim-grid", [corner, *columns.values()], lines)
    show(f'{grid}\n<p class="figure-caption">{order}. {key}.</p>')


def _short(claim: Claim) -> str:
    return claim.id.partition(".")[2]


def _labelled(keys: Iterable[Any] | Mapping[Any, str]) -> dict[Any, str]:
    return dict(keys) if isinstance(keys, Mapping) else {key: str(key) for key in keys}


def _ours(claim: Claim, value: float | str | None) -> str:
    return "" if value is None else escape(claim.format(value, extra_digits=1))


def _spread(claim: Claim) -> str:
    return " to ".join(_ours(claim, end) for end in claim.spread or ())


def _marked(shown: Label, count: str = "") -> str:
    words = f"{shown.mark}&nbsp;{count}{shown.words}"
    return f'<span class="verdict {shown.name}" {_tint(shown)}>{words}</span>'


def _tint(shown: Label) -> str:
    """Jupyter has no style sheet of ours."""
    return f'style="background-color:{shown.tint}"'


def _grid_cell(claim: Claim | None) -> str:
    if claim is None:
        return "<td></td>"
    lines = [
        f"<b>{escape(claim.format(claim.printed))}</b>&nbsp;{label(claim).mark}",
        _ours(claim, claim.computed),
        "" if claim.corrected is None else f"<i>{_ours(claim, claim.corrected)}</i>",
        _spread(claim),
    ]
    content = "<br>".join(filter(None, lines))
    return f'<td {_tint(label(claim))} title="{claim.id}: {label(claim).words}">{content}</td>'


def _html_table(kind: str, header: Iterable[str], rows: Iterable[str]) -> str:
    head = "".join(f"<th>{escape(name)}</th>" for name in header)
    body = "".join(f"<tr>{row}</tr>\n" for row in rows)
    return (
        f'<table class="{kind}">\n<thead><tr>{head}</tr></thead>\n<tbody>\n{body}</tbody></table>'
    )
