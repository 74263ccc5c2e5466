"""Hold the recorded maps against a fresh run."""

import pandas as pd

from prodmaint.papers.maps._study import COLUMNS, papers_in, perform, recorded_study, study_of
from prodmaint.studies import Audit, named


def audit(full: bool) -> Audit:
    """Recompute the record, or the first instance of each map in it."""
    record = recorded_study()
    recorded = pd.concat([record.screening, record.costs])
    papers = papers_in(record.costs)
    if full:
        again = study_of(list(papers.values()), **record.settings, progress=True)
        fresh = pd.concat([again.screening, again.costs])
    else:
        planned = record.costs.loc[list(papers)].dropna(subset="joint")
        firsts = planned.groupby("paper").head(1).index
        seed = record.settings["seed"]
        done = [perform(paper, setting, instance, seed) for paper, setting, instance in firsts]
        fresh = pd.DataFrame(done, firsts, COLUMNS, float)
    return Audit.of("maps", *(named(each, "{} {}, {}, {}") for each in (recorded, fresh)))
