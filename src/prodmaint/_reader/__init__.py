"""Read a user's table, from its bytes to checked columns."""

from prodmaint._reader.cells import Cell
from prodmaint._reader.faults import TableError, TableWarning
from prodmaint._reader.grid import Source
from prodmaint._reader.hints import Hints, Pairs, Titles
from prodmaint._reader.table import Table, name
from prodmaint._reader.unused import finish

__all__ = [
    "Cell",
    "Hints",
    "Pairs",
    "Source",
    "Table",
    "TableError",
    "TableWarning",
    "Titles",
    "finish",
    "name",
]
