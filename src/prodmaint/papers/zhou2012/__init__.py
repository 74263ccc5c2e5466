"""Zhou, Lu and Xi (2012): the example of Sections 5 and 6, and its claims."""

from prodmaint.papers.zhou2012._claims import claims
from prodmaint.papers.zhou2012._example import (
    before_job3,
    example,
    printed_decisions,
    printed_schedule,
)
from prodmaint.papers.zhou2012._experiments import lookahead_gaps, method_gaps, random_example

__all__ = [
    "before_job3",
    "claims",
    "example",
    "lookahead_gaps",
    "method_gaps",
    "printed_decisions",
    "printed_schedule",
    "random_example",
]
