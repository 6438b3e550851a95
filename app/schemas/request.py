"""A project together with how to solve it."""

import json
from typing import Annotated, Literal, Self

from pydantic import Field, PrivateAttr

from app.schemas.experience import Experience
from app.schemas.fields import WHOLE, Amount, Periods, PointInTime, Strict
from app.schemas.kinds import Document
from app.schemas.portfolio import ProjectPlan
from app.schemas.project import Completion, Project, Start
from app.schemas.scenarios import Scenario
from solver.facade import Algorithm, Criterion, Method, Objective, Rule, Scheme, Weighting

Model = Literal["estimates", "experience"]

_LARGEST_EXACT_IN_JSON = 2**53 - 1
_RUNS_FOR_ON_TIME = 2000


class Options(Strict):
    """How to solve. An option that the chosen method does not use is an error."""

    method: Method = "optimize"
    """`optimize` searches for the least lateness, then the highest F (the weighted sum of the time
    reserves before the deadlines), then the shortest makespan. `exact` goes on to prove its answer
    with the CP-SAT solver, and needs given weights. `insertion` runs one of the insertion
    algorithms W1 to W3. `priority` schedules the activities in the order of a priority rule."""
    objective: Objective = "reserve"
    """What the search aims for. `reserve` seeks the least lateness, then the highest F (the
    weighted sum of the reserves before the deadlines), then the shortest makespan. `on_time`, for
    `optimize`, seeks the least lateness, then the highest weighted chance of meeting the deadlines
    in simulations, then the highest F. Without milestones, `on_time` seeks the earliest end that is
    80% likely. It makes 2,000 `simulations` unless you give a number."""
    algorithm: Algorithm | None = None
    """For `insertion`: what each step tries. W1 (the default) tries the rule's next activity at
    every position. W2 tries every ready activity at the end. W3 tries every ready activity at every
    position."""
    criterion: Criterion | None = None
    """For `insertion`: which trial wins a step. K1 (the default) takes the highest F with the
    remaining activities in rule order. K2 takes the lowest makespan. K3 takes the highest F of the
    placed activities alone."""
    rule: Rule | None = None
    """For `insertion` and `priority`: the priority rule, R13 by default."""
    sgs: Scheme | None = None
    """For `insertion` and `priority`: the schedule generation scheme, which turns an order of
    activities into start times. It is `serial` by default."""
    weighting: Weighting | None = None
    """`given` uses the milestones' weights, and is the default if any has one. `protection` gives
    the least protected milestone the most weight, anew for every schedule."""
    time_limit: float = Field(2, gt=0)
    """Seconds of solving. A method that is cut short returns its best schedule so far."""
    seed: Annotated[int, Field(ge=0, le=_LARGEST_EXACT_IN_JSON), WHOLE] = 0
    """The seed of the random number generator, from which all random choices follow."""
    max_schedules: Annotated[int, Field(ge=1, le=_LARGEST_EXACT_IN_JSON), WHOLE] | None = None
    """Stop after building this many schedules, counting each forward or backward pass. A solve that
    ends this way gives the same result again with the same `seed`."""
    simulations: Annotated[int, Field(ge=0, le=1_000_000), WHOLE] = 0
    """How many times to simulate the schedule with uncertain durations, to get `risk` and
    `criticality` in the result. The simulations come after `time_limit`, and may take as long
    again, or 10 seconds."""
    uncertainty: Model | None = None
    """For `simulations` and `on_time`: how durations vary. `experience` is a model fitted to
    finished projects, which also uses any estimates and learns from this project's progress.
    `estimates` uses only `optimistic`, `pessimistic` and `spread`. The default is `estimates` if
    `spread` or `correlation` is given or all unfinished work has estimates, and otherwise
    `experience`."""
    experience: Experience | None = None
    """The parameters of the uncertainty model `experience`, as `/calibrate` returns them."""
    drivers: bool = False
    """With `simulations`: find the activities and risks that most delay the project's p80, the end
    that is 80% likely."""
    spread: float | None = Field(None, ge=0, le=2)
    """For `simulations` and `on_time`: how far the duration of an activity without estimates
    varies. With 0.3, the default, it takes from 15% less (half the spread) to 30% more."""
    correlation: float | None = Field(None, ge=0, le=1)
    """For `simulations` and `on_time`: how strongly durations vary together. With 0, the default,
    each varies independently. With 1, they all run over or under alike."""
    move_cost: Amount = 0
    """For `optimize` and `exact`: the penalty for each activity that starts at another time than in
    the baseline. The search subtracts it from the score F or, without milestones, adds it to the
    makespan. The F in the result does not include it."""
    reassign_cost: Amount = 0
    """For `optimize` and `exact`: what it costs, on top of `move_cost`, to give an activity other
    people or another mode than it has in the baseline."""
    slip_cost: Amount = 0
    """For `optimize` and `exact`: the penalty for each period by which a milestone completes later
    than it did in the baseline."""
    move_horizon: PointInTime | None = None
    """`move_cost` and `reassign_cost` are not charged for an activity if neither its old start nor
    its new one is before this time. A bare date means the beginning of that day."""
    pull_forward: bool = False
    """After the solve, start activities as early as possible if only their baseline start holds
    them back, whatever `move_cost` is. Activities that `frozen_until` covers do not move."""
    frozen_until: PointInTime | None = None
    """Baseline starts before this time are kept wherever they are still feasible. A bare date means
    the beginning of that day."""
    just_in_time: Periods | None = None
    """After the solve, put all work that has not begun as late as it can go while each milestone
    keeps this reserve, or the reserve that it has if that is less. Quoted checkpoints keep their
    dates. F and the reserves in the result are those of this later schedule."""
    what_if: bool = False
    """Spend half of the time limit on finding what one more unit of each bottleneck resource would
    gain."""

    @property
    def runs(self) -> int:
        """How many simulations to make."""
        return self.simulations or _RUNS_FOR_ON_TIME * (self.objective == "on_time")


