"""Show sentences, tables, figures and claims in a notebook, in forms that nbval can check.

This module needs the ``notebook`` extra.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from prodmaint.notebook._page import Choice, File, Number, Page, Text, plain_errors

if TYPE_CHECKING:
    from prodmaint.notebook._check import check
    from prodmaint.notebook._claims import claim_grid, claim_table, scoreboard
    from prodmaint.notebook._run import run
    from prodmaint.notebook._show import answer, figure, quote, save, say, table, versus
    from prodmaint.notebook._slider import slider

__all__ = [
    "Choice",
    "File",
    "Number",
    "Page",
    "Text",
    "answer",
    "check",
    "claim_grid",
    "claim_table",
    "figure",
    "plain_errors",
    "quote",
    "run",
    "save",
    "say",
    "scoreboard",
    "slider",
    "table",
    "versus",
]


def __getattr__(name: str) -> Any:
    """Load what shows things when it is first used, so that parameters are checked at once."""
    if name in __all__:
        for part in "_check", "_show", "_run", "_claims", "_slider":
            if hasattr(module := import_module(f"{__name__}.{part}"), name):
                return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
