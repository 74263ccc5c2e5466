"""Show sentences, tables, figures and claims in a notebook, in forms that nbval can check.

This module needs the ``notebook`` extra.
"""

from prodmaint.notebook._claims import claim_grid, claim_table, scoreboard
from prodmaint.notebook._page import Choice, File, Number, Page, Text, plain_errors
from prodmaint.notebook._show import answer, figure, quote, save, say, table, versus
from prodmaint.notebook._slider import slider

__all__ = [
    "Choice",
    "File",
    "Number",
    "Page",
    "Text",
    "answer",
    "claim_grid",
    "claim_table",
    "figure",
    "plain_errors",
    "quote",
    "save",
    "say",
    "scoreboard",
    "slider",
    "table",
    "versus",
]
