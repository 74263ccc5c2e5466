"""Tables and answers for opportunistic PM."""

from prodmaint import opportunistic
from prodmaint.io._front import Front
from prodmaint.io.opportunistic import _advance, _answer, _plan, _spread, _tables
from prodmaint.io.opportunistic._answer import answer
from prodmaint.io.opportunistic._tables import read, settings, tables

__all__ = ["answer", "read", "settings", "tables"]

FRONT = Front(
    model=opportunistic,
    read=read,
    tables=tables,
    settings=settings,
    answer=answer,
    read_plan=_plan.read,
    differences=_plan.differences,
    spread=_spread.remarks,
    lifetimes=_tables.lifetimes,
    oldest_ages=_answer.oldest_ages,
    execution=_advance.Schedule,
)
