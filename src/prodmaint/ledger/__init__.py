"""The ledger: what a paper prints, beside what we compute, with a verdict that follows from both.

A *claim* is one printed value. A *result* is a table, a figure or a conclusion as a whole.
"""

from prodmaint.ledger._claim import ERROR_RATE as ERROR_RATE
from prodmaint.ledger._claim import TINTS as TINTS
from prodmaint.ledger._claim import Claim, Finding, Verdict
from prodmaint.ledger._record import dumps, moved, read
from prodmaint.ledger._result import PaperResult
from prodmaint.ledger._result import counted as counted
from prodmaint.ledger._result import weakest as weakest

__all__ = ["Claim", "Finding", "PaperResult", "Verdict", "dumps", "moved", "read"]
