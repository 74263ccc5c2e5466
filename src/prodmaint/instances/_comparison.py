"""Several methods side by side, with the library's baselines: tables, tests and a profile."""

import io
import json
import math
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from statistics import fmean
from typing import TYPE_CHECKING, Any

from prodmaint import InvalidInputError, ProdmaintError, __version__
from prodmaint._base import checks, stored
from prodmaint._base.provenance import label, provenance
from prodmaint._show.columns import Rows, aligned
from prodmaint.instances import _statistics
from prodmaint.instances._catalogue import FORMAT, Instance
from prodmaint.instances._scores import (
    Score,
    Scores,
    beside,
    remarks,
    rows_of,
    sizes_of,
    whose_records,
)
from prodmaint.instances._statistics import LEVEL, Gaps, Test
from prodmaint.instances._tables import latex, one_line, percent

if TYPE_CHECKING:
    from matplotlib.figure import Figure

BASELINES = {"Paper's method": "published", "Allowance": "allowance"}
_SHEETS = "methods.csv", "comparisons.csv", "by_instance.csv", "by_run.csv"
FILES = (*_SHEETS, "scores.json", "tables.tex", "profile.png", "profile.pdf")
_WIDTH = 100
# With fewer differences than this, even all in one direction do not reach the level.
_FEWEST = math.ceil(1 - math.log2(LEVEL))


