"""Our experiment on what real failures do to each model's plans.

Each question is put to instances whose inputs are all at random levels: how wide the spread is,
what a service level costs, what joint planning saves once late work has a price, what repairs that
take time do to a flow shop, and whether to plan on a fit's estimate or on its averaged hazard.
"""

from prodmaint.papers.failures._study import Study, recorded_study, study

__all__ = ["Study", "recorded_study", "study"]
