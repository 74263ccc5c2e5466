"""``prodmaint example``"""

import re
import shlex
import sys
from pathlib import Path
from typing import Annotated, Any, Literal, TypeAlias

import typer

from prodmaint import papers
from prodmaint._base import stored
from prodmaint._base.models import MODELS
from prodmaint.cli import _flags

_NAMES = {model.command: name for name, model in MODELS.items()}
_Command: TypeAlias = Literal["fit", "interval", *_NAMES]  # type: ignore[valid-type]


def example(
    model: Annotated[_Command, typer.Argument(help="The command to write an example for.")],
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where the tables go.")],
    force: _flags.Force = False,
) -> None:
    """Write a command's example tables for you to edit, and print the command that solves them."""
    from prodmaint import io
    from prodmaint._show.render import csv_file

    settings: dict[str, Any] = {}
    if model == "fit":
        tables = {"records": io.records.example()}
    elif model == "interval":
        tables = {"components": io.intervals.example()}
    else:
        module = getattr(io, _NAMES[model])
        problem = getattr(papers, MODELS[_NAMES[model]].paper).example()
        tables, settings = module.tables(problem), module.settings(problem)
    files = {f"{name}.csv": csv_file(frame) for name, frame in tables.items()}
    paths = stored.write_files(folder, files, force)
    print(f"Wrote {', '.join(files)} in {folder}. To solve the example, run:", file=sys.stderr)
    print(quoted(command_line(model, paths, settings), windows=sys.platform == "win32"))


def quoted(words: list[str], *, windows: bool) -> str:
    """Join words as the shell needs them. cmd.exe knows only double quotes."""
    if not windows:
        return shlex.join(words)
    # No word has a double quote or ends in a backslash, since each is a flag, a number or a file.
    return " ".join(word if re.fullmatch(r"[\w.:/\\+-]+", word) else f'"{word}"' for word in words)


def command_line(command: str, tables: list[Path], settings: dict[str, Any]) -> list[str]:
    words = ["prodmaint", command]
    for path in tables:
        words += ["--machines"] * (path.stem == "machines")
        words.append("./" * str(path).startswith("-") + str(path))
    for name, value in settings.items():
        if value is not None and not isinstance(value, bool):
            words += ["--" + name.replace("_", "-"), str(value).removesuffix(".0")]
    return words
