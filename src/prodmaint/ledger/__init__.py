"""The claims ledger: each result that a paper prints, beside ours, with a computed verdict."""

from prodmaint.ledger._claim import Claim, Finding, Verdict
from prodmaint.ledger._record import dumps, moved, read

__all__ = ["Claim", "Finding", "Verdict", "dumps", "moved", "read"]
