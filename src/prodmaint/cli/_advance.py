"""``prodmaint advance``"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from prodmaint import ProdmaintError
from prodmaint.cli import _flags, _saved
from prodmaint.cli._example import quoted
from prodmaint.cli._streams import show, tell


def advance(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where --out saved a plan.")],
    following: Annotated[
        Path, typer.Argument(metavar="NEXT", help="Where the next plan's tables and settings go.")
    ],
    to: Annotated[
        str,
        typer.Option(
            metavar="WHEN",
            help="A date, a working time, a period, or end. What the work list has before it "
            "counts as done, but for a PM with no in the column done.",
        ),
    ],
    force: _flags.Force = False,
) -> None:
    """Carry a plan's work, ages and stocks forward, and print the command that plans from there."""
    from prodmaint import io
    from prodmaint._show.cells import printable

    if following.resolve() == folder.resolve():
        raise ProdmaintError(f"{following} holds the plan itself. Choose another folder for NEXT.")
    saved = _saved.load(folder)
    if saved.problem is None:
        raise ProdmaintError(f"{folder} holds an answer of {saved.command}, which is no plan.")
    arguments, said = io.advance(folder, saved.problem, saved.settings, to)
    written = _saved.write(following, saved.command, arguments, force)
    tell(printable(" ".join(said)))
    tell(
        f"Wrote {', '.join(map(str, written))}. Add any new work there. To plan from there, run "
        "this, with --out to save the plan:"
    )
    command = ["prodmaint", saved.command, "--settings", str(following / _saved.SETTINGS)]
    show(quoted(command, windows=sys.platform == "win32") + "\n")
