"""Keep a notebook's cells from running with a parameter that is out of its range.

An error ends Run All only for the cells that have reached the kernel by then, and a reader can
skip the cell that checks the parameters. So the kernel itself checks them before every cell.
"""

import ast
from collections.abc import Container, Mapping
from typing import Any

from IPython.core.error import InputRejected
from IPython.core.getipython import get_ipython


class _Refused(InputRejected):
    def _render_traceback_(self) -> list[str]:  # IPython shows this in place of a traceback.
        return [f"Not run: {self}"]


class _Guard(ast.NodeTransformer):
    """IPython shows it each cell's syntax tree, and runs nothing of a cell that it refuses."""

    def __init__(self, values: Mapping[str, Any], ranges: Mapping[str, Container[Any]]) -> None:
        self._values, self._ranges = values, ranges
        # Only a plain assignment sets a parameter: a loop may reuse its name.
        self._unchecked = set(ranges)

    def visit(self, node: ast.AST) -> ast.AST:
        wrong = [
            name
            for name, allowed in self._ranges.items()
            if name in self._unchecked and self._values.get(name) not in allowed
        ]
        statements = list(ast.iter_child_nodes(node))
        assigned = {name for each in statements for name in _targets(each) & self._ranges.keys()}
        only_sets = all(_targets(each) & assigned for each in statements)
        left = [name for name in wrong if name not in assigned]
        if left and not only_sets and not any(map(_makes_page, statements)):
            raise _Refused(f"first set {left[0]} to {self._ranges[left[0]]}.")
        self._unchecked = assigned.union(wrong)
        return node


def _targets(statement: ast.AST) -> set[str]:
    """Return the names that a statement assigns to."""
    if not isinstance(statement, ast.Assign | ast.AugAssign | ast.AnnAssign):
        return set()
    targets = statement.targets if isinstance(statement, ast.Assign) else [statement.target]
    names = (node for target in targets for node in ast.walk(target))
    return {n.id for n in names if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}


def _makes_page(statement: ast.AST) -> bool:
    """Say whether a statement checks the parameters itself, perhaps against new ranges."""
    calls = (node for node in ast.walk(statement) if isinstance(node, ast.Call))
    return any(ast.unparse(call.func).rpartition(".")[2] == "Page" for call in calls)


def guard_cells(values: Mapping[str, Any], ranges: Mapping[str, Container[Any]]) -> None:
    """From now on, while a parameter is out of range, refuse each cell that does not mend it."""
    if (shell := get_ipython()) is not None and shell.user_ns is values:
        others = [each for each in shell.ast_transformers if not isinstance(each, _Guard)]
        shell.ast_transformers = [*others, _Guard(values, ranges)]
