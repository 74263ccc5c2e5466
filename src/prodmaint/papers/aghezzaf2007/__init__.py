"""Aghezzaf, Jamali and Ait-Kadi (2007): the example of Section 5, and its claims."""

from prodmaint.papers.aghezzaf2007._claims import claims
from prodmaint.papers.aghezzaf2007._example import cycle_costs, example, seasonal_example

__all__ = ["claims", "cycle_costs", "example", "seasonal_example"]
