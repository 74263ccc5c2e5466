"""Hold the recorded study of failures against a fresh run."""

import pandas as pd

from prodmaint.papers._recorded import lines_of
from prodmaint.papers._studied import studied
from prodmaint.papers.failures._study import QUESTIONS, Study, perform, recorded_study, study_of
from prodmaint.studies import Audit, named


def audit(full: bool, only: str | None = None) -> Audit:
    """Recompute the record, or the first instance with a plan of each of the quick models.

    A paper that is the ``only`` one gets its sample even if it is slow.
    """
    record = lines_of(recorded_study(), only)
    if full:
        ids = {paper for name in QUESTIONS for paper in getattr(record, name).index.unique("paper")}
        papers = [paper for paper in studied().values() if paper.id in ids]
        fresh = study_of(papers, **record.settings, progress=True)
    else:
        quick = [paper.id for paper in studied().values() if not paper.baselines.slow]
        sampled = quick if only is None else [only]
        fresh = Study(record.settings, *(_sample(record, each, sampled) for each in QUESTIONS))
    return Audit.of("failures", _values(record), _values(fresh), full)


def _sample(record: Study, question: str, papers: list[str]) -> pd.DataFrame:
    planned = getattr(record, question).dropna(how="all")
    firsts = planned[planned.index.isin(papers, level="paper")].groupby("paper").head(1).index
    done = [perform(question, paper, n, record.settings["seed"]) for paper, _, n in firsts]
    return pd.DataFrame(done, firsts, dtype=float)


def _values(study: Study) -> dict[str, float]:
    values: dict[str, float] = {}
    for question in QUESTIONS:
        values |= named(getattr(study, question), f"{question} {{0}} {{2}}, {{3}}")
    return values
