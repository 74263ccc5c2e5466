"""``prodmaint instances`` and ``prodmaint score``"""

from pathlib import Path
from typing import Annotated, Literal, TypeAlias

import typer

from prodmaint import InvalidInputError
from prodmaint import instances as library
from prodmaint._base.models import PACKAGES
from prodmaint._show.columns import aligned, two_decimals
from prodmaint.cli import _flags
from prodmaint.cli._streams import show

_Command: TypeAlias = Literal[*PACKAGES]  # type: ignore[valid-type]
_Model = Annotated[_Command | None, typer.Option(help="Only the instances of this command.")]


def instances(model: _Model = None, as_json: _flags.Json = False) -> None:
    """List the library's instances, each with its best known value and its bound."""
    if as_json:
        show(library.catalogue_json(model))
        return
    rows = [["Instance", "Best known", "Bound", "Proved", "Best policy", "Paper's method"]]
    for each in library.catalogue(model):
        values = each.best, each.bound, each.best_policy, each.published
        best, bound, *others = map(two_decimals, values)
        rows.append([each.name, best, bound, "yes" if each.proved else "no", *others])
    show(f"{aligned(rows)}\n\nTo get one's tables, run: prodmaint example NAME DIR\n")


def score(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="It holds a plan NAME.csv for each instance.")
    ],
    model: _Model = None,
    as_json: _flags.Json = False,
    latex: Annotated[bool, typer.Option("--latex", help="Print the gaps as LaTeX tables.")] = False,
) -> None:
    """Check plans for the library's instances, and give their gaps to the best known."""
    if as_json and latex:
        raise InvalidInputError("latex", None, "be left out, if --json is given")
    scores = library.score(folder, model=model)
    show(scores.json() if as_json else scores.latex() if latex else f"{scores}\n")
