"""``prodmaint cite``"""

from typing import Annotated

import typer

from prodmaint import papers


def cite(
    claim_id: Annotated[
        str, typer.Argument(metavar="ID", help="Such as aghezzaf2007.table5.total.k5.")
    ],
) -> None:
    """Print a citable sentence about a claim, with BibTeX for the paper and for this book."""
    print(papers.cite(claim_id), end="")
