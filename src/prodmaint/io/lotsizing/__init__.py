"""Tables and answers for lot sizing."""

from prodmaint import lotsizing
from prodmaint.io._front import Front
from prodmaint.io.lotsizing import _advance, _answer, _plan, _spread, _tables
from prodmaint.io.lotsizing._answer import answer
from prodmaint.io.lotsizing._tables import read, settings, tables

__all__ = ["answer", "read", "settings", "tables"]

FRONT = Front(
    model=lotsizing,
    read=read,
    tables=tables,
    settings=settings,
    answer=answer,
    read_plan=_plan.read,
    differences=_plan.differences,
    spread=_spread.remarks,
    lifetimes=_tables.lifetimes,
    oldest_ages=_tables.oldest_ages,
    among=_answer.among,
    covers=_answer.covers,
    execution=_advance.Periods,
)
