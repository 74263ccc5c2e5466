"""Hold the recorded populations against a fresh run."""

import pandas as pd

from prodmaint.papers._recorded import lines_of
from prodmaint.papers._studied import studied
from prodmaint.papers.populations._study import perform, recorded_study, study_of, with_allowance
from prodmaint.studies import Audit, named


def audit(full: bool, only: str | None = None) -> Audit:
    """Recompute the record, or the first instance of each population in it."""
    record = lines_of(recorded_study(), only)
    seed, sizes = record.settings["seed"], record.settings["sample_sizes"]
    if full:
        ids = {name.partition(".")[0] for name in record.labels}
        papers = [paper for paper in studied().values() if paper.id in ids]
        fresh = study_of(papers, **record.settings, progress=True).costs
    else:
        first = {
            (name, 0): perform(name, 0, seed, sizes[:1]) | with_allowance(name, 0, seed, sizes[:1])
            for name in record.labels
        }
        fresh = pd.DataFrame.from_dict(first, orient="index", dtype=float)
    then, now = (named(each, "{} {}, {}") for each in (record.costs, fresh))
    return Audit.of("populations", then, now, full)
