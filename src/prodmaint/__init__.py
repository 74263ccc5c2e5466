"""Plan production and preventive maintenance (PM) together.

Import the part you need, as in ``from prodmaint import lotsizing``. This module loads no
numerical library, so that the command line starts at once.
"""

from prodmaint._base.errors import InfeasibleError, InvalidInputError, NoPlanError, ProdmaintError
from prodmaint._base.result import Result

__version__ = "0.9.0.dev"

__all__ = ["InfeasibleError", "InvalidInputError", "NoPlanError", "ProdmaintError", "Result"]
