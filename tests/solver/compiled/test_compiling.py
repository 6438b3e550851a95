import os
import random
import subprocess
import sys

import numba
import pytest

from solver import Options, warming
from solver.compiled import intrinsics
from solver.compiled.cache import fingerprint
from solver.kernels import decoders, profile
from solver.search.methods.resequencing import tabu
from tests.solver.problems import people_problem
from tests.support.projects import ROOT


def test_a_kernel_is_compiled_again_only_if_an_edit_reaches_it(monkeypatch):
    def now():
        return fingerprint(decoders.decode_serial.py_func)

    before = now()
    monkeypatch.setattr(tabu, "_TENURE", 6)
    monkeypatch.setattr(profile, "_MOST_GRID_WORDS", 1)
    assert now() == before

    monkeypatch.setattr(profile, "STRIDE", 8)
    assert now() != before


@pytest.mark.slow
def test_with_another_version_of_numba_plain_njit_gives_the_same_starts(tmp_path):
    program = (
        "import numba, sys; numba.__version__ = '99.0.0'\n"
        "from solver import Problem\n"
        "problem = Problem([2, 3, 1], links=[(0, 1, 2), (1, 2, 3)])\n"
        "starts = problem.network.earliest_starts(problem.releases)\n"
        "print(*starts, 'solver.compiled.numba_internals' in sys.modules)"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "NUMBA_OPT": "0"}
    output = subprocess.check_output([sys.executable, "-c", program], env=environment, cwd=ROOT)

    assert output.split() == [b"0", b"2", b"5", b"False"]


@pytest.mark.parametrize("by_loop", [False, True])
def test_bits_are_gathered_and_scattered_as_their_digits_show(by_loop):
    gather = intrinsics.gather_by_loop if by_loop else intrinsics.gather_bits
    scatter = intrinsics.scatter_by_loop if by_loop else intrinsics.scatter_bits
    both, rng = numba.njit(lambda b, m: (gather(b, m), scatter(b, m))), random.Random(0)
    for _ in range(200):
        bits, mask = rng.getrandbits(33), rng.getrandbits(32)
        places = list(enumerate(at for at in range(32) if mask >> at & 1))
        gathered = sum((bits >> at & 1) << low for low, at in places)

        assert both(bits, mask) == (gathered, sum((bits >> low & 1) << at for low, at in places))


def test_only_a_solve_that_need_not_repeat_does_without_what_is_still_compiling(monkeypatch):
    monkeypatch.setattr(warming, "_background", ["a process"])
    monkeypatch.setattr(warming, "is_compiled", lambda name: name != "resequencing")

    assert warming.warm_up_for(people_problem(0), Options()) == {"resequencing"}
    assert warming.warm_up_for(people_problem(0), Options(max_schedules=9)) == set()
