"""The gaps of a set of plans, by instance and by size: as text, as JSON and as LaTeX."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any, Literal

from prodmaint import __version__
from prodmaint._show.columns import Rows, aligned, two_decimals
from prodmaint.instances._catalogue import FORMAT, Instance

_ALL = "all"
_CAVEAT = "A mean is over the scored plans alone, so compare two only if nothing is left out."


@dataclass(frozen=True, kw_only=True)
class Score:
    """What became of the plan for one instance."""

    instance: Instance
    """Whose plan it is."""
    status: Literal["scored", "missing", "infeasible"]
    """A plan is ``infeasible`` if it breaks a constraint, beats the bound, or cannot be read."""
    objective: float | None = None
    """The plan's value."""
    std_error: float | None = None
    """Of a simulated value. That of its gap is smaller, since all plans meet the same failures."""
    reason: str | None = None
    """Why the plan is infeasible."""

    @property
    def gap(self) -> float | None:
        """How much worse it is than the best known plan, as a fraction. Below 0 it is a record."""
        return None if self.objective is None else self.instance.gap(self.objective)


@dataclass(frozen=True)
class Scores:
    """What ``prodmaint score`` prints. ``print(scores)`` gives the text."""

    scores: tuple[Score, ...]
    """One for each instance, with or without a plan."""

    def __str__(self) -> str:
        from prodmaint._show.cells import printable

        parts = []
        for model, own in self._by_model():
            parts.append(f"{model}: {_tally(own)}.")
            if any(each.status != "missing" for each in own):
                parts += [aligned(_by_instance(own)), aligned(_by_size(own))]
                parts += [
                    printable(f"{s.instance.name} is infeasible. {s.reason}")
                    for s in own
                    if s.reason
                ]
        if any(each.gap is None for each in self.scores):
            parts.append(_CAVEAT)
        if records := [s.instance.name for s in self.scores if s.gap is not None and s.gap < 0]:
            parts.append(
                f"Better than the best known: {', '.join(records)}. CONTRIBUTING.md says how to "
                "submit a record."
            )
        return "\n\n".join([*parts, f"The records are those of prodmaint {__version__}."])

    def json(self) -> str:
        """Return the ``scores`` by instance, and the mean gaps of the ``sizes``."""
        scores = [
            {key: getattr(each.instance, key) for key in ("name", "model", "size")}
            | {k: getattr(each, k) for k in ("status", "objective", "gap", "std_error", "reason")}
            for each in self.scores
        ]
        sizes = [
            {"model": model, "size": size, **summary}
            for model, own in self._by_model()
            for size, summary in _sizes(own).items()
        ]
        document = {"format": FORMAT, "version": __version__, "scores": scores, "sizes": sizes}
        return json.dumps(document, allow_nan=False) + "\n"

    def latex(self) -> str:
        r"""Return two tables for each model with a plan, to ``\input``. They need no package."""
        tables = []
        tried = {each.instance.model for each in self.scores if each.status != "missing"}
        for model, own in self._by_model():
            if model in tried or not tried:
                lead = f"Gaps to the best known {model} plans of prodmaint {__version__}"
                caveat = f" {_CAVEAT}" if any(each.gap is None for each in own) else ""
                tables += [
                    _latex(_by_instance(own), f"{lead}: {_tally(own)}."),
                    _latex(_by_size(own), f"{lead}, by size.{caveat}"),
                ]
            else:
                tables.append(f"% {model}: {_tally(own)}.\n")
        return "\n".join(tables)

    def _by_model(self) -> Iterator[tuple[str, list[Score]]]:
        for model in dict.fromkeys(each.instance.model for each in self.scores):
            yield model, [each for each in self.scores if each.instance.model == model]


def _percent(share: float | None) -> str:
    return "" if share is None else f"{100 * share:.2f}"


def _tally(scores: Sequence[Score]) -> str:
    counts = Counter(each.status for each in scores)
    left_out = [f"{counts[kind]} {kind}" for kind in ("missing", "infeasible") if counts[kind]]
    return ", ".join([f"{counts['scored']} of {len(scores)} plans scored", *left_out])


def _sizes(scores: Sequence[Score]) -> dict[str, dict[str, Any]]:
    summaries = {}
    for size in [*dict.fromkeys(each.instance.size for each in scores), _ALL]:
        own = [each for each in scores if size in (each.instance.size, _ALL)]
        counts, gaps = Counter(s.status for s in own), [s.gap for s in own if s.gap is not None]
        summaries[size] = {kind: counts[kind] for kind in ("scored", "missing", "infeasible")}
        summaries[size] |= {"mean_gap": fmean(gaps) if gaps else None}  # type: ignore[dict-item]
    return summaries


def _by_instance(scores: Sequence[Score]) -> Rows:
    return [["Instance", "Value", "Best known", "Gap (%)"]] + [
        [
            s.instance.name,
            two_decimals(s.objective) or s.status,
            two_decimals(s.instance.best),
            _percent(s.gap),
        ]
        for s in scores
    ]


def _by_size(scores: Sequence[Score]) -> Rows:
    rows = [["Size", "Scored", "Missing", "Infeasible", "Mean gap (%)"]]
    for size, summary in _sizes(scores).items():
        *counts, mean = summary.values()
        rows.append([size, *map(str, counts), _percent(mean)])
    return rows


def _latex(rows: Rows, caption: str) -> str:
    """Only our own names and numbers get here, so the per cent sign is all that needs escaping."""

    def line(row: list[str]) -> str:
        cells = (f"${cell}$" if cell.startswith("-") else cell.replace("%", r"\%") for cell in row)
        return "    " + " & ".join(cells) + r" \\"

    header, *body = map(line, rows)
    return "\n".join(
        [
            r"\begin{table}[htbp]",
            r"  \centering",
            rf"  \caption{{{caption}}}",
            r"  \smallskip",
            rf"  \begin{{tabular}}{{l{'r' * (len(rows[0]) - 1)}}}",
            *(r"    \hline", header, r"    \hline", *body, r"    \hline"),
            r"  \end{tabular}",
            r"\end{table}",
            "",
        ]
    )
