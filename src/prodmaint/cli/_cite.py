"""``prodmaint cite``"""

from typing import Annotated

import typer

from prodmaint import papers


def cite(
    claim_id: Annotated[
        str,
        typer.Argument(metavar="ID", help="Such as zhou2012.table5, or zhou2012.table6.proposed."),
    ],
) -> None:
    """Print a citable sentence on a result or a claim, with BibTeX for its paper and this book."""
    print(papers.cite(claim_id), end="")
