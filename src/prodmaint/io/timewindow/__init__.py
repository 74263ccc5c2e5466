"""Tables and answers for time-window PM."""

from prodmaint import timewindow
from prodmaint.io._front import Front
from prodmaint.io.timewindow import _advance, _answer, _plan, _spread, _tables
from prodmaint.io.timewindow._answer import answer
from prodmaint.io.timewindow._tables import read, settings, tables

__all__ = ["answer", "read", "settings", "tables"]

FRONT = Front(
    model=timewindow,
    read=read,
    tables=tables,
    settings=settings,
    answer=answer,
    read_plan=_plan.read,
    differences=_plan.differences,
    spread=_spread.remarks,
    lifetimes=_tables.lifetimes,
    oldest_ages=_answer.oldest_ages,
    execution=_advance.PlannedStops,
)
