"""A Sphinx extension for the tables that have a row for each paper, or for each model.

A directive's content is YAML: by paper or by model, the cells that are worth writing. A cell that
is not written there is taken from the ledger or from the code.
"""

import inspect
import re
from collections.abc import Callable, Collection
from importlib import import_module
from typing import Any, get_args, get_type_hints

import yaml
from docutils import nodes
from sphinx.application import Sphinx

from prodmaint import papers
from prodmaint._base.models import MODELS
from prodmaint._show.words import markdown as escaped
from tools.ledger_pages import LedgerDirective, table_lines

_NUMBERS = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]


class _Rows(LedgerDirective):
    has_content = True

    def written(self, names: Collection[str], keys: Collection[str]) -> dict[str, dict[str, Any]]:
        """Return the cells that are written for each name, refusing any that nothing would show."""
        written = yaml.safe_load("\n".join(self.content)) or {}
        for name, cells in written.items():
            if name not in names:
                raise self.error(f"{name} is none of {', '.join(names)}")
            if unknown := cells.keys() - set(keys):
                raise self.error(f"{name}: {min(unknown)} is none of {', '.join(keys)}")
        return {name: written.get(name, {}) for name in names}


class Conclusions(_Rows):
    """A main conclusion of each paper, by default its first, with the verdict."""

    def markdown(self) -> list[str]:
        ids = [paper.id for paper in papers.catalogue()]
        written = self.written(ids, ["result", "concludes", "found"])
        rows = [_conclusion(paper, written[paper.id]) for paper in papers.catalogue()]
        return table_lines(["Paper", "What it concludes", "Verdict", "What we found"], rows)


def _conclusion(paper: papers.Paper, written: dict[str, str]) -> list[str]:
    name = re.sub(r"(?=\d{4})", " ", paper.id.capitalize())
    results = {result.id: result for result in paper.results()}
    if "result" in written:
        result = results[f"{paper.id}.{written['result']}"]
    else:
        result = next((result for result in results.values() if result.headline), None)
    if result is None:
        concludes, verdict, found = "", "none", paper.remark
    else:
        concludes, verdict, found = result.statement, f"{{verdict}}`{result.id}`", result.answer
    return [
        f"[{name}](/notebooks/{paper.id}/overview)",
        written.get("concludes", escaped(concludes)),
        verdict,
        written.get("found", escaped(found)),
    ]


class Methods(_Rows):
    """Each model with its methods, and what its ``evaluate`` and its ``seed`` do."""

    def markdown(self) -> list[str]:
        written = self.written(MODELS, ["objective", "advised", "proving", "evaluate", "seed"])
        rows = [self._row(model, written[model]) for model in MODELS]
        header = ["Model and objective", "`method`", "`evaluate` takes", "`seed` affects"]
        return table_lines(header, rows)

    def _row(self, model: str, written: dict[str, Any]) -> list[str]:
        package = import_module(f"prodmaint.{model}")
        name = f"[`{model}`](api/{model}.md)"
        if "objective" in written:
            name += f": {written['objective']}"
        _, decision, *_ = inspect.signature(package.evaluate).parameters
        return [
            name,
            self._methods(model, written.get("advised"), written.get("proving", [])),
            written.get("evaluate") or _described(package.evaluate, decision),
            written.get("seed") or _described(package.solve, "seed"),
        ]

    def _methods(self, model: str, advised: str | None, proving: list[str]) -> str:
        command = import_module(f"prodmaint.cli._{model}").command
        methods = get_args(get_type_hints(command)["method"])
        default = inspect.signature(command).parameters["method"].default
        if unknown := {advised or default, *proving} - set(methods):
            raise self.error(f"{model} has no method {min(unknown)}")
        cells = []
        for method in methods:
            cell = f"`{method}`"
            if method == advised:
                cell = f"*{cell}*"
            if method == default:
                cell = f"**{cell}**"
            if method in proving:
                cell += " †"
            cells.append(cell)
        return ", ".join(cells)


def _described(function: Callable[..., object], parameter: str) -> str:
    """Return what a function's docstring says of a parameter, on one line."""
    entry = re.search(rf"^ {{4}}{parameter}: (.*(\n {{8}}.*)*)", inspect.getdoc(function), re.M)
    return " ".join(entry[1].split()).removesuffix(".") if entry else ""


def _count_role(_name: str, _raw: str, what: str, *_: object) -> tuple[list, list]:
    """The number of ``papers`` or of ``models``, as a sentence would have it."""
    count = len({"papers": papers.catalogue(), "models": MODELS}[what])
    return [nodes.Text(_NUMBERS[count] if count < len(_NUMBERS) else str(count))], []


def setup(app: Sphinx) -> dict[str, object]:
    app.add_directive("conclusions", Conclusions)
    app.add_directive("methods", Methods)
    app.add_role("count", _count_role)
    return {"parallel_read_safe": True}
