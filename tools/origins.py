"""Find where each table and figure of a paper comes from.

A chapter's ``origins.toml`` lists them. Its notebooks and the ledger give the rest, and the list is
held against both. ``book/paper-folder.md`` has the keys.
"""

import ast
import inspect
import pkgutil
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from prodmaint import ProdmaintError
from prodmaint.papers import Paper
from prodmaint.papers._catalogue import record_folder
from prodmaint.papers._files import check_table, read_toml
from tools.notebook_calls import Function, Notebook, Step, reached

FILE = "origins.toml"
KINDS = "results", "inputs", "diagram"
_OPTIONAL = dict.fromkeys(["kind", "function", "notebook", "result", "note", "missing"], str)
_NAME = re.compile(r"(table|fig)([1-9]\d*)")
# In a heading or a caption: "Table 4", "Figs. 1 to 3" or "Tables 2, 3 and 5".
_MENTION = re.compile(r"(Table|Fig)(?:s|s?\.|ures?)? (\d+(?:(?:, | and | to )\d+)*)")


class Item(NamedTuple):
    """A table or a figure, by the paper's number."""

    is_figure: bool
    number: int

    @property
    def name(self) -> str:
        """As in ``origins.toml`` and in the ledger's ids."""
        return f"{'fig' if self.is_figure else 'table'}{self.number}"

    def __str__(self) -> str:
        return f"{'Fig.' if self.is_figure else 'Table'} {self.number}"


class Place(NamedTuple):
    """Where the book shows a table or a figure, and what makes it there."""

    notebook: str
    section: str
    function: Function
    through: Function | None
    """What the notebook calls to reach the function, unless it calls that itself."""
    recorded: bool
    """Whether it rests on a recorded study."""


@dataclass(frozen=True)
class Origin:
    item: Item
    shows: str
    kind: str
    note: str
    result: str | None
    """The id of its result in the ledger."""
    place: Place | None = None
    """None if the book does not show it. The note then says why."""


class Chapter:
    """A paper, with the folder of its notebooks."""

    def __init__(self, paper: Paper, folder: Path) -> None:
        self.paper, self.folder, self.file = paper, folder, folder / FILE
        self._results = {result.id.partition(".")[2]: result for result in paper.results()}
        self._notebook = cache(self._read_notebook)
        self._usual = "reproduction" if (folder / "reproduction.ipynb").exists() else "overview"
        if self.file.exists():
            self._entries = read_toml(self.file)
        else:
            self._entries = {
                item.name: {"shows": self._results[item.name].statement}
                for item in self._in_the_ledger()
            }
        self.note = self._entries.pop("note", "")
        check_table(str(self.file), {"note": self.note}, {"note": str}, {})

    def origins(self) -> list[Origin]:
        """Return the tables and then the figures, or raise what is wrong with their list."""
        for name in self._entries:
            if not _item(name):
                raise ProdmaintError(f"{self.file}: {name} must be named like table4 or fig2.")
        items = sorted(filter(None, map(_item, self._entries)))
        if self.file.exists():
            self._check_complete(items)
        return [self._origin(item) for item in items]

    def _in_the_ledger(self) -> list[Item]:
        return list(filter(None, map(_item, self._results)))

    def _check_complete(self, items: list[Item]) -> None:
        shown = set()
        for step in self._notebook(self._usual).steps:
            for text in *step.headings, _caption(step):
                shown |= _named(text)
        earlier = [item._replace(number=item.number - 1) for item in items if item.number > 1]
        reasons = {
            "the ledger has it": self._in_the_ledger(),
            f"{self._usual}.ipynb shows it": shown,
            "the next one is listed": earlier,
        }
        for reason, expected in reasons.items():
            if absent := sorted(set(expected) - set(items)):
                raise ProdmaintError(f"{self.file}: [{absent[0].name}] is missing, but {reason}.")

    def _origin(self, item: Item) -> Origin:
        entry, where = self._entries[item.name], f"{self.file}, [{item.name}]"
        check_table(where, entry, {"shows": str}, _OPTIONAL)
        if (kind := entry.get("kind", "results")) not in KINDS:
            raise ProdmaintError(f'{where}: kind is "{kind}", but may be {", ".join(KINDS)}.')
        result = self._results.get(entry.get("result", item.name))
        if "result" in entry and result is None:
            raise ProdmaintError(f'{where}: the ledger has no result "{entry["result"]}".')
        origin = Origin(
            item, entry["shows"], kind, entry.get("note", ""), result.id if result else None
        )
        if "missing" in entry:
            if others := sorted(entry.keys() & {"function", "notebook", "note"}):
                raise ProdmaintError(f"{where}: what is missing can have no {others[0]}.")
            if _showing(item, self._notebook(self._usual)):
                raise ProdmaintError(f"{where}: it is not missing: {self._usual}.ipynb shows it.")
            return replace(origin, note=entry["missing"])
        try:
            return replace(origin, place=self._place(item, entry))
        except ProdmaintError as error:
            raise ProdmaintError(f"{where}: {error}") from None

    def _place(self, item: Item, entry: Mapping[str, Any]) -> Place:
        name = entry.get("notebook", self._usual)
        notebook = self._notebook(name)
        if not (found := _showing(item, notebook)):
            raise ProdmaintError(f'no heading or caption of {name}.ipynb starts with "{item}".')
        section, steps = found
        if "function" in entry:
            function = self._function(entry["function"])
        else:
            function = _drawing(steps[0], notebook) or self._function("paper.claims")
        steps = [step for step in steps if _callers(function, step.calls)]
        if not steps:
            raise ProdmaintError(
                f'{name}.ipynb does not call {function.__qualname__} for {item}, in "{section}".'
            )
        calls = frozenset().union(*(step.calls for step in steps))
        through = None if function in calls else _callers(function, calls)[0]
        return Place(name, section, function, through, bool(_callers(record_folder, calls)))

    def _read_notebook(self, name: str) -> Notebook:
        path = self.folder / f"{name}.ipynb"
        if not path.is_file():
            raise ProdmaintError(f"there is no notebook {path}.")
        return Notebook(path)

    def _function(self, name: str) -> Function:
        dotted = re.sub(r"^paper\.", f"papers.{self.paper.id}.", name)
        try:
            function = pkgutil.resolve_name(f"prodmaint.{dotted}")
        except (AttributeError, ImportError, ValueError):
            function = None
        if not callable(function):
            raise ProdmaintError(f"there is no function {name}.")
        return inspect.unwrap(function)


