from solver import Problem
from solver.compiled.arrays import ints
from solver.explain.critical_chains import Driver, Drivers
from solver.explain.resource_load import Load


def drivers_of(problem, starts):
    return Drivers(problem, ints(starts), Load(problem, ints(starts)))


def test_each_kind_of_driver_is_told_from_the_others():
    problem = Problem(
        [2, 2, 2, 1, 1, 1],
        capacities=[1, 1],
        demands=[(1, 0, 1), (2, 0, 1), (3, 1, 1)],
        links=[(0, 1, 2)],
        absences=[(1, 0, 3, 1)],
        fixed=[(4, 1)],
    )
    drivers = drivers_of(problem, [0, 2, 4, 3, 1, 2])

    assert [Driver(kind).name for kind in drivers.kind] == [
        *("RELEASE", "LINK", "RESOURCE", "AVAILABILITY", "FIXED", "NOTHING")
    ]
    assert drivers.resource.tolist() == [-1, -1, 0, 1, -1, -1]
    assert drivers.chain(None, longest=9) == [0, 1, 2]
    assert drivers.chain(None, longest=2) == [1, 2]
    assert drivers.chain((3, 4), longest=9) == [3]


def test_a_chain_ends_where_a_lead_and_a_resource_close_a_circle():
    problem = Problem([2, 2], capacities=[1], demands=[(0, 0, 1), (1, 0, 1)], links=[(0, 1, -2)])

    assert drivers_of(problem, [2, 0]).chain(None, longest=9) == [1, 0]