@dataclass(frozen=True)
class Comparison:
    """What ``prodmaint score`` prints of several methods or runs. ``print`` gives the text.

    It covers the instances that any of the methods has tried. Where one of them is a rule, the gaps
    of all are to the best policy.
    """

    methods: Mapping[str, Scores]
    """Each method's scores, by its name."""

    def __str__(self) -> str:
        parts = []
        if not self._instances:
            parts.append("No method has a plan for any of these instances.")
        for rows, caption in self._tables():
            parts += [textwrap.fill(caption, _WIDTH), aligned(rows)]
        for name, scores in self.methods.items():
            parts += [f"{one_line(name)}: {remark}" for remark in remarks(scores.scores)]
        return "\n\n".join([*parts, whose_records()])

    def json(self) -> str:
        """Return what :meth:`Scores.json` does, ``methods``, ``baselines`` and ``comparisons``."""
        document: dict[str, Any] = {"format": FORMAT, "version": __version__}
        for key, listed in ("scores", rows_of), ("sizes", sizes_of):
            document[key] = [
                {"method": name, **row}
                for name, scores in self.methods.items()
                for row in listed(scores.scores)
            ]
        document["methods"] = list(map(self._summary, self.methods))
        document["baselines"] = list(map(self._summary, BASELINES))
        document["comparisons"] = [test._asdict() for test in self._tests]
        document["provenance"] = provenance()
        return json.dumps(document, allow_nan=False) + "\n"

    def latex(self) -> str:
        r"""Return the tables, to ``\input``. They need no package."""
        return "\n".join(latex(rows, caption, small=True) for rows, caption in self._tables())

    def profile(self) -> "Figure":
        """Draw the share of the instances on which each method is within each gap.

        An instance whose plan is missing or infeasible is never reached.
        """
        if not self._instances:
            raise ProdmaintError("There is no profile to draw, since no method has a plan.")
        methods = {one_line(name): self._gaps[name] for name in self.methods}
        return _statistics.profile(methods, self._baselines, len(self._instances))

    def save(self, folder: str | PathLike[str], *, force: bool = False) -> list[Path]:
        """Write the tables as CSV and LaTeX, the JSON and the profile, and return their paths.

        Only with ``force`` does it replace a file.
        """
        import pandas as pd

        from prodmaint._show.sheets import csv_file

        figure, pictures = self.profile(), []
        for kind in "png", "pdf":
            figure.savefig(picture := io.BytesIO(), format=kind, dpi=200)
            pictures.append(picture.getvalue())
        sheets = [csv_file(pd.DataFrame(rows)) for rows in self._sheets()]
        contents = *sheets, self.json().encode(), self.latex().encode(), *pictures
        return stored.write_files(Path(folder), dict(zip(FILES, contents, strict=True)), force)

    @cached_property
    def _instances(self) -> list[Instance]:
        """Those that were tried, in the catalogue's order."""
        return [
            scores[0].instance
            for scores in zip(*(each.scores for each in self.methods.values()), strict=True)
            if any(score.status != "missing" for score in scores)
        ]

    @cached_property
    def _rules(self) -> list[Score]:
        return [score for each in self.methods.values() for score in each.scores if score.is_rule]

    @cached_property
    def _with_rules(self) -> set[str]:
        return {score.instance.name for score in self._rules}

    def _gap(self, instance: Instance, value: float | None) -> float:
        if value is None:
            return math.inf
        return instance.gap(value, policy=instance.name in self._with_rules)

    @cached_property
    def _baselines(self) -> dict[str, Gaps]:
        return {
            name: {each.name: self._gap(each, getattr(each, key)) for each in self._instances}
            for name, key in BASELINES.items()
        }

    @cached_property
    def _gaps(self) -> dict[str, Gaps]:
        """Of the methods, and then of the baselines."""
        return {
            name: {
                score.instance.name: self._gap(score.instance, score.objective)
                for score in scores.scores
                if score.status != "missing"
            }
            for name, scores in self.methods.items()
        } | self._baselines

    @cached_property
    def _common(self) -> list[str]:
        """The instances on which all methods and baselines have a plan."""
        names = (instance.name for instance in self._instances)
        return [n for n in names if all(g.get(n, math.inf) < math.inf for g in self._gaps.values())]

    @cached_property
    def _tests(self) -> list[Test]:
        return _statistics.tests({name: self._gaps[name] for name in self.methods}, self._baselines)

    def _summary(self, name: str) -> dict[str, Any]:
        gaps = self._gaps[name]
        scored = [gap for gap in gaps.values() if gap < math.inf]
        summary = {
            "name": name,
            "scored": len(scored),
            "missing": len(self._instances) - len(gaps),
            "infeasible": len(gaps) - len(scored),
            "mean_gap": _mean(scored),
            "common_mean_gap": _mean([gaps[instance] for instance in self._common]),
        }
        if name not in self.methods:
            return summary
        tried = [score for score in self.methods[name].scores if score.status != "missing"]
        best_runs = [
            min(self._gap(score.instance, run.objective) for run in score.runs or [score])
            for score in tried
            if score.status == "scored"
        ]
        seconds = [score.seconds for score in tried if score.seconds is not None]
        return summary | {
            "runs": sum(len(score.runs) or 1 for score in tried),
            "mean_best_gap": _mean(best_runs),
            "mean_seconds": _mean(seconds) if len(seconds) == len(tried) else None,
        }

    def _tables(self) -> Iterator[tuple[Rows, str]]:
        """Yield each table with its caption."""
        for model in dict.fromkeys(instance.model for instance in self._instances):
            chosen = [instance for instance in self._instances if instance.model == model]
            caption = (
                f"{model}: gaps in per cent to the best known plan of prodmaint {label()}. "
                "Several runs count as their mean."
            )
            rules = [score for score in self._rules if score.instance.model == model]
            if rules:
                caption += " Where a rule was tried, all gaps are to the best policy."
            if error := max((score.gap_error or 0 for score in rules), default=0):
                caption += f" The standard error of a rule's gap is at most {percent(error)}."
            yield self._by_instance(chosen), caption
        if self._instances:
            yield self._by_method()
            yield self._by_pair()

    def _by_instance(self, chosen: list[Instance]) -> Rows:
        columns = [["Instance", *(instance.name for instance in chosen)]]
        for name in self.methods:
            gaps = (self._gaps[name].get(instance.name) for instance in chosen)
            columns.append([one_line(name), *map(_cell, gaps)])
        columns += beside([(each, each.name in self._with_rules) for each in chosen])
        return [list(row) for row in zip(*columns, strict=True)]

    def _by_method(self) -> tuple[Rows, str]:
        summaries = list(map(self._summary, self._gaps))
        columns = [["Method", *map(one_line, self._gaps)]]
        caption = f"Mean gaps in per cent, with {_counted(len(self._instances))} in all."

        def add(title: str, key: str, cell: Any = str) -> None:
            values = (summary.get(key) for summary in summaries)
            columns.append([title, *("" if value is None else cell(value) for value in values)])

        add("Scored", "scored")
        for key in "missing", "infeasible":
            if any(summary[key] for summary in summaries):
                add(key.capitalize(), key)
        add("Gap", "mean_gap", percent)
        if 0 < len(self._common) < len(self._instances):
            add("Common", "common_mean_gap", percent)
            caption += (
                f" Gap is over a method's own plans, and Common over the "
                f"{_counted(len(self._common))} for which all have one."
            )
        if any(score.runs for scores in self.methods.values() for score in scores.scores):
            add("Runs", "runs")
            add("Best run", "mean_best_gap", percent)
            caption += " Best run takes each instance's best, and so gains from more runs."
        if any(summary.get("mean_seconds") is not None for summary in summaries):
            add("Seconds", "mean_seconds", lambda seconds: f"{seconds:,.3f}")
            caption += " Seconds are for one run, as the method's author measured them."
        return [list(row) for row in zip(*columns, strict=True)], caption

    def _by_pair(self) -> tuple[Rows, str]:
        rows = [["First", "Second", "n", "Won-tied-lost", "p", "Holm", "Better"]]
        for test in self._tests:
            p_values = ("" if p is None else f"{p:.2g}" for p in (test.p_value, test.p_adjusted))
            verdict = {test.methods[0]: "first", test.methods[1]: "second", None: "unclear"}
            tally = f"{test.wins}-{test.ties}-{test.losses}"
            names = map(one_line, test.methods)
            rows.append([*names, str(test.instances), tally, *p_values, verdict[test.better]])
        caption = (
            "Wilcoxon's two-sided signed-rank test of the gaps, on the n instances that both "
            "tried. Ties are left out, and an infeasible plan is the widest loss. Holm is p "
            f"adjusted for all these tests, and names the better method if it is below {LEVEL}."
        )
        if any(test.wins + test.losses < _FEWEST for test in self._tests):
            caption += f" That takes at least {_FEWEST} instances that do not tie."
        return rows, caption

    def _sheets(self) -> list[list[dict[str, Any]]]:
        pairs = [
            dict(zip(("first", "second"), test.methods, strict=True))
            | {key: value for key, value in test._asdict().items() if key != "methods"}
            for test in self._tests
        ]
        by_instance, by_run = [], []
        for name, scores in self.methods.items():
            tried = [score for score in scores.scores if score.status != "missing"]
            for row in rows_of(tried):
                runs = row.pop("runs")
                by_instance.append({"method": name, **row, "runs": len(runs)})
                by_run += [{"method": name, "name": row["name"], **run} for run in runs]
        return [list(map(self._summary, self._gaps)), pairs, by_instance, by_run]


def check_names(names: list[str]) -> None:
    checks.sequence("methods", names)
    for name in names:
        if checks.text("a method's name", name) in BASELINES:
            raise InvalidInputError("a method's name", name, "differ from those of the baselines")


def _mean(values: list[float]) -> float | None:
    return fmean(values) if values else None


def _cell(gap: float | None) -> str:
    if gap is None:
        return "missing"
    return "infeasible" if gap == math.inf else percent(gap)


def _counted(instances: int) -> str:
    return "1 instance" if instances == 1 else f"{instances} instances"