def _item(name: str) -> Item | None:
    found = _NAME.fullmatch(name)
    return Item(found[1] == "fig", int(found[2])) if found else None


def _named(text: str) -> set[Item]:
    """Return the tables and figures with which a heading or a caption starts."""
    items = set()
    while found := _MENTION.match(text):
        for first, last in re.findall(r"(\d+)(?: to (\d+))?", found[2]):
            numbers = range(int(first), int(last or first) + 1)
            items |= {Item(found[1] == "Fig", number) for number in numbers}
        text = re.sub(r"^(,? and|,) ", "", text[found.end() :])
    return items


def _showing(item: Item, notebook: Notebook) -> tuple[str, list[Step]] | None:
    """Return the section that shows an item, and the steps that do.

    A caption says so best, then the heading that names the fewest others, and then the claims' ids.
    """
    steps = [step for step in notebook.steps if step.headings]
    if captioned := [step for step in steps if item in _named(_caption(step))]:
        return captioned[0].headings[-1], captioned
    if headings := [title for step in steps for title in step.headings if item in _named(title)]:
        section = min(headings, key=lambda title: len(_named(title)))
        return section, [step for step in steps if section in step.headings]
    if listing := [step for step in steps if _lists_claims(step, item, notebook)]:
        return listing[0].headings[-1], listing
    return None


def _call(step: Step) -> ast.Call | None:
    if isinstance(step.code, ast.Expr) and isinstance(step.code.value, ast.Call):
        return step.code.value
    return None


def _caption(step: Step) -> str:
    """Return the words with which the caption of a step's figure starts, if it has one."""
    if call := _call(step):
        for keyword in call.keywords:
            if keyword.arg == "caption":
                return next(iter(_texts([keyword.value])), "")
    return ""


def _texts(expressions: Iterable[ast.expr]) -> list[str]:
    nodes = (node for expression in expressions for node in ast.walk(expression))
    constants = (node.value for node in nodes if isinstance(node, ast.Constant))
    return [value for value in constants if isinstance(value, str)]


def _drawing(step: Step, notebook: Notebook) -> Function | None:
    """Return the function whose figure a step captions."""
    call = _call(step)
    if call and _caption(step) and call.args and isinstance(call.args[0], ast.Call):
        return notebook.function(call.args[0].func)
    return None


def _lists_claims(step: Step, item: Item, notebook: Notebook) -> bool:
    call = _call(step)
    function = notebook.function(call.func) if call else None
    if call is None or function is None or function.__name__ not in ("claim_table", "claim_grid"):
        return False
    return any(re.match(rf"{item.name}(?!\d)", text) for text in _texts(call.args))


def _callers(function: Function, calls: Iterable[Function]) -> list[Function]:
    """Return those of the calls that reach a function, the nearest to it first."""
    callers = (call for call in calls if function in reached(call))
    return sorted(callers, key=lambda call: (len(reached(call)), call.__qualname__))
