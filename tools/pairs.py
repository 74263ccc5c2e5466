"""Read and check the notebooks' pairs.

The ``.py`` of a pair is the source. Its ``.ipynb`` holds the same cells and their outputs.
"""

import ast
import re
from collections.abc import Iterator
from pathlib import Path

import jupytext
import nbformat
from nbformat import NotebookNode

from prodmaint import ProdmaintError
from prodmaint.notebook import Page
from tools import citations, equations, exercises, links

KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
# Each of these makes nbval look away from a cell.
SKIP_MARKER = re.compile(r"nbval[-_]|pytest_validate|raises-exception|skip-execution", re.I)
ELLIPSIS_CELL = re.compile(r"<t[dh]>\s*\.\.\.\s*</t[dh]>")
# A role, a directive or a label, all of which Jupyter shows as raw text.
MYST = re.compile(r"\{[\w:-]+\}`|^(```+|:::+)\{.*|^\([\w-]+\)=$", re.M)
ANY_LINK = re.compile(r"\]\((?!#|https://)([^)#\s]+)[^)\s]*\)")


class NotebookError(Exception):
    """A notebook cannot be run as asked."""


def sources(paths: list[Path]) -> list[Path]:
    """Return the source of each notebook named, or found in a folder, by either of its files."""
    found = set()
    for path in paths:
        files = [*path.rglob("*.py"), *path.rglob("*.ipynb")] if path.is_dir() else [path]
        found |= {f.with_suffix(".py") for f in files if ".ipynb_checkpoints" not in f.parts}
    if not found:
        raise NotebookError(f"No notebook in {', '.join(map(str, paths))}.")
    return sorted(found)


def read_source(source: Path) -> NotebookNode:
    """Read a source as a notebook whose metadata and cell ids never vary."""
    if not source.is_file():
        raise NotebookError(f"{source} does not exist.")
    notebook = jupytext.read(source, fmt="py:percent")
    notebook.metadata = nbformat.from_dict(
        {"kernelspec": KERNEL, "language_info": {"name": "python", "pygments_lexer": "ipython3"}}
    )
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        # Without the count of blank lines, JupyterLab would find the pair different and refuse it.
        kept = "tags", "lines_to_next_cell"
        metadata, tags = {k: cell.metadata[k] for k in kept if k in cell.metadata}, _tags(cell)
        # What the book hides, JupyterLab folds. It shows the parameters, which are there to edit.
        if {"remove-input", "hide-input"} & set(tags) and "parameters" not in tags:
            metadata["jupyter"] = {"source_hidden": True}
        cell.metadata = nbformat.from_dict(metadata)
    return notebook


def write_references(source: Path) -> None:
    """Bring the list at the end of a source into line with what the source cites."""
    try:
        wanted = _references(read_source(source).cells)
    except citations.UnknownWorkError as error:
        raise NotebookError(f"{source}: {error}.") from None
    old = source.read_text(encoding="utf-8")
    start = "\n# %% [markdown]\n"
    lines = "".join(f"# {line}".strip() + "\n" for line in wanted.splitlines())
    new = old.partition(f"{start}# {citations.HEADING}\n")[0] + (start + lines if lines else "")
    if new != old:
        source.write_text(new, encoding="utf-8")


def page(source: Path) -> Page | None:
    """Return the ranges that a source declares in the cell after its parameters, if it does."""
    return _page(_code(read_source(source).cells))


def _page(code: list[NotebookNode]) -> Page | None:
    if len(code) < 2 or "parameters" not in _tags(code[0]) or "Page(" not in code[1].source:
        return None
    exec(f"{code[0].source}\n{code[1].source.replace('page.announce()', '')}", names := {})
    return names["page"]


