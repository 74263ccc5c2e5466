"""Run the book's notebooks, and check that the committed ones are fit to publish.

The ``.py`` of a pair is the source. Its ``.ipynb`` holds the same cells and their outputs.
"""

import argparse
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import jupytext
import nbformat
import papermill
import yaml
from nbformat import NotebookNode

KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
# Each of these makes nbval look away from a cell.
SKIP_MARKER = re.compile(r"nbval[-_]|pytest_validate|raises-exception|skip-execution", re.I)
ELLIPSIS_CELL = re.compile(r"<t[dh]>\s*\.\.\.\s*</t[dh]>")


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
        cell.metadata = nbformat.from_dict({"tags": tags} if (tags := _tags(cell)) else {})
    return notebook


def execute(source: Path, target: Path, parameters: dict[str, object]) -> NotebookNode:
    """Run a source through papermill into ``target``, refusing a parameter that it lacks."""
    with TemporaryDirectory() as folder:
        blank = Path(folder, "blank.ipynb")
        nbformat.write(read_source(source), blank)
        known = papermill.inspect_notebook(blank)
        if unknown := [name for name in parameters if name not in known]:
            raise NotebookError(
                f"{source} has no parameter {unknown[0]!r}. It takes: {', '.join(known) or 'none'}."
            )
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            return papermill.execute_notebook(
                blank, target, parameters, progress_bar=False, extra_arguments=["--log-level=ERROR"]
            )
        except papermill.PapermillExecutionError as error:
            raise NotebookError(
                f"{source}, code cell {error.exec_count}: {error.ename}: {error.evalue}\n"
                f"The cell:\n{error.source}"
            ) from None


def refresh(source: Path) -> None:
    """Rewrite a pair's ``.ipynb``, taking only the outputs from the run, so no timing gets in."""
    with TemporaryDirectory() as folder:
        executed = execute(source, Path(folder, "run.ipynb"), {})
    notebook = read_source(source)
    for cell, ran in zip(notebook.cells, executed.cells, strict=True):
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = ran.outputs, ran.execution_count
            # The book takes an image's alt text from its cell, not from the output.
            for alt in filter(None, _alt_texts(cell)):
                cell.metadata["mystnb"] = {"image": {"alt": alt}}
    nbformat.write(notebook, source.with_suffix(".ipynb"))


def faults(source: Path) -> Iterator[str]:
    """Yield what is wrong with a pair, among the things that nbval would let pass."""
    partner = source.with_suffix(".ipynb")
    if missing := [path for path in (source, partner) if not path.is_file()]:
        yield f"{missing[0]}: this half of the pair is missing"
        return
    cells = nbformat.read(partner, as_version=4).cells
    if list(map(_content, cells)) != list(map(_content, read_source(source).cells)):
        yield f"{partner}: out of step with {source.name}; run `make notebooks`"
    code = [cell for cell in cells if cell.cell_type == "code"]
    if code and not any("parameters" in _tags(cell) for cell in code):
        yield f"{partner}: no cell is tagged `parameters`"
    for number, cell in enumerate(code, 1):
        where = f"{partner}, code cell {number}"
        if cell.execution_count != number:
            yield f"{where}: not run, or not in order"
        if SKIP_MARKER.search(" ".join([cell.source, *_tags(cell)])):
            yield f"{where}: has a marker that turns checking off"
        if len(alts := _alt_texts(cell)) > 1 or not all(alts):
            yield f"{where}: must show at most one figure, with alt text"
        for output in cell.outputs:
            if output.output_type == "error" or output.get("name") == "stderr":
                yield f"{where}: wrote an error or a warning"
            if ELLIPSIS_CELL.search(output.get("data", {}).get("text/html", "")):
                yield f"{where}: shows a truncated table"


def _tags(cell: NotebookNode) -> list[str]:
    return list(cell.metadata.get("tags", []))


def _alt_texts(cell: NotebookNode) -> list[str]:
    images = [output for output in cell.outputs if "image/png" in output.get("data", {})]
    return [image.metadata.get("image/png", {}).get("alt", "") for image in images]


def _content(cell: NotebookNode) -> tuple[str, str, list[str]]:
    return cell.cell_type, cell.source, _tags(cell)


def _parameter(text: str) -> object:
    """Read a number, a list, true, false or null. Anything else stays the text that it is."""
    with suppress(ValueError):
        return int(text)
    if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", text, re.I):
        return float(text)
    if re.fullmatch(r"\[.*\]|true|false|null", text, re.I):
        with suppress(yaml.YAMLError):
            return yaml.safe_load(text)
    return text


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    for name in ("check", "refresh"):
        commands.add_parser(name).add_argument("paths", nargs="+", type=Path)
    run = commands.add_parser("run")
    run.add_argument("notebook", type=Path)
    run.add_argument("-p", nargs=2, action="append", default=[], metavar=("NAME", "VALUE"))
    run.add_argument("--out", type=Path, default=Path("_build/runs"))
    arguments = parser.parse_args()

    if arguments.command == "check":
        found = [fault for source in sources(arguments.paths) for fault in faults(source)]
        print("\n".join(found) or "Every pair is in step and fully run.")
        return 1 if found else 0
    if arguments.command == "refresh":
        for source in sources(arguments.paths):
            refresh(source)
            print(source.with_suffix(".ipynb"), flush=True)
        return 0
    source = arguments.notebook.with_suffix(".py")
    target = arguments.out / source.resolve().parent.name / f"{source.stem}.ipynb"
    execute(source, target, {name: _parameter(value) for name, value in arguments.p})
    print(target)
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except NotebookError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
