"""Where each paper's method is good enough, and where joint planning pays.

The study has two stages for each paper. It *screens* the model's inputs, to find the two that move
those results most. It then runs a population of instances at every pair of their levels: the *map*.
"""

from prodmaint.papers.maps._study import Study, recorded_study, study

__all__ = ["Study", "recorded_study", "study"]
