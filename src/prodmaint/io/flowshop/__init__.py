"""Tables and answers for the flow shop."""

from prodmaint import flowshop
from prodmaint.io._front import Front
from prodmaint.io.flowshop import _advance, _answer, _plan, _spread, _tables
from prodmaint.io.flowshop._answer import answer
from prodmaint.io.flowshop._tables import read, settings, tables

__all__ = ["answer", "read", "settings", "tables"]

FRONT = Front(
    model=flowshop,
    read=read,
    tables=tables,
    settings=settings,
    answer=answer,
    read_plan=_plan.read,
    differences=_plan.differences,
    spread=_spread.remarks,
    lifetimes=_tables.lifetimes,
    oldest_ages=_answer.oldest_ages,
    objective=_answer.objective,
    execution=_advance.Timetables,
)