def faults(source: Path) -> Iterator[str]:
    """Yield what is wrong with a pair, among the things that nbval would let pass."""
    partner = source.with_suffix(".ipynb")
    if missing := [path for path in (source, partner) if not path.is_file()]:
        yield f"{missing[0]}: this half of the pair is missing"
        return
    cells, written = nbformat.read(partner, as_version=4).cells, read_source(source).cells
    if list(map(_content, cells)) != list(map(_content, written)):
        yield f"{partner}: out of step with {source.name}; run `make notebooks`"
    code = _code(cells)
    if code and "parameters" not in _tags(code[0]):
        yield f"{partner}: the first code cell is not tagged `parameters`"
    elif code:
        yield from (f"{source}: {fault}" for fault in _range_faults(_code(written)))
    for number, cell in enumerate(code, 1):
        yield from (f"{partner}, code cell {number}: {f}" for f in _cell_faults(cell, number))
    yield from (f"{partner}: {fault}" for fault in _prose_faults(cells, source.parent))
    yield from (f"{partner}: {fault}" for fault in exercises.faults(cells))


def prose(cells: list[NotebookNode]) -> str:
    """Return the Markdown that a reader sees: that of the cells and that of their outputs."""
    parts = []
    for cell in cells:
        if cell.cell_type == "markdown":
            parts.append(cell.source)
        parts += [o.get("data", {}).get("text/markdown") for o in cell.get("outputs", [])]
    return "\n\n".join(filter(None, parts))


def alt_texts(cell: NotebookNode) -> list[str]:
    images = [output for output in cell.outputs if "image/png" in output.get("data", {})]
    return [image.metadata.get("image/png", {}).get("alt", "") for image in images]


def _cell_faults(cell: NotebookNode, number: int) -> Iterator[str]:
    if cell.execution_count != number:
        yield "not run, or not in order"
    if SKIP_MARKER.search(" ".join([cell.source, *_tags(cell)])):
        yield "has a marker that turns checking off"
    if len(alts := alt_texts(cell)) > 1 or not all(alts):
        yield "must show at most one figure, with alt text"
    for output in cell.outputs:
        if output.output_type == "error" or output.get("name") == "stderr":
            yield "wrote an error or a warning"
        if ELLIPSIS_CELL.search(output.get("data", {}).get("text/html", "")):
            yield "shows a truncated table"


def _range_faults(code: list[NotebookNode]) -> Iterator[str]:
    try:
        declared = _page(code)
    except ProdmaintError as error:
        yield str(error)
        return
    ranges = declared.ranges if declared else {}
    cell = code[0]
    for statement in ast.parse(cell.source).body:
        name = ast.unparse(statement).partition(" ")[0]
        if name not in ranges:
            yield f"the cell after the parameters gives {name} no range"
            continue
        above, line = ["", *cell.source.splitlines()][statement.lineno - 1 : statement.lineno + 1]
        if not (line if "  # " in line else above).endswith(str(ranges[name])):
            yield f"the comment on {name} must end with its range: {ranges[name]}"
    if declared:
        for name in declared.changed:
            yield f"{name} is not {ranges[name].usual}, which its range names as the book's value"


def _prose_faults(cells: list[NotebookNode], folder: Path) -> Iterator[str]:
    text = prose(cells)
    for found in MYST.finditer(text):
        yield f"Jupyter would show {found[0]} as raw text"
    yield from equations.faults(text, folder)
    for link in ANY_LINK.findall(text):
        if not (links.LINK.fullmatch(f"[.]({link})") and (folder / link).is_file()):
            yield f"the link to {link} must name an .ipynb, .md or .py file that exists"
    listed = cells[-1].source if cells and cells[-1].source.startswith(citations.HEADING) else ""
    try:
        if listed != _references(cells):
            yield "the references are not those cited; run `make notebooks`"
    except citations.UnknownWorkError as error:
        yield str(error)


def _references(cells: list[NotebookNode]) -> str:
    return citations.references("\n".join(cell.source for cell in cells))


def _code(cells: list[NotebookNode]) -> list[NotebookNode]:
    return [cell for cell in cells if cell.cell_type == "code"]


def _tags(cell: NotebookNode) -> list[str]:
    return list(cell.metadata.get("tags", []))


def _content(cell: NotebookNode) -> tuple[str, str, list[str]]:
    return cell.cell_type, cell.source, _tags(cell)
