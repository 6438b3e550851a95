"""The warnings about a solve's baseline, and about the options that need one."""

from collections.abc import Iterator

import numpy as np

from app.faults import listing
from app.results.notices import notice
from app.schemas.notice import Notice
from app.schemas.request import Options
from app.translation.plan import Plan
from solver.facade import Schedule, could_start_earlier

_NEED_A_BASELINE = ("move_cost", "reassign_cost", "move_horizon", "pull_forward", "frozen_until")


def about_the_baseline(plan: Plan, schedule: Schedule, asked: Options) -> Iterator[Notice]:
    given = asked.model_dump(exclude_defaults=True)
    unused = [name for name in _NEED_A_BASELINE if name in given]
    if unused and not (plan.baseline or plan.unknown_in_baseline):
        verb = "has" if len(unused) == 1 else "have"
        yield notice(
            "baseline_missing", f'Without a "baseline", {listing(unused)} {verb} no effect.'
        )
    if asked.slip_cost and not plan.problem.slip_cost:
        message = (
            '"slip_cost" has no effect, since no milestone has a known completion in a baseline.'
        )
        yield notice("slip_cost_unused", message)
    if not asked.pull_forward:
        yield from _waiting(plan, schedule)


def _waiting(plan: Plan, schedule: Schedule) -> Iterator[Notice]:
    """Say how much work could start earlier, and stays only because the baseline has it there."""
    problem, starts = plan.problem, schedule.starts
    part, before = problem.baseline.T
    held = np.concatenate([problem.fixed[:, 0], problem.frozen, problem.late])
    parts = could_start_earlier(problem, starts, np.setdiff1d(part[starts[part] == before], held))
    if not (ids := plan.activity_ids(parts[np.argsort(starts[parts], kind="stable")].tolist())):
        return
    message = (
        f"Activity {listing(ids)} could start earlier, and waits only for its baseline start."
        if len(ids) == 1
        else f"{len(ids):,} activities could start earlier, and wait only for their baseline "
        f"starts: {listing(ids, 5)}."
    )
    yield notice(
        "waits_for_baseline", f'{message} The option "pull_forward" starts such work earlier.', ids
    )
