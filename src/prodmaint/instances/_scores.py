"""The gaps of a set of plans, by instance and by size: as text, as JSON and as LaTeX."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any, Literal

from prodmaint import __version__
from prodmaint._base.provenance import label, provenance
from prodmaint._show.columns import Rows, aligned, two_decimals
from prodmaint.instances._catalogue import FORMAT, Instance
from prodmaint.instances._tables import latex, percent

_ALL = "all"
_CAVEAT = "A mean is over the scored plans alone, so compare two only if nothing is left out."
_OF_A_RUN = "seed", "seconds", "status", "objective", "gap"
# Each column's field of an instance, and its cell where that is None.
_BESIDE = {
    "Paper's method": ("published", "no plan"),
    "Allowance": ("allowance", "no plan"),
    "Bound": ("bound", ""),
    "Statistical bound": ("statistical_bound", ""),
}


@dataclass(frozen=True, kw_only=True)
class Score:
    """What became of the plan or the rule for one instance."""

    instance: Instance
    """Whose plan it is."""
    status: Literal["scored", "missing", "infeasible"]
    """A plan is ``infeasible`` if it breaks a constraint, beats the bound, or cannot be read."""
    objective: float | None = None
    """The plan's value, or the mean of several runs' values."""
    std_error: float | None = None
    """Of a simulated value. That of its gap is smaller, since all plans meet the same failures."""
    reason: str | None = None
    """Why the plan is infeasible."""
    is_rule: bool = False
    """Whether it is a rule's, whose gap is to the best policy."""
    gap_error: float | None = None
    """The standard error of a rule's gap, if the rule's value or the best policy's is simulated."""
    is_record: bool = False
    """Whether it beats the best known. A simulated value has done so on fresh failures too."""
    seed: int | None = None
    """That of the run which made the plan."""
    seconds: float | None = None
    """What that run took, by ``runs.csv``, or the mean of several."""
    runs: tuple["Score", ...] = ()
    """Each run's own score, if there are several."""

    @property
    def gap(self) -> float | None:
        """How much worse it is than the best known plan, or policy, as a fraction."""
        if self.objective is None:
            return None
        return self.instance.gap(self.objective, policy=self.is_rule)


@dataclass(frozen=True)
class Scores:
    """What ``prodmaint score`` prints. ``print(scores)`` gives the text."""

    scores: tuple[Score, ...]
    """One for each instance, with or without a plan."""

    def __str__(self) -> str:
        parts = []
        for model, own in _by_model(self.scores):
            parts.append(f"{model}: {_tally(own)}.")
            if any(each.status != "missing" for each in own):
                others = beside([(each.instance, _is_for_rules(each, own)) for each in own], " (%)")
                rows = zip(_by_instance(own), *others, strict=True)
                parts += [aligned([[*row, *more] for row, *more in rows]), aligned(_by_size(own))]
        if any(each.gap is None for each in self.scores):
            parts.append(_CAVEAT)
        return "\n\n".join([*parts, *remarks(self.scores), whose_records()])

    def json(self) -> str:
        """Return the ``scores`` by instance, the mean gaps of the ``sizes``, and ``provenance``."""
        document: dict[str, Any] = {"format": FORMAT, "version": __version__}
        document |= {"scores": rows_of(self.scores), "sizes": sizes_of(self.scores)}
        document["provenance"] = provenance()
        return json.dumps(document, allow_nan=False) + "\n"

    def latex(self) -> str:
        r"""Return two tables for each model with a plan, to ``\input``. They need no package."""
        tables = []
        tried = {each.instance.model for each in self.scores if each.status != "missing"}
        for model, own in _by_model(self.scores):
            if model in tried or not tried:
                kind = "policies" if any(each.is_rule for each in own) else "plans"
                lead = f"Gaps to the best known {model} {kind} of prodmaint {label()}"
                caveat = f" {_CAVEAT}" if any(each.gap is None for each in own) else ""
                tables += [
                    latex(_by_instance(own), f"{lead}: {_tally(own)}."),
                    latex(_by_size(own), f"{lead}, by size.{caveat}"),
                ]
            else:
                tables.append(f"% {model}: {_tally(own)}.\n")
        return "\n".join(tables)


def whose_records() -> str:
    return f"The records are those of prodmaint {label()}."


def rows_of(scores: Sequence[Score]) -> list[dict[str, Any]]:
    """Return the JSON's ``scores``."""
    keys = "status", "objective", "gap", "std_error", "reason", "gap_error", "is_rule", "is_record"
    rows = []
    for score in scores:
        runs = [] if score.status == "missing" else score.runs or [score]
        row = {key: getattr(score.instance, key) for key in ("name", "model", "size", "set")}
        row |= {key: getattr(score, key) for key in (*keys, "seconds")}
        row["runs"] = [{key: getattr(run, key) for key in _OF_A_RUN} for run in runs]
        rows.append(row)
    return rows


def sizes_of(scores: Sequence[Score]) -> list[dict[str, Any]]:
    """Return the JSON's ``sizes``."""
    return [
        {"model": model, "size": size, **summary}
        for model, own in _by_model(scores)
        for size, summary in _sizes(own).items()
    ]


def beside(rows: Sequence[tuple[Instance, bool]], unit: str = "") -> Rows:
    """Return the columns of the baselines' and the bounds' gaps. True asks for the best policy."""
    columns = []
    for title, (key, lacking) in _BESIDE.items():
        cells = []
        for instance, policy in rows:
            value = getattr(instance, key)
            cells.append(lacking if value is None else percent(instance.gap(value, policy=policy)))
        if any(cells):
            columns.append([title + unit, *cells])
    return columns


def remarks(scores: Sequence[Score]) -> list[str]:
    """Say why plans are infeasible, and which beat the best known."""
    from prodmaint._show.cells import printable

    said = [printable(f"{s.instance.name} is infeasible. {s.reason}") for s in scores if s.reason]
    ahead = [s for s in scores if any(run.gap and run.gap < 0 for run in s.runs or [s])]
    if records := [score.instance.name for score in ahead if score.is_record]:
        said.append(
            f"Better than the best known: {', '.join(records)}. CONTRIBUTING.md says how to "
            "submit a record."
        )
    if lucky := [score.instance.name for score in ahead if not score.is_record]:
        said.append(
            f"Below the best known, but no record: {', '.join(lucky)}. A simulated value must win "
            "by two standard errors, on fresh failures."
        )
    return said


def _by_model(scores: Sequence[Score]) -> Iterator[tuple[str, list[Score]]]:
    for model in dict.fromkeys(each.instance.model for each in scores):
        yield model, [each for each in scores if each.instance.model == model]


def _is_for_rules(score: Score, table: Sequence[Score]) -> bool:
    """Say whether a row shows the best policy. One that is missing follows the others."""
    return any(other.is_rule for other in table) if score.status == "missing" else score.is_rule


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
    rows = [["Instance", "Value", "Best known", "Gap (%)", "Its error"]]
    for score in scores:
        instance, best = score.instance, score.instance.best
        if _is_for_rules(score, scores):
            best = instance.best_policy or best
        values = two_decimals(score.objective) or score.status, two_decimals(best)
        rows.append([instance.name, *values, percent(score.gap), percent(score.gap_error)])
    return rows if any(score.gap_error for score in scores) else [row[:-1] for row in rows]


def _by_size(scores: Sequence[Score]) -> Rows:
    rows = [["Size", "Scored", "Missing", "Infeasible", "Mean gap (%)"]]
    for size, summary in _sizes(scores).items():
        *counts, mean = summary.values()
        rows.append([size, *map(str, counts), percent(mean)])
    return rows
