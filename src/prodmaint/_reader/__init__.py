"""Read a user's table, from its bytes to checked columns."""

from prodmaint._reader.cells import Cell
from prodmaint._reader.ending import before_another_table, finish
from prodmaint._reader.faults import TableError, TableWarning
from prodmaint._reader.grid import Source
from prodmaint._reader.hints import Hints, Pairs, Titles
from prodmaint._reader.notes import Fitted, Notes, notes_of
from prodmaint._reader.table import Table, name

__all__ = [
    "Cell",
    "Fitted",
    "Hints",
    "Notes",
    "Pairs",
    "Source",
    "Table",
    "TableError",
    "TableWarning",
    "Titles",
    "before_another_table",
    "finish",
    "name",
    "notes_of",
]
