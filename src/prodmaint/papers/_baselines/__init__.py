"""What a published method is held against. That belongs to a model, and all its papers share it.

:class:`Baselines` needs only what every model has. Each file here refines it for one model.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Generic, TypedDict, TypeVar

from prodmaint import InfeasibleError, ProdmaintError, Result
from prodmaint._engine.proof import require
from prodmaint._interface import Model, PlanT, ProblemT
from prodmaint.papers._factors import Factor, Levels
from prodmaint.simulation import Simulation

T = TypeVar("T")
Costs = dict[str, float | None]
"""By the name of a plan. None where there is no such plan."""

RUNS = 2_000


class Sampling(TypedDict, total=False):
    runs: int
    seed: int


@dataclass(frozen=True)
class Effort:
    """What a study allows a method, which heeds the parts that apply to it."""

    seed: int = 0
    """Seeds a search's random choices."""
    time_limit: float | None = None
    """In seconds, for a search that may not end. Our studies set none."""
    sampling: Sampling = field(default_factory=Sampling)
    """For a method that simulates: its ``runs`` and their ``seed``, if not the model's defaults."""


USUAL = Effort(sampling={"runs": RUNS})
# Another seed than that of the runs which judge a plan, so that a search cannot fit their luck.
SEARCH_SEED = 1
BEFORE_JUDGING = Effort(sampling={"runs": RUNS, "seed": SEARCH_SEED})


def proved(result: Result[T]) -> Result[T]:
    """Return a result, having made sure that it is the optimum."""
    require(result.status == "optimal", "It is not proved best.")
    return result


def unless_infeasible(find: Callable[..., T], *arguments: Any) -> T | None:
    try:
        return find(*arguments)
    except InfeasibleError:
        return None


class Baselines(Generic[ProblemT, PlanT]):
    """A model's best plan and its plan made apart, and the scale on which plans are compared.

    By default the best plan is that of ``solve``, the plan made apart is the simple policy, and
    the objective is a cost.
    """

    slow: ClassVar[bool] = False
    """Whether a task of the study of failures takes too long for the sample of ``verify``."""
    failure_factors: ClassVar[Mapping[str, Factor]] = {}
    """Inputs that only a simulation feels. The study of failures adds them to a paper's own."""
    on_the_ladder: ClassVar[bool] = False
    """Whether the model plans production too, and so has ``rungs``."""
    ladder_factors: ClassVar[Mapping[str, Factor]] = {}
    """Inputs that the ladder's study adds to a paper's own, or gives other levels."""

    def __init__(self, model: Model[ProblemT, PlanT]) -> None:
        self.model = model

    def cost(self, result: Result[PlanT]) -> float:
        """Return a plan's cost, of which a gap or a saving is a share."""
        return result.objective

    def unavoidable(self, problem: ProblemT) -> float | None:
        """Return the constant that the objective leaves out of the whole cost, if there is one."""
        return None

    def best(self, problem: ProblemT, effort: Effort) -> Result[PlanT]:
        """Return the optimum, or the best plan that we can find."""
        return self.model.solve(problem, seed=effort.seed)

    def best_known(
        self, problem: ProblemT, effort: Effort, published: Result[PlanT] | None
    ) -> Result[PlanT]:
        """Return the best plan. Override this where a published method can beat our search."""
        return self.best(problem, effort)

    def allowance(self, problem: ProblemT, effort: Effort) -> Result[PlanT]:
        """Return the plan of one who knows the other planner's averages, and tunes a simple rule.

        Raises ``InfeasibleError`` if that gives no plan.
        """
        return self.model.simple_policy(problem)

    def rungs(self, problem: ProblemT, effort: Effort) -> Costs:
        """Return the true costs of ``blind``, ``allowance``, ``in_turn`` and ``joint``."""
        raise NotImplementedError

    def rivals(self, problem: ProblemT, effort: Effort) -> Costs:
        """Return the true costs of other simple rules, by their names, to try the allowance by."""
        return {}

    def with_ladder_factors(self, problem: ProblemT, levels: Levels) -> ProblemT:
        """Put a problem's ``ladder_factors`` at these levels."""
        return problem

    def costs(self, problem: ProblemT, published: float | None) -> Costs:
        """Return a line of a map: ``published``, ``best``, ``apart`` and ``joint``."""
        best = unless_infeasible(self.best, problem, USUAL)
        if best is None:
            return dict.fromkeys(("published", "best", "apart", "joint"))
        apart = unless_infeasible(self.model.simple_policy, problem)
        return {
            "published": published,
            "best": self.cost(best),
            "apart": None if apart is None else self.cost(apart),
            "joint": self.cost(best),
        }

    def apart_and_joint(self, truth: ProblemT, believed: ProblemT) -> dict[str, float]:
        """Return the true costs of the plans made ``apart`` and ``joint`` on believed lifetimes."""
        apart, joint = self.model.simple_policy(believed), self.model.solve(believed)
        return {"apart": self.true_cost(truth, apart), "joint": self.true_cost(truth, joint)}

    def true_cost(self, truth: ProblemT, result: Result[PlanT]) -> float:
        """Return the cost, under the true lifetimes, of a plan that was made for others."""
        whole = self.simulated_costs(truth, result, RUNS, seed=0).mean
        return whole - (self.unavoidable(truth) or 0.0)

    def cost_of_belief(self, truth: ProblemT, believed: ProblemT) -> float:
        """Return the true cost of the plan that is best for the believed lifetimes."""
        return self.true_cost(truth, self.best(believed, BEFORE_JUDGING))

    def with_failure_factors(self, problem: ProblemT, levels: Levels) -> ProblemT:
        """Put a problem's ``failure_factors`` at these levels."""
        return problem

    def simulated(
        self, problem: ProblemT, result: Result[PlanT], runs: int, seed: int
    ) -> Simulation:
        """Simulate a plan for all of these runs."""
        simulation = self.model.simulate(problem, result, runs=runs, seed=seed)
        if simulation.runs < runs:  # A checkpoint must not hold what Ctrl-C has cut short.
            raise KeyboardInterrupt
        return simulation

    def simulated_costs(
        self, problem: ProblemT, result: Result[PlanT], runs: int, seed: int
    ) -> Simulation:
        """Simulate a plan, with objectives that are whole costs."""
        simulation = self.simulated(problem, result, runs, seed)
        if simulation.maximise:
            raise ProdmaintError("A model that maximises needs baselines that give its costs.")
        whole = simulation.objectives + (self.unavoidable(problem) or 0.0)
        return replace(simulation, objectives=whole)

    def exact_mean(self, problem: ProblemT, result: Result[PlanT]) -> float | None:
        """Return the mean of ``simulated_costs``, where the model has it exactly."""
        if result.status == "estimated":
            return None
        return self.cost(result) + (self.unavoidable(problem) or 0.0)
