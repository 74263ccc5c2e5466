"""Hold the recorded ladder against a fresh run."""

from prodmaint.papers._recorded import lines_of
from prodmaint.papers._studied import studied
from prodmaint.papers.ladder._study import Study, perform, recorded_study, study_of, tabulated
from prodmaint.studies import Audit, named


def audit(full: bool, only: str | None = None) -> Audit:
    """Recompute the record, or each paper's first instance that has a plan."""
    record = lines_of(recorded_study(), only)
    if full:
        papers = [studied()[paper] for paper in record.costs.index.unique("paper")]
        fresh = study_of(papers, **record.settings, progress=True)
    else:
        firsts = record.costs.dropna(subset="in_turn").groupby("paper").head(1).index
        done = {(paper, n): perform(paper, n, record.settings["seed"]) for paper, _, n in firsts}
        fresh = tabulated(record.settings, done)
    return Audit.of("ladder", _values(record), _values(fresh), full)


def _values(study: Study) -> dict[str, float]:
    return named(study.costs, "{0} {2}, {3}") | named(study.rivals, "{0} {1}, {2}")
