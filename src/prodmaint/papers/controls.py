"""Run models that are wrong on purpose through the ledger, to see whether a verdict can fail."""

import pandas as pd

from prodmaint import ProdmaintError
from prodmaint.ledger import Verdict
from prodmaint.papers._catalogue import get, optional_part

__all__ = ["wrong_models"]

_COLUMNS = ["rejected", "claims_passing"]


def wrong_models(paper: str) -> pd.DataFrame:
    """Return a line for each wrong model of a paper.

    ``rejected`` lists the results that pass under our model and differ under the wrong one.
    ``claims_passing`` is the share of the claims that pass under ours and still do.
    """
    source = get(paper)
    models = optional_part(paper, "_controls", "wrong_models")
    if models is None:
        return pd.DataFrame.from_dict({}, orient="index", columns=_COLUMNS)
    results = {each.id for each in source.results() if each.verdict is not Verdict.DIFFERS}
    passing = {claim.id for claim in source.recorded() if claim.verdict is not Verdict.DIFFERS}
    if not passing:
        raise ProdmaintError(f"{source.ledger_path}: no claim that passes is recorded there.")
    lines = {}
    for name, claims in models():
        failed = [each.id for each in source.results(claims) if each.verdict is Verdict.DIFFERS]
        still = sum(c.id in passing and c.verdict is not Verdict.DIFFERS for c in claims)
        lines[name] = [each for each in failed if each in results], still / len(passing)
    return pd.DataFrame.from_dict(lines, orient="index", columns=_COLUMNS)
