"""``prodmaint verify``"""

import sys
from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from prodmaint import ledger, papers


def verify(
    paper: Annotated[
        str | None, typer.Argument(help="A paper's id, such as zhou2012. All if left out.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print every claim as JSON.")] = False,
    against: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Compare with a saved --json output instead."),
    ] = None,
) -> None:
    """Recompute the papers' claims. Exit with 1 if one has moved from the recorded ledger."""
    chosen = papers.catalogue() if paper is None else (papers.get(paper),)
    if against is not None:
        ledger.read(against)  # Refuse a bad file before the long computation.
    claims, changes = [], []
    for each in chosen:
        fresh = each.recompute()
        claims += fresh
        changes += ledger.moved(fresh, against or each.ledger_path, [each.id])

    if as_json:
        print(ledger.dumps(claims), end="")
    else:
        count = f"{len(claims)} claims"
        print(f"The ledger has moved ({count})." if changes else f"All {count} match the ledger.")
        print(f"\n{'paper':<16}" + "".join(f"{verdict:>12}" for verdict in ledger.Verdict))
        for each in chosen:
            tally = Counter(claim.verdict for claim in claims if claim.paper == each.id)
            print(f"{each.id:<16}" + "".join(f"{tally[verdict]:>12}" for verdict in ledger.Verdict))
        for each in chosen:
            if each.remark:
                print(f"\n{each.id}: {each.remark}")
    for change in changes:
        print(change, file=sys.stderr)
    raise typer.Exit(1 if changes else 0)
