"""``prodmaint study``"""

import inspect
import sys
from pathlib import Path
from typing import Annotated

import typer

from prodmaint import ProdmaintError, papers
from prodmaint._base import checks, stored

_OF_PAPERS, _OURS = papers.paper_studies(), papers.our_studies()
_HELP = f"{', '.join(_OF_PAPERS)}, or our own {', '.join(_OURS[:-1])} or {_OURS[-1]}."
# Every study takes a seed and draws. These settings are for those that name them.
_FURTHER = {"runs", "orders"}


def study(
    paper: Annotated[str, typer.Argument(help=_HELP)],
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="The folder for tables and checkpoints.")
    ],
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")
    ] = None,
    seed: Annotated[int | None, typer.Option(help="Seeds the orders and the simulation.")] = None,
    runs: Annotated[int | None, typer.Option(help="Runs for each simulated value.")] = None,
    draws: Annotated[
        int | None,
        typer.Option(
            help="Draws of each kind of unpublished order, population, cell of a map, question "
            "or model on the ladder."
        ),
    ] = None,
    orders: Annotated[
        list[int] | None, typer.Option("--order", help="Only this order. May be repeated.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace tables that differ.")] = False,
) -> None:
    """Rerun a paper's simulation study. If it is stopped, the same command carries on.

    The settings that you leave out are those of the book's tables.
    """
    module = getattr(papers, checks.one_of("paper", paper, _OF_PAPERS + _OURS))
    stored.check_free(out, [], force)
    flags = {"seed": seed, "runs": runs, "draws": draws, "orders": orders or None}
    given = {name: value for name, value in flags.items() if value is not None}
    if given.keys() - _settings(paper):
        owners = " and ".join(name for name in _OF_PAPERS if _settings(name) >= _FURTHER)
        raise ProdmaintError(f"--runs and --order belong to the study of {owners} alone.")
    try:
        outcome = module.study(
            **given,
            checkpoints=out / "checkpoints",
            scheduler=scheduler,
            progress=True,
        )
    except KeyboardInterrupt:
        print(
            "Stopped. The finished tasks are kept: run the same command to go on.", file=sys.stderr
        )
        raise typer.Exit(130) from None

    files = outcome.files()
    _save(files, out, force)
    print(f"The study of {paper} is complete. In {out}: {', '.join(files)}.")


def _save(files: dict[str, str], out: Path, force: bool) -> None:
    """Write what is not there yet. Tables that stay as they are keep their maker's name."""
    from prodmaint.studies import SETTINGS_FILE, same_settings, with_maker

    try:
        saved = {name: (out / name).read_bytes() for name in files if (out / name).is_file()}
    except OSError as error:
        raise ProdmaintError(f"{error.filename}: {error.strerror}.") from None
    tables = {name: text.encode() for name, text in files.items() if name != SETTINGS_FILE}
    new = {name: content for name, content in tables.items() if saved.get(name) != content}
    if (new and force) or not same_settings(saved.get(SETTINGS_FILE, b""), files[SETTINGS_FILE]):
        new[SETTINGS_FILE] = with_maker(files[SETTINGS_FILE]).encode()
    stored.write_files(out, new, force)


def _settings(name: str) -> set[str]:
    return set(inspect.signature(getattr(papers, name).study).parameters)
