"""Monte Carlo runs of a schedule under uncertain durations."""

import time
from dataclasses import dataclass
from functools import partial
from threading import Event

import numpy as np

from solver.compiled.arrays import Floats, Ints
from solver.compiled.random_numbers import new_rng
from solver.explain.runs import Runs
from solver.explain.uncertainty import PARTS, Uncertainty, distributions
from solver.model import stages
from solver.model.problem import Problem
from solver.running.cpu_cores import shared_cores

_SLICE_SECONDS = 0.02


@dataclass(frozen=True)
class Outcome:
    on_time: float
    percentiles: tuple[int | None, ...]
    """The times p50, p80 and p95, rounded up. None where so many runs miss a last window."""


@dataclass(frozen=True)
class Simulation:
    runs: int
    milestones: list[Outcome]
    end: Outcome
    """The outcome of the project's end, which is on time if it comes at all."""
    chance: float
    """The chance of being on time, averaged over the milestones by `chance_weights`."""
    criticality: Floats
    """For each activity, the share of the runs in which it set a completion or the end."""


def simulate(
    problem: Problem,
    starts: Ints,
    uncertainty: Uncertainty,
    runs: int,
    *,
    seed: int = 0,
    seconds: float = np.inf,
    cancel: Event | None = None,
) -> Simulation:
    """Simulate the schedule `runs` times with random durations, or until `seconds` or `cancel`."""
    until = time.perf_counter() + seconds
    model, rng = Runs(problem, uncertainty, int(starts.max())), new_rng(seed)
    policy, tally = model.policy(starts), model.new_tally()
    durations = distributions(problem, uncertainty)

    slices, done, per_slice = [], 0, 1
    while not done or (
        done < runs and time.perf_counter() < until and not (cancel and cancel.is_set())
    ):
        with shared_cores().one():
            began = time.thread_time()
            drawn = durations.draw(rng, min(per_slice, runs - done))
            slices.append(model.completions(policy, drawn, tally)[0])
            is_short = time.thread_time() - began < _SLICE_SECONDS / 2
        done, per_slice = done + len(drawn), per_slice * (1 + is_short)
    deadlines = [*stages.deadlines(problem).tolist(), model.horizon]
    *milestones, end = map(partial(_summary, model.horizon), np.concatenate(slices).T, deadlines)
    chance = float(chance_weights(problem) @ [each.on_time for each in (*milestones, end)])
    return Simulation(done, milestones, end, chance, tally.counts / done)


def chance_weights(problem: Problem) -> Floats:
    """Weigh each milestone, and last the end, which counts only without any. The sum is 1."""
    is_given = problem.weighting == "given"
    weights = [float(each.weight) if is_given else 1 for each in problem.milestones]
    return np.array([each / sum(weights) for each in weights] + [float(not weights)])


def _summary(horizon: int, completions: Ints, deadline: int) -> Outcome:
    times = np.quantile(completions, [0.5, 0.8, 0.95], method="inverted_cdf").tolist()
    return Outcome(
        float(np.mean(completions <= min(deadline * PARTS, horizon))),
        tuple(-(-each // PARTS) if each <= horizon else None for each in times),
    )
