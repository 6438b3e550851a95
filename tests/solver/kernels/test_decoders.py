import pytest

from solver import Problem
from solver.compiled.arrays import ints
from solver.kernels import profile
from solver.kernels.decoders import new_decoder
from solver.paper.insertion import decoded
from solver.paper.rules import rule_order
from tests.solver.problems import random_problem
from tests.solver.reference import Reference


@pytest.fixture(params=["grid", "steps"])
def form(request, monkeypatch):
    longest = 10**9 if request.param == "grid" else -1
    monkeypatch.setattr(profile, "_LONGEST_MEAN_GRID_DURATION", longest)
    return request.param


@pytest.mark.parametrize("sgs", ["serial", "parallel"])
@pytest.mark.parametrize(
    "shape",
    [
        {"size": 90, "resources": 3},
        {"size": 12, "resources": 2, "longest": 80},
        {"size": 50, "resources": 60},
        {"size": 30, "lags": True},
    ],
    ids=["many steps", "longer than a window", "many lanes", "lags"],
)
def test_both_forms_of_profile_equal_the_reference(form, sgs, shape):
    for seed in range(8):
        problem = random_problem(seed, **shape)
        reference, order = Reference(problem), rule_order(problem, "R0", seed)
        expected = reference.listed(getattr(reference, sgs)(order.tolist()))

        assert new_decoder(problem).profile.stepped == (form == "steps")
        assert decoded(problem, order, parallel=sgs == "parallel").tolist() == expected


def test_serial_waits_for_the_list_where_parallel_starts_what_it_can():
    problem = Problem([1, 1, 2], capacities=[1], demands=[(1, 0, 1), (2, 0, 1)], links=[(0, 1, 1)])

    assert decoded(problem, ints([0, 1, 2])).tolist() == [0, 1, 2]
    assert decoded(problem, ints([0, 1, 2]), parallel=True).tolist() == [0, 2, 0]


def test_the_largest_numbers_do_not_overflow():
    most = 10**15
    problem = Problem(
        [499_999_999, 500_000_000, 1],
        capacities=[most, most],
        demands=[(0, 0, most - 1), (1, 0, 2), (2, 0, 1), (2, 1, most), (0, 1, 1)],
    )

    assert decoded(problem, ints([0, 1, 2])).tolist() == [0, 499_999_999, 499_999_999]
