"""What joint planning is worth, measured against ever more competent planners.

The *ladder* has four rungs, which mean the same in every model:

- ``blind``: the production planner and the maintenance planner each ignore the other.
- ``allowance``: each knows the other's averages, and tunes a simple rule.
- ``in_turn``: one fixes a plan, and the other optimises around it.
- ``joint``: they choose together.

:func:`rungs` climbs it on one problem, and :func:`study` on many drawn ones.
"""

from prodmaint.papers.ladder._rungs import rungs
from prodmaint.papers.ladder._study import Study, recorded_study, study

__all__ = ["Study", "recorded_study", "rungs", "study"]
