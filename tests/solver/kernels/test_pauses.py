"""Work that pauses every night, against a reading period by period."""

import random

import numpy as np
import pytest

from solver import Problem
from solver.compiled.arrays import ints
from solver.explain.resource_load import Load
from solver.kernels import profile
from solver.kernels.shifting import shifted_right
from solver.model.calendars import ALWAYS, Calendars
from solver.paper.insertion import decoded

EXTENT, END = 400, 900
DAYTIME = np.arange(EXTENT) % 5 < 3


@pytest.fixture(autouse=True)
def steps(monkeypatch):
    monkeypatch.setattr(profile, "_LONGEST_MEAN_GRID_DURATION", -1)


def calendars_of(tables, followed):
    edges = (np.flatnonzero(np.diff(each, prepend=False, append=False)) for each in tables)
    return Calendars([(each[::2], each[1::2]) for each in edges], EXTENT, followed, counting=0)


def nightly_problem(seed):
    """Also gives the periods in which each activity works. Some work or are absent at night."""
    rng, tables = random.Random(seed), [DAYTIME]
    for base in (DAYTIME, DAYTIME, np.ones(EXTENT, dtype=bool)):
        tables.append(base.copy())
        for begin in rng.sample(range(90), 3):
            tables[-1][begin : begin + rng.randint(1, 12)] = False
    kinds = [(0,), (1,), (2,), (1, 2), (0, 3), (1, 3)] * 3 + [(3,), (ALWAYS,)]
    followed, away = rng.choices(kinds, k=12), rng.sample(range(60), 3)
    problem = Problem(
        [rng.randint(1, 14) for _ in followed],
        capacities=[1, 2, 3],
        demands=[(i, r, rng.randint(1, r + 1)) for i in range(12) for r in rng.sample(range(3), 2)],
        absences=[(r, begin, begin + rng.randint(1, 9), 1) for r, begin in enumerate(away)],
        releases=[rng.randrange(20) for _ in followed],
        calendars=calendars_of(tables, followed),
        late=[0],
    )
    works = np.ones((len(tables) + 1, END), dtype=bool)
    works[:-1, :EXTENT] = tables
    return problem, [np.flatnonzero(works[list(own)].all(axis=0)) for own in followed]


class Reading:
    def __init__(self, problem, working):
        self.problem, self.working = problem, working
        self.free = np.tile(problem.capacities[:, None], END)
        for resource, begin, end, amount in problem.absences:
            self.free[resource, begin:end] -= amount

    def use(self, activity, start):
        periods = self.working[activity][self.working[activity] >= start]
        use = np.zeros_like(self.free)
        for _, resource, amount in self.problem.demands[self.problem.demands[:, 0] == activity]:
            use[resource, periods[: self.problem.durations[activity]]] = amount
        return use

    def first_fit(self, activity, starts):
        return next(each for each in starts if (self.use(activity, each) <= self.free).all())


def test_work_gets_the_first_and_the_last_start_at_which_it_fits():
    held = []
    for seed in range(60):
        problem, working = nightly_problem(seed)
        reading, expected = Reading(problem, working), []
        for activity, own in enumerate(working):
            expected.append(reading.first_fit(activity, own[own >= problem.releases[activity]]))
            reading.free -= reading.use(activity, expected[-1])
        starts = decoded(problem, np.arange(problem.size))
        assert starts.tolist() == expected, seed

        load, (user, resource, _) = Load(problem, starts), problem.demands.T
        for activity, used in zip(user, resource, strict=True):
            free = load.free(used, working[activity])
            assert np.array_equal(free, reading.free[used, working[activity]]), seed

        reading.free += reading.use(0, starts[0])
        in_time = working[0][working[0] < problem.network.finishes(starts).max()]
        last = reading.first_fit(0, in_time[::-1][problem.durations[0] - 1 :])
        assert shifted_right(problem, starts)[0] == last, seed
        held += problem.is_held_overnight.tolist()
    assert 0.2 < np.mean(held) < 0.8


def test_a_booking_is_cut_at_leave_but_not_at_night_unless_the_resource_is_used_then():
    on_leave = DAYTIME & ((np.arange(EXTENT) < 50) | (np.arange(EXTENT) >= 60))
    problem = Problem(
        [60, 1, 1],
        capacities=[1, 1],
        demands=[(0, 0, 1), (0, 1, 1), (1, 0, 1), (2, 1, 1)],
        calendars=calendars_of([DAYTIME, on_leave], [(1,), (0,), (ALWAYS,)]),
    )
    bookings = Load(problem, ints([0, 50, 3])).bookings

    assert bookings[bookings[:, 0] == 0, 1:].tolist() == [[0, 48], [60, 108]]
    assert np.count_nonzero(bookings[:, 0] == 1) == 20
