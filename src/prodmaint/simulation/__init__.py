"""What a plan leads to when the machine really fails, run by run.

Each model's ``simulate`` returns a :class:`Simulation`. The models' own costs are means, and the
spread around them is our addition: no paper reports it.
"""

from prodmaint.simulation._outcome import FEWEST_TO_COMPARE as FEWEST_TO_COMPARE
from prodmaint.simulation._outcome import Difference, Simulation
from prodmaint.simulation._outcome import quantile_of as quantile_of
from prodmaint.simulation._parts import HIGHEST_LEVEL as HIGHEST_LEVEL
from prodmaint.simulation._parts import LOWEST_LEVEL as LOWEST_LEVEL
from prodmaint.simulation._parts import THINNED as THINNED
from prodmaint.simulation._parts import Part as Part
from prodmaint.simulation._parts import log_ages as log_ages
from prodmaint.simulation._random import Block as Block
from prodmaint.simulation._random import poisson_quantile as poisson_quantile
from prodmaint.simulation._runs import RUNS as RUNS
from prodmaint.simulation._runs import Outcomes as Outcomes
from prodmaint.simulation._runs import Sampling as Sampling
from prodmaint.simulation._runs import check_runs as check_runs
from prodmaint.simulation._runs import plan_of as plan_of
from prodmaint.simulation._series import parts_in_series as parts_in_series

__all__ = ["Difference", "Simulation"]
