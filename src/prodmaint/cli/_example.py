"""``prodmaint example``"""

import re
import shlex
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from prodmaint import InvalidInputError, instances, papers
from prodmaint._base import stored
from prodmaint._base.models import MODELS, PACKAGES
from prodmaint.cli import _flags
from prodmaint.cli._settings import COMMANDS, flags_of


def example(
    model: Annotated[
        str,
        typer.Argument(
            metavar="NAME",
            help=f"A command ({', '.join(COMMANDS)}), or an instance of the library.",
        ),
    ],
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where the tables go.")],
    force: _flags.Force = False,
) -> None:
    """Write the tables of an example or an instance, and print the command that solves them."""
    if model in COMMANDS:
        files, settings = _of_command(model)
        command, tables = model, list(files)
    else:
        instance = _instance(model)
        files, settings = instance.files(), dict(instance.settings)
        command, tables = instance.model, list(instance.tables)
    stored.write_files(folder, files, force)
    print(f"Wrote {', '.join(files)} in {folder}. To solve the example, run:", file=sys.stderr)
    words = command_line(command, [folder / name for name in tables], settings)
    print(quoted(words, windows=sys.platform == "win32"))


def _of_command(command: str) -> tuple[dict[str, bytes], dict[str, Any]]:
    from prodmaint import io
    from prodmaint._show.sheets import csv_file

    settings: dict[str, Any] = {}
    if command == "fit":
        tables = {"records": io.records.example()}
    elif command == "interval":
        tables = {"components": io.intervals.example()}
    else:
        front = io.front_named(PACKAGES[command])
        problem = getattr(papers, MODELS[PACKAGES[command]].paper).example()
        tables, settings = front.tables(problem), front.settings(problem)
    return {f"{name}.csv": csv_file(frame) for name, frame in tables.items()}, settings


def _instance(name: str) -> instances.Instance:
    try:
        return instances.get(name)
    except InvalidInputError as error:
        wanted = f"be one of {', '.join(COMMANDS)}, or that of an instance ({instances.hint(name)})"
        raise InvalidInputError(error.field, name, wanted) from None


def quoted(words: list[str], *, windows: bool) -> str:
    """Join words as the shell needs them. cmd.exe knows only double quotes."""
    if not windows:
        return shlex.join(words)
    # No word has a double quote or ends in a backslash, since each is a flag, a number or a file.
    return " ".join(word if re.fullmatch(r"[\w.:/\\+-]+", word) else f'"{word}"' for word in words)


def command_line(command: str, tables: list[Path], settings: dict[str, Any]) -> list[str]:
    words = ["prodmaint", command]
    for path in tables:
        if _is_optional(command, path.stem):
            words.append(f"--{path.stem}")
        # A path that starts with a dash would be taken for a flag.
        words.append(f"./{path}" if str(path).startswith("-") else str(path))
    for name, value in settings.items():
        if value is not None and not isinstance(value, bool):
            words += ["--" + name.replace("_", "-"), str(value).removesuffix(".0")]
    return words


def _is_optional(command: str, table: str) -> bool:
    """Say whether a model's command can do without a table, and so takes it by a flag."""
    return command in PACKAGES and not flags_of(command)[table].is_required
