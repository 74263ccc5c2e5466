"""Read from a notebook, without running it, on which of the library's calls each statement rests.

A value is followed through the notebook's variables and functions. A call is followed into the
papers' packages, and no further. The methods of a variable are not followed.
"""

import ast
import inspect
import textwrap
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import nbformat
from markdown_it import MarkdownIt

Function = Callable[..., Any]
# The methods by which a list, a set or a dictionary takes values in.
_FILLING = {"append", "extend", "insert", "add", "update", "setdefault"}


@dataclass(frozen=True)
class Step:
    """A statement of a notebook."""

    headings: tuple[str, ...]
    """Those under which it stands, from the page's title inwards."""
    code: ast.stmt
    calls: frozenset[Function]
    """The library's functions and classes that it calls, or that made the values it uses."""


class Notebook:
    """A notebook's steps, in their order."""

    def __init__(self, path: Path) -> None:
        self.steps: list[Step] = []
        self._imported: dict[str, Any] = {}
        self._helpers: dict[str, ast.FunctionDef] = {}
        self._made_by: dict[str, set[Function]] = defaultdict(set)
        headings: dict[int, str] = {}
        for cell in nbformat.read(path, as_version=4).cells:
            if cell.cell_type == "markdown":
                for level, title in _headings(cell.source):
                    headings = {at: outer for at, outer in headings.items() if at < level}
                    headings[level] = title
            elif cell.cell_type == "code":
                for statement in _unrolled(ast.parse(cell.source).body):
                    self._read(statement, tuple(headings.values()))

    def function(self, expression: ast.expr) -> Function | None:
        """Return the library's function or class that an expression names, if any."""
        return _of_the_library(_value(expression, self._imported))

    def _read(self, statement: ast.stmt, headings: tuple[str, ...]) -> None:
        if isinstance(statement, ast.Import | ast.ImportFrom):
            if "prodmaint" in (line := ast.unparse(statement)):
                exec(line, self._imported)
        elif isinstance(statement, ast.FunctionDef):
            self._helpers[statement.name] = statement
        else:
            calls = self._behind(statement, frozenset())
            self.steps.append(Step(headings, statement, frozenset(calls)))
            if isinstance(statement, ast.Assign | ast.AnnAssign):
                for name in _names(statement, ast.Store):
                    self._made_by[name].clear()
            for name in _names(statement, ast.Store) | _filled(statement):
                self._made_by[name] |= calls

    def _behind(self, code: ast.stmt, entered: frozenset[str]) -> set[Function]:
        calls = _called(code, self._imported)
        for name in _names(code, ast.Load) - entered:
            calls |= self._made_by[name]
            if name in self._helpers:
                calls |= self._behind(self._helpers[name], entered | {name})
        return calls


@cache
def reached(start: Function) -> frozenset[Function]:
    """Return a function, and all that it calls through the papers' packages."""
    found, waiting = {start}, [start]
    while waiting:
        function = waiting.pop()
        if inspect.isfunction(function) and function.__module__.startswith("prodmaint.papers."):
            (code,) = ast.parse(textwrap.dedent(inspect.getsource(function))).body
            new = _called(code, function.__globals__) - found
            found |= new
            waiting += new
    return frozenset(found)


def _headings(markdown: str) -> Iterator[tuple[int, str]]:
    tokens = MarkdownIt().parse(markdown)
    for position, token in enumerate(tokens):
        if token.type == "heading_open":
            yield int(token.tag.removeprefix("h")), tokens[position + 1].content


def _unrolled(body: list[ast.stmt]) -> Iterator[ast.stmt]:
    """Yield the statements, with each loop as an assignment to its variable and then its body."""
    for statement in body:
        if isinstance(statement, ast.For):
            yield ast.Assign([statement.target], statement.iter)
            yield from _unrolled(statement.body + statement.orelse)
        else:
            yield statement


def _names(code: ast.stmt, use: type[ast.expr_context]) -> set[str]:
    """Return the page's variables that a statement reads or sets, without its local ones."""
    local = set()
    for node in ast.walk(code):
        if isinstance(node, ast.arg):
            local.add(node.arg)
        elif isinstance(node, ast.comprehension):
            local |= _all_names(node.target, ast.Store)
        elif isinstance(node, ast.FunctionDef):
            local |= _all_names(node, ast.Store)
    return _all_names(code, use) - local


def _all_names(code: ast.AST, use: type[ast.expr_context]) -> set[str]:
    names = (node for node in ast.walk(code) if isinstance(node, ast.Name))
    return {name.id for name in names if isinstance(name.ctx, use)}


def _filled(code: ast.stmt) -> set[str]:
    """Return the variables that a statement changes in place."""
    names = set()
    for node in ast.walk(code):
        is_set = isinstance(node, ast.Subscript | ast.Attribute) and isinstance(node.ctx, ast.Store)
        if is_set or (isinstance(node, ast.Attribute) and node.attr in _FILLING):
            while isinstance(node, ast.Subscript | ast.Attribute):
                node = node.value
            if isinstance(node, ast.Name):
                names.add(node.id)
    return names


def _called(code: ast.stmt, namespace: Mapping[str, Any]) -> set[Function]:
    """Return what a statement calls of the library, or hands to a call such as ``map``."""
    visible = {name: namespace.get(name) for name in _names(code, ast.Load)}
    found = set()
    for call in ast.walk(code):
        if isinstance(call, ast.Call):
            for part in call.func, *call.args:
                if isinstance(part, ast.Name | ast.Attribute):
                    found.add(_of_the_library(_value(part, visible)))
    return found - {None}


def _value(expression: ast.expr, namespace: Mapping[str, Any]) -> object:
    """Look up a dotted name. A call within it stands for the class that it returns."""
    if isinstance(expression, ast.Name):
        return namespace.get(expression.id)
    if isinstance(expression, ast.Attribute):
        owner = _value(expression.value, namespace)
        if inspect.ismodule(owner) or inspect.isclass(owner):
            return getattr(owner, expression.attr, None)
    if isinstance(expression, ast.Call):
        return getattr(_value(expression.func, namespace), "__annotations__", {}).get("return")
    return None


def _of_the_library(value: Any) -> Function | None:
    if inspect.ismethod(value):
        value = value.__func__
    if not callable(value):
        return None
    value = inspect.unwrap(value)
    if inspect.isfunction(value) or inspect.isclass(value):
        return value if value.__module__.startswith("prodmaint.") else None
    return None
