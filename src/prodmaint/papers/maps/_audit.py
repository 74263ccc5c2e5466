"""Hold the recorded maps against a fresh run."""

import pandas as pd

from prodmaint.papers._recorded import lines_of
from prodmaint.papers.maps._study import COLUMNS, TASKS, papers_in, recorded_study, study_of
from prodmaint.studies import Audit, named


def audit(full: bool, only: str | None = None) -> Audit:
    """Recompute the record, or each paper's first task of each kind."""
    record = lines_of(recorded_study(), only)
    recorded = pd.concat([record.screening, record.costs])
    papers = papers_in(record.costs)
    if full:
        again = study_of(list(papers.values()), **record.settings, progress=True)
        fresh = pd.concat([again.screening, again.costs])
    else:
        seed, parts = record.settings["seed"], []
        for column, task in TASKS.items():
            planned = record.costs.loc[list(papers)].dropna(subset=column)
            firsts = planned.groupby("paper").head(1).index
            done = [task(paper, setting, instance, seed) for paper, setting, instance in firsts]
            parts.append(pd.DataFrame(done, firsts, COLUMNS, float))
        fresh = pd.concat(parts)
    then, now = (named(each, "{} {}, {}, {}") for each in (recorded, fresh))
    return Audit.of("maps", then, now, full)
