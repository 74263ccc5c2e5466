"""Our experiment across the five models, on seeded populations of instances.

It measures how far each published method is above the optimum, what joint planning saves, and how
much of that survives when the lifetimes are estimated.
"""

from prodmaint.papers.populations._study import Study, recorded_study, study

__all__ = ["Study", "recorded_study", "study"]
