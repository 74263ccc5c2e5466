"""Tables and answers for one machine whose jobs restart after a failure."""

from prodmaint import singlemachine
from prodmaint.io._front import Front
from prodmaint.io.singlemachine import _advance, _answer, _plan, _spread, _tables
from prodmaint.io.singlemachine._answer import answer
from prodmaint.io.singlemachine._tables import read, settings, tables

__all__ = ["answer", "read", "settings", "tables"]

FRONT = Front(
    model=singlemachine,
    read=read,
    tables=tables,
    settings=settings,
    answer=answer,
    read_plan=_plan.read,
    differences=_plan.differences,
    spread=_spread.remarks,
    lifetimes=_tables.lifetimes,
    oldest_ages=_tables.oldest_ages,
    objective=_answer.objective,
    execution=_advance.Sequence,
)
