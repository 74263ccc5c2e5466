"""Users' tables in, and answers out.

There is a package for each model, such as ``io.lotsizing``, with four functions: ``read`` makes a
problem from files or DataFrames, ``tables`` and ``settings`` do the reverse, and ``answer`` puts a
result into words, tables and a figure. It asks the model for its ``simple_policy``, unless it is
given that result too. ``io.records`` fits lifetimes to failure records, and ``io.intervals`` finds
the best PM age of a part on its own. :func:`read_plan` values a plan of your own, for any model,
and :func:`with_simulation` adds to an answer how its plan fares against drawn failures.

Every ``read`` takes ``encoding``, ``column``, ``ignore``, ``where``, ``time_unit`` and
``date_order``, as the commands do. ``column`` is a mapping from role to title, or a list of
``ROLE=TITLE``, and ``where`` likewise. What leaves a table in doubt is a :class:`TableWarning`. The
answer repeats it, and says how each table was read. The problem carries all that, with its calendar
and its fits' uncertainty, through ``dataclasses.replace``, a copy or a pickle. None of it takes
part in its equality or its repr.
"""

from types import ModuleType

from prodmaint._base.lazy import submodule
from prodmaint._reader import TableError, TableWarning
from prodmaint._show.answer import Answer
from prodmaint.io._advance import advance as advance
from prodmaint.io._front import doubts as doubts
from prodmaint.io._front import front_named as front_named
from prodmaint.io._front import notes_on as notes_on
from prodmaint.io._json import read_result, result_json
from prodmaint.io._plans import compare, read_plan
from prodmaint.io._spread import simulate, with_simulation

__all__ = [
    "Answer",
    "TableError",
    "TableWarning",
    "compare",
    "read_plan",
    "read_result",
    "result_json",
    "simulate",
    "with_simulation",
]


def __getattr__(name: str) -> ModuleType:
    return submodule(__name__, name)
