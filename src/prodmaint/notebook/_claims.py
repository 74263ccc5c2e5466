"""The ledger's claims and results in a notebook."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

from prodmaint import papers
from prodmaint._show.words import markdown
from prodmaint.ledger import ERROR_RATE, LABELS, Claim, Label, label
from prodmaint.notebook._show import say, show, show_caption

_MEANINGS = {
    "reproduced": "we get the printed result from the inputs as the paper states them",
    "explained": "we get it only after a correction, which we name",
    "consistent": "it rests on random draws or choices that the paper does not print, and lies "
    "within the spread of ours",
    "minor": "we do not get it, but the miss is small and nothing else rests on it",
    "differs": "we do not get it",
}
# A symbol with a subscript, as the ledger's plain text writes it: c_v, or in Markdown c\_v.
_SYMBOL = re.compile(r"(?<![\w.])(tau|[A-Za-z])\\?_([a-z0-9])\b")


def scoreboard(paper_id: str | None = None, *other_ids: str) -> None:
    """Show the main conclusions of these papers or of all, with their recorded verdicts and ids."""
    chosen = list(map(papers.get, [paper_id, *other_ids])) if paper_id else papers.catalogue()
    lines = []
    used: set[Label] = set()
    for paper in chosen:
        if len(chosen) > 1:
            lines += [f"**{paper.label}**: {paper.topic}", ""]
        headlines = [result for result in paper.results() if result.headline]
        used |= set(map(label, headlines))
        lines += [
            f"- {_marked(label(each))} *{_typeset(markdown(each.statement))}* "
            f"{_typeset(markdown(each.answer))} (`{each.id}`)"
            for each in headlines
        ]
        lines += ["", "" if headlines else markdown(paper.remark), ""]
    if used:
        key = (f"*{each.words}* if {_MEANINGS[n]}" for n, each in LABELS.items() if each in used)
        lines += [f"A conclusion is marked {'; '.join(key)}."]
    say("\n".join(lines))


def claim_table(claims: Iterable[Claim], *prefixes: str) -> None:
    """List the claims whose ids, after the paper's, start with one of the prefixes."""
    chosen = [claim for claim in claims if _short(claim).startswith(prefixes)]
    if not chosen:
        raise ValueError(f"No claim starts with {prefixes}.")
    columns: dict[str, list[str]] = {
        "Claim": [_typeset(escape(each.subject[0].upper() + each.subject[1:])) for each in chosen],
        "Printed": [escape(claim.format(claim.printed)) for claim in chosen],
        "Computed": [_ours(claim, claim.computed) for claim in chosen],
        "Corrected": [_ours(claim, claim.corrected) for claim in chosen],
        "Our spread": [_spread(claim) for claim in chosen],
        "Holds in": [_share(claim) for claim in chosen],
        "Verdict": [_marked(label(claim)) for claim in chosen],
    }
    columns = {name: cells for name, cells in columns.items() if any(cells)}
    rows = [
        "".join(f"<td>{cell}</td>" for cell in row) for row in zip(*columns.values(), strict=True)
    ]
    show(_html_table("claim-table", columns, rows))
    if "Holds in" in columns:
        show_caption(
            "“Holds in” is the share of our repeats of the study, on other random draws, that bear "
            f"out the printed words. That share decides: from {100 * ERROR_RATE:g} to "
            f"{100 * (1 - ERROR_RATE):g} % they are consistent, even if our own words differ."
        )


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
        lines.append(f"<th>{_typeset(escape(title))}</th>" + "".join(map(_grid_cell, line)))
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


def _typeset(text: str) -> str:
    return _SYMBOL.sub(lambda found: f"{found[1].replace('tau', 'τ')}<sub>{found[2]}</sub>", text)


def _short(claim: Claim) -> str:
    return claim.id.partition(".")[2]


def _labelled(keys: Iterable[Any] | Mapping[Any, str]) -> dict[Any, str]:
    return dict(keys) if isinstance(keys, Mapping) else {key: str(key) for key in keys}


def _ours(claim: Claim, value: float | str | None) -> str:
    return "" if value is None else escape(claim.format(value, extra_digits=1))


def _spread(claim: Claim) -> str:
    return " to ".join(_ours(claim, end) for end in claim.spread or ())


def _share(claim: Claim) -> str:
    """Return how often a statement holds, if that is what it is judged by."""
    if claim.basis != "draws" or claim.p_value is None or not isinstance(claim.printed, str):
        return ""
    return f"{100 * claim.p_value:.4g}&nbsp;%"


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
