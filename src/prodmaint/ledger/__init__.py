"""The ledger: what a paper prints, beside what we compute, with a verdict that follows from both.

A *claim* is one printed value. A *result* is a table, a figure or a conclusion as a whole. A
*finding* is a statement of our own, with an estimate from one of our studies.
"""

from prodmaint.ledger._claim import ERROR_RATE as ERROR_RATE
from prodmaint.ledger._claim import Claim, Finding, Verdict
from prodmaint.ledger._claim import Slip as Slip
from prodmaint.ledger._claim import relative_miss as relative_miss
from prodmaint.ledger._finding import PREFIX as PREFIX
from prodmaint.ledger._finding import OwnFinding
from prodmaint.ledger._finding import Statistic as Statistic
from prodmaint.ledger._finding import written as written
from prodmaint.ledger._labels import LABELS as LABELS
from prodmaint.ledger._labels import Label as Label
from prodmaint.ledger._labels import label as label
from prodmaint.ledger._receipt import Receipt as Receipt
from prodmaint.ledger._record import Item as Item
from prodmaint.ledger._record import differences as differences
from prodmaint.ledger._record import dumps, moved, read
from prodmaint.ledger._record import entries as entries
from prodmaint.ledger._record import entry as entry
from prodmaint.ledger._record import read_findings as read_findings
from prodmaint.ledger._result import PaperResult
from prodmaint.ledger._result import counted as counted
from prodmaint.ledger._result import gravest as gravest
from prodmaint.ledger._result import largest_miss as largest_miss
from prodmaint.ledger._result import weakest as weakest

__all__ = ["Claim", "Finding", "OwnFinding", "PaperResult", "Verdict", "dumps", "moved", "read"]
