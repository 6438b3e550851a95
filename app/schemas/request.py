"""A project together with how to solve it."""

from typing import Annotated, Literal

from pydantic import Field

from app.schemas.experience import Experience
from app.schemas.fields import WHOLE, Amount, PointInTime, Strict
from app.schemas.project import Completion, Project, Start
from solver.facade import Algorithm, Criterion, Method, Objective, Rule, Scheme, Weighting

Model = Literal["estimates", "experience"]

_LARGEST_EXACT_IN_JSON = 2**53 - 1
_RUNS_FOR_ON_TIME = 2000


class Options(Strict):
    """How to solve. An option that the chosen method does not use is an error."""

    method: Method = "optimize"
    """`optimize` searches for the least lateness, then the highest F, then the shortest makespan.
    `exact` goes on to prove its answer with CP-SAT, and needs given weights. `insertion` runs one
    of the paper's insertion algorithms. `priority` decodes the order of a priority rule."""
    objective: Objective = "reserve"
    """`reserve` is as under `method`. `on_time`, for `optimize`, searches for the least lateness,
    then the highest weighted chance of meeting the deadlines in the risk runs, then the highest F.
    Without milestones it lowers the p80 of the end. It makes 2,000 `simulations` by default."""
    algorithm: Algorithm | None = None
    """For `insertion`. Each step tries W1 (the default): the rule's next activity at every
    position; W2: every ready activity at the end; W3: every ready activity at every position."""
    criterion: Criterion | None = None
    """For `insertion`. The best trial has K1 (the default): the highest F with the rest in rule
    order; K2: the lowest makespan; K3: the highest F of the placed activities alone."""
    rule: Rule | None = None
    """For `insertion` and `priority`: the priority rule, R13 by default."""
    sgs: Scheme | None = None
    """For `insertion` and `priority`: the decoder, `serial` by default."""
    weighting: Weighting | None = None
    """`given` uses the milestones' weights, and is the default if any has one. `protection` gives
    the least protected milestone the most weight, anew for every schedule."""
    time_limit: float = Field(2, gt=0)
    """Seconds of solving. A method that is cut short returns its best schedule so far."""
    seed: Annotated[int, Field(ge=0, le=_LARGEST_EXACT_IN_JSON), WHOLE] = 0
    """The source of all random choices."""
    max_schedules: Annotated[int, Field(ge=1, le=_LARGEST_EXACT_IN_JSON), WHOLE] | None = None
    """Stop after this many decoder passes. A run that ends so is repeatable from its seed."""
    simulations: Annotated[int, Field(ge=0, le=1_000_000), WHOLE] = 0
    """How many runs with uncertain durations to make, for `risk` and `criticality`. They come after
    the time limit, and may take as long again, or 10 seconds."""
    uncertainty: Model | None = None
    """For `simulations` and `on_time`. `experience` is a model fitted to finished projects, which
    also uses the estimates that there are and learns from this project's progress. `estimates`
    uses only estimates and `spread`. That is the default if `spread` or `correlation` is given or
    all unfinished work has estimates."""
    experience: Experience | None = None
    """The parameters of that model, as `/calibrate` returns them."""
    drivers: bool = False
    """With `simulations`: find the activities and risks that put off the end's p80 the most."""
    spread: float | None = Field(None, ge=0, le=2)
    """For `simulations` and `on_time`, where an activity has no estimates: it takes from half this
    share less to this share more than its duration. 0.3 by default."""
    correlation: float | None = Field(None, ge=0, le=1)
    """For `simulations` and `on_time`: how far durations run over together, from 0 (the default),
    each on its own, to 1, all alike."""
    move_cost: Amount = 0
    """For `optimize` and `exact`: what moving one activity from the baseline costs. It is taken
    from F or, without milestones, added to the makespan. The reported F stays the plain one."""
    reassign_cost: Amount = 0
    """For `optimize` and `exact`: what it costs, on top of `move_cost`, to give an activity other
    people or another mode than it has in the baseline."""
    slip_cost: Amount = 0
    """For `optimize` and `exact`: what it costs for each period that a milestone completes later
    than it did in the baseline."""
    move_horizon: PointInTime | None = None
    """`move_cost` and `reassign_cost` are not charged for an activity if neither its old start nor
    its new one is before this time. A bare date means the beginning of that day."""
    pull_forward: bool = False
    """After the solve, work that waits only for its baseline start goes as early as it can, unless
    it is frozen. It does so whatever a move costs."""
    frozen_until: PointInTime | None = None
    """Baseline starts before this time are kept wherever they are still feasible. A bare date means
    the beginning of that day."""
    what_if: bool = False
    """Spend half of the time limit on finding what one more unit of each bottleneck would gain."""

    @property
    def runs(self) -> int:
        """How many simulations to make."""
        return self.simulations or _RUNS_FOR_ON_TIME * (self.objective == "on_time")


class SolveRequest(Project):
    """A project to schedule."""

    options: Options = Field(default_factory=Options)
    """How to solve it."""
    baseline: list[Start] = Field(default_factory=list)
    """An earlier schedule to start from and stay close to. It may leave activities out."""
    baseline_milestones: list[Completion] = Field(default_factory=list)
    """When the milestones were complete in the baseline. A revision fills this in. Without this
    and `baseline_end`, both are worked out from the baseline's starts and the planned durations."""
    baseline_end: PointInTime | None = None
    """When the project ended in the baseline. A bare date includes that whole day."""
    callback_url: str | None = Field(None, max_length=2000)
    """Where the service posts a signed `solve.ended` event. Its host and port must be listed in
    `LEEWAY_CALLBACK_HOSTS`."""

    @property
    def weighting(self) -> Weighting:
        weighted = any(milestone.weight is not None for milestone in self.milestones)
        return self.options.weighting or ("given" if weighted else "protection")


class EvaluateRequest(SolveRequest):
    """A project with a schedule of the caller's own. Of the options, only `weighting` counts."""

    schedule: list[Start]
    """One start for every activity that is not spanning."""
