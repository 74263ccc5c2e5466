"""Tell a notebook's solutions from its exercises, and make the student's copy.

A solution runs from a Markdown cell that starts with ``**Solution.**`` to the next cell that starts
with a heading. So no cell needs a tag, whose loss would give a solution away. Of those cells the
student gets only the check, which calls ``notebook.check``.
"""

import re
from collections.abc import Iterator
from copy import deepcopy

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

LABEL = "**Solution.**"
HEADING = re.compile(r"^#+ .*", re.M)
EXERCISE = re.compile(r"^#+ (Exercise \d+)", re.M)
FOR_THE_STUDENT = (
    "This is the student's copy, without solutions. Run it once from top to bottom. In a coding "
    "exercise, put your code in the place of `raise NotImplementedError`, run its cell, and then "
    "run the check below it. The check tries your function on several inputs, and says what is "
    "wrong. Its code may be folded, and you need not read it."
)


def solutions(cells: list[NotebookNode]) -> list[range]:
    """Return the positions of each solution's cells, with those of its check."""
    headings = [at for at, cell in enumerate(cells) if HEADING.match(_prose(cell))]
    starts = [at for at, cell in enumerate(cells) if _prose(cell).startswith(LABEL)]
    return [
        range(start, min((at for at in headings if at > start), default=len(cells)))
        for start in starts
    ]


def is_check(cell: NotebookNode) -> bool:
    return cell.cell_type == "code" and "notebook.check(" in cell.source


def verdicts(cell: NotebookNode) -> list[str]:
    """Return what the checks of a cell found when it ran."""
    metadata = (output.get("metadata", {}) for output in cell.get("outputs", []))
    return [each["check"] for each in metadata if "check" in each]


def for_students(notebook: NotebookNode) -> NotebookNode:
    """Return a copy that has not been run, with a check or room for an answer for each solution."""
    copy = deepcopy(notebook)
    for solution in reversed(solutions(copy.cells)):
        checks = [copy.cells[at] for at in solution if is_check(copy.cells[at])]
        room = new_markdown_cell("*Your answer:*", id=f"answer-{solution.start}")
        copy.cells[solution.start : solution.stop] = checks or [room]
    for cell in copy.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    add_note(copy, FOR_THE_STUDENT)
    return copy


def add_note(notebook: NotebookNode, markdown: str) -> None:
    """Put a cell after the one with the title."""
    title = next(at for at, cell in enumerate(notebook.cells) if _prose(cell).startswith("# "))
    notebook.cells.insert(title + 1, new_markdown_cell(markdown, id="how-to-work"))


def faults(cells: list[NotebookNode]) -> Iterator[str]:
    """Yield what would put a solution into the student's copy, or take an exercise out of it."""
    start = 0
    for solution in solutions(cells):
        names = [name for at in range(start, solution.start) for name in _exercises(cells[at])]
        yield from map(_unsolved, names[:-1])
        if not names:
            yield f"a cell that starts with {LABEL} follows no exercise of its own"
        for at in solution:
            for heading in HEADING.findall(_prose(cells[at])):
                yield f"{heading} must start a cell, or it counts as part of a solution"
            if set(verdicts(cells[at])) - {"passed"}:
                yield f"the solution of {''.join(names[-1:])} does not pass its check"
        start = solution.stop
    yield from (_unsolved(name) for cell in cells[start:] for name in _exercises(cell))


def _unsolved(name: str) -> str:
    return f"{name} needs a solution, whose first cell starts with {LABEL}"


def _exercises(cell: NotebookNode) -> list[str]:
    return EXERCISE.findall(_prose(cell))


def _prose(cell: NotebookNode) -> str:
    return cell.source if cell.cell_type == "markdown" else ""
