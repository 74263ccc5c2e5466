"""``prodmaint cite``"""

from pathlib import Path
from typing import Annotated

import typer

from prodmaint import ledger, papers
from prodmaint._base import provenance, stored
from prodmaint.cli._streams import tell
from prodmaint.cli._verify_one import changes_from_the_ledger


def cite(
    claim_id: Annotated[
        str,
        typer.Argument(metavar="ID", help="Such as zhou2012.table5, or zhou2012.table6.proposed."),
    ],
    receipt: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Recompute it, and save a file for verify --against."),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace that file.")] = False,
) -> None:
    """Print a citable sentence on a result, a claim or a finding, with BibTeX."""
    item = papers.find(claim_id)
    if receipt is not None:
        _save_receipt(item, receipt, force)
    print(papers.citation(item), end="")


def _save_receipt(item: ledger.Item, path: Path, force: bool) -> None:
    """A receipt names this environment, so its values must have been computed in it."""
    stored.check_free(path.parent, [path.name], force)
    fresh = papers.recompute(item)
    if changes := changes_from_the_ledger(item, fresh):
        for line in *changes, f"{item.id} has moved from the ledger, so no receipt was saved.":
            tell(line)
        raise typer.Exit(1)
    text = ledger.Receipt.of(fresh, provenance.provenance()).dumps()
    stored.write_files(path.parent, {path.name: text.encode()}, force)
    tell(f"Saved the receipt as {path}.")