class SolveRequest(Project):
    """A project to schedule."""

    projects: list[ProjectPlan] = Field(default_factory=list)
    """Separate plans that share the resources and calendars, such as a company's orders. Each has
    its own ids, and becomes a group. Outside its plan, an item is called `project/id`."""
    options: Options = Field(default_factory=Options)
    """The method, the time limit and other settings of the solve."""
    baseline: list[Start] = Field(default_factory=list)
    """An earlier schedule to start from and stay close to. It may leave activities out."""
    baseline_milestones: list[Completion] = Field(default_factory=list)
    """When the milestones were complete in the baseline. A revision fills this in. Without this
    and `baseline_end`, both are worked out from the baseline's starts and the planned durations."""
    baseline_end: PointInTime | None = None
    """When the project ended in the baseline. A bare date includes that whole day."""
    scenarios: list[Scenario] = Field(default_factory=list)
    """Changes to compare with the project as it is. They take half of the time limit. A revision
    has only the scenarios that it gives itself."""
    callback_url: str | None = Field(None, max_length=2000)
    """The URL to which the service posts a signed `solve.ended` event when the solve ends. Its host
    and port must be listed in `LEEWAY_CALLBACK_HOSTS`."""

    _written: str | None = PrivateAttr(None)

    def read_from(self, document: Document) -> Self:
        """Keep the JSON for the scenarios, whose changes apply before `projects` are merged."""
        self._written = json.dumps(document) if self.scenarios else None
        return self

    def as_written(self) -> Document:
        """A new copy of the request as JSON values."""
        text = self._written or self.model_dump_json(by_alias=True, exclude_unset=True)
        document: Document = json.loads(text)
        return document

    @property
    def weighting(self) -> Weighting:
        weighted = any(milestone.weight is not None for milestone in self.milestones)
        return self.options.weighting or ("given" if weighted else "protection")


class EvaluateRequest(SolveRequest):
    """A project with a schedule of the caller's own.

    Of the options, only `weighting` counts, and `just_in_time`, which says that work waits on
    purpose and so is not what sets a date.
    """

    schedule: list[Start]
    """One start for every activity that is not spanning."""
