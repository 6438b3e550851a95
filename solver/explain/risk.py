"""Monte Carlo runs of a schedule under uncertain durations.

Each run draws the durations and decodes the schedule's own list, so links, releases and resources
all hold. Work starts as soon as it can, unless the schedule itself has it wait for no such reason.
"""

import time
from dataclasses import dataclass
from functools import partial
from threading import Event
from typing import NamedTuple

import numpy as np

from solver import stages
from solver.calendars import Calendars
from solver.cpu_cores import shared_cores
from solver.kernels import graph
from solver.kernels.arrays import Floats, Ints, Rows, ints, rows, zeros
from solver.kernels.bit_packing import pack
from solver.kernels.decoders import Decoder, decode_serial
from solver.kernels.jit import inline, kernel
from solver.kernels.objective import complete
from solver.kernels.pauses import for_steps, most_pieces
from solver.kernels.profile import new_profile
from solver.kernels.random_numbers import new_rng, uniform
from solver.problem import Problem

_PARTS = 1000
"""Of a period. Durations are drawn this finely, or a short activity could never vary."""
_SHAPES, _QUANTILES = 512, 1024
_ACTIVITIES_PER_SLICE = 100_000


@dataclass(frozen=True)
class Uncertainty:
    """Each duration follows a PERT distribution whose most likely value is the planned one."""

    optimistic: Floats
    pessimistic: Floats
    done: Ints
    """The periods of each activity that are worked already. They are history, and stay out."""


@dataclass(frozen=True)
class Outcome:
    runs: int
    on_time: float
    percentiles: tuple[int | None, ...]
    """The times p50, p80 and p95, rounded up. None where so many runs miss a last window."""


class _Trial(NamedTuple):
    decoder: Decoder
    order: Ints
    links: Ints
    """The rows of `Problem.precedences`, in the order of the decoder's."""
    low: Floats
    width: Floats
    shape: Ints
    quantiles: Floats
    members: Rows
    rng: Ints
    start: Ints


