"""Run the book's notebooks, rewrite their outputs, and check that they are fit to publish."""

import argparse
import re
import sys
from contextlib import suppress
from copy import deepcopy
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
import papermill
import yaml
from jupyter_client import AsyncKernelManager
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode

from prodmaint.notebook import Choice, File, Text
from tools import links, pairs
from tools.pairs import NotebookError, read_source


class StoppedError(NotebookError):
    """A notebook refused its input, with a line that says why."""


def _kernels_in(folder: str) -> type[AsyncKernelManager]:
    """Kernels that talk through files. On TCP, two that start together may choose the same port."""

    class Kernels(AsyncKernelManager):
        def __init__(self, **options: Any) -> None:
            super().__init__(**options, transport="ipc", ip=f"{folder}/kernel")

    return Kernels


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
                blank,
                target,
                parameters,
                progress_bar=False,
                kernel_manager_class=_kernels_in(folder),
                extra_arguments=["--log-level=CRITICAL"],
            )
        except DeadKernelError:
            raise NotebookError(f"{source}: its kernel died, as when memory runs out.") from None
        except papermill.PapermillExecutionError as error:
            if error.ename == "Stopped":
                raise StoppedError(f"{source}: {error.evalue}") from None
            raise NotebookError(
                f"{source}, code cell {error.exec_count}: {error.ename}: {error.evalue}\n"
                f"The cell:\n{error.source}"
            ) from None


def refresh(source: Path) -> None:
    """Rewrite a pair's ``.ipynb``, taking only the outputs from the run, so no timing gets in."""
    pairs.write_references(source)
    with TemporaryDirectory() as folder:
        executed = execute(source, Path(folder, "run.ipynb"), {})
    notebook = read_source(source)
    for cell, ran in zip(notebook.cells, executed.cells, strict=True):
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = ran.outputs, ran.execution_count
            # The book takes an image's alt text from its cell, not from the output.
            for alt in filter(None, pairs.alt_texts(cell)):
                cell.metadata["mystnb"] = {"image": {"alt": alt}}
    nbformat.write(notebook, source.with_suffix(".ipynb"))


def run(source: Path, folder: Path, texts: dict[str, str], html: bool) -> list[Path]:
    """Run a source with parameters as typed, and return the files that hold the run."""
    ranges = page.ranges if (page := pairs.page(source)) else {}
    parameters = {
        name: text if _stays_text(text, ranges.get(name)) else _parameter(text)
        for name, text in texts.items()
    }
    target = folder / source.resolve().parent.name / f"{source.stem}.ipynb"
    if target.resolve() == source.with_suffix(".ipynb").resolve():
        raise NotebookError(f"The run would overwrite {target}. Choose another --out.")
    # A run that fails must not take the place of an earlier one.
    with TemporaryDirectory() as scratch:
        notebook = execute(source, Path(scratch, "run.ipynb"), parameters)
    del notebook.metadata["papermill"]["input_path"], notebook.metadata["papermill"]["output_path"]
    target.parent.mkdir(parents=True, exist_ok=True)
    files = [target]
    if html:
        from tools import single_page  # It is slow to import.

        alone = deepcopy(notebook)
        links.relink(alone, source.parent, links.in_the_book(links.book_address()))
        title = f"{target.parent.name}/{source.stem}"
        files.append(target.with_suffix(".html"))
        files[-1].write_text(single_page.html(alone, title), encoding="utf-8")
    links.relink(notebook, source.parent, links.seen_from(target.parent))
    nbformat.write(notebook, target)
    return files


def _stays_text(text: str, allowed: object) -> bool:
    """Say whether a parameter with that range takes a value as typed, even one such as 2024."""
    if not isinstance(allowed, File | Choice | Text) or text in ("null", "None"):
        return False
    if isinstance(allowed, Text) and allowed.many and text.startswith("["):
        return False
    return not isinstance(allowed.usual, list)


def _parameter(text: str) -> object:
    """Read a number, a list, true, false, null or None. Anything else stays the text that it is."""
    if text == "None":
        return None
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
    once = commands.add_parser("run")
    once.add_argument("notebook", type=Path)
    once.add_argument("--html", action="store_true", help="also save the run as one HTML page")
    once.add_argument("-p", nargs=2, action="append", default=[], metavar=("NAME", "VALUE"))
    once.add_argument("--out", type=Path, default=Path("_build/runs"))
    arguments = parser.parse_args()

    if arguments.command == "check":
        found = [f for source in pairs.sources(arguments.paths) for f in pairs.faults(source)]
        print("\n".join(found) or "Every pair is in step and fully run.")
        return 1 if found else 0
    if arguments.command == "refresh":
        for source in pairs.sources(arguments.paths):
            refresh(source)
            print(source.with_suffix(".ipynb"), flush=True)
        return 0
    source = arguments.notebook.with_suffix(".py")
    print(*run(source, arguments.out, dict(arguments.p), arguments.html), sep="\n")
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except NotebookError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