def simulate(
    problem: Problem,
    starts: Ints,
    uncertainty: Uncertainty,
    runs: int,
    *,
    seed: int = 0,
    seconds: float = np.inf,
    cancel: Event | None = None,
) -> list[Outcome]:
    """For each milestone. The runs end early after `seconds`, or on `cancel`.

    They keep the problem's `precedences`, since an offset says nothing of other durations.
    """
    until = time.perf_counter() + seconds
    trial, horizon = _new_trial(problem, starts, uncertainty, seed)
    _hold_what_waits(trial, (starts + uncertainty.done) * _PARTS)

    completions, done = zeros(runs, len(problem.milestones)), 0
    per_slice = max(_ACTIVITIES_PER_SLICE // problem.size, 1)
    while not done or (
        done < runs and time.perf_counter() < until and not (cancel and cancel.is_set())
    ):
        with shared_cores().one():
            _run(trial, completions[done : done + per_slice])
        done = min(done + per_slice, runs)
    return list(map(partial(_summary, horizon), completions[:done].T, stages.deadlines(problem)))


def _summary(horizon: int, completions: Ints, deadline: int) -> Outcome:
    times = np.quantile(completions, [0.5, 0.8, 0.95], method="inverted_cdf").tolist()
    return Outcome(
        len(completions),
        float(np.mean(completions <= min(deadline * _PARTS, horizon))),
        tuple(-(-each // _PARTS) if each <= horizon else None for each in times),
    )


def _new_trial(
    problem: Problem, starts: Ints, uncertainty: Uncertainty, seed: int
) -> tuple[_Trial, int]:
    """Also gives the time by which every run ends, unless an activity misses its last window."""
    done = uncertainty.done
    spans = (uncertainty.optimistic, problem.durations, uncertainty.pessimistic)
    low, planned, high = ((span - done) * _PARTS for span in spans)
    links = ints(problem.precedences[np.argsort(problem.precedences[:, 1], kind="stable")])
    links[:, 2] = (links[:, 2] - done[links[:, 0]] * (1 - links[:, 3])) * _PARTS
    reach = int(np.ceil(high).sum() + np.maximum(links[:, 2], 0).sum()) + 1
    horizon = max(problem.horizon, int(starts.max())) * _PARTS + reach

    # A fixed start can be missed like any other, so here it is a release.
    movable = problem.but(fixed=())
    packing = pack(movable, for_steps=True)
    times = packing.reserved[:, 1:3]
    times[:] = np.where(
        times * movable.tick == movable.horizon, horizon, times * movable.tick * _PARTS
    )
    duration, pauses, pieces = ints(planned), for_steps(problem.network.working, zeros(0)), None
    if problem.calendars is not None:
        pieces = most_pieces(problem, ints(np.ceil(uncertainty.pessimistic)) + 1)
        pauses = for_steps(
            _in_parts(problem.calendars, horizon).for_kernels(duration, links), pieces
        )
    profile = new_profile(packing, duration, horizon + reach, stepped=True, pieces=pieces)
    predecessors = rows(problem.size, links[:, 1], links[:, 0], zeros(len(links)))
    length = duration if problem.calendars is None else duration.copy()

    mode = (planned - low) / np.maximum(high - low, 1e-9)
    shapes, shape = np.unique(np.round(mode * _SHAPES), return_inverse=True)
    trial = _Trial(
        Decoder((problem.releases + done) * _PARTS, predecessors, profile, pauses, length),
        graph.order_by(problem.successors, starts),
        links,
        low,
        high - low,
        ints(shape),
        np.array([_pert_quantiles(each / _SHAPES) for each in shapes]),
        stages.members(problem),
        new_rng(seed),
        zeros(problem.size),
    )
    return trial, horizon


def _in_parts(calendars: Calendars, horizon: int) -> Calendars:
    """An activity whose calendars have ended waits for the horizon, as it does for a resource."""
    extent = calendars.extent * _PARTS
    spans = [
        (np.append(begin * _PARTS, extent), np.append(end * _PARTS, horizon))
        for begin, end in map(calendars.spans, range(calendars.count))
    ]
    followed = list(calendars.followed)
    for activity in calendars.ending:
        followed[activity] += (len(spans),)
    return Calendars([*spans, (ints([0]), ints([extent]))], horizon, followed)


def _pert_quantiles(mode: float) -> Floats:
    """Of the beta distribution on 0..1 with this mode, at even steps of probability."""
    edges = np.linspace(0, 1, 2 * _QUANTILES + 1)
    middles = (edges[:-1] + edges[1:]) / 2
    mass = np.cumsum(np.append(0, middles ** (4 * mode) * (1 - middles) ** (4 - 4 * mode)))
    return np.interp(np.linspace(0, 1, _QUANTILES + 1), mass / mass[-1], edges)


def _hold_what_waits(trial: _Trial, starts: Ints) -> None:
    """Release at its planned start whatever would start earlier with the planned durations."""
    planned = trial._replace(
        low=trial.decoder.profile.duration.astype(float), width=np.zeros(len(starts))
    )
    for _ in range(10):
        _run(planned, zeros(1, len(trial.members.first) - 1))
        if not (early := trial.start < starts).any():
            return
        # Only the first of a row of early starters waits by choice.
        links = trial.decoder.predecessors
        early[links.owners()[early[links.item]]] = False
        trial.decoder.release[early] = starts[early]
    trial.decoder.release[:] = starts


@kernel
def _run(trial: _Trial, completions: Ints) -> None:
    decoder, duration = trial.decoder, trial.decoder.profile.duration
    for completion in completions:
        for activity in range(len(duration)):
            duration[activity] = _draw(trial, activity)
        for link, (before, after, lag, from_finish, to_finish, _) in enumerate(trial.links):
            offset = lag + from_finish * duration[before] - to_finish * duration[after]
            decoder.predecessors.value[link] = offset
        decode_serial(decoder, trial.order, trial.start)
        complete(trial.members, trial.start, decoder.length, completion)


@inline
def _draw(trial: _Trial, activity: int) -> int:
    place, quantiles = uniform(trial.rng) * _QUANTILES, trial.quantiles[trial.shape[activity]]
    step = int(place)
    share = quantiles[step] + (place - step) * (quantiles[step + 1] - quantiles[step])
    return int(trial.low[activity] + share * trial.width[activity] + 0.5)
