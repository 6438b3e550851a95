import math
import os
import subprocess
import sys
import time
from contextlib import closing

import pytest

from solver.processes.child import Child, ChildLostError
from solver.processes.fork_server import server
from solver.processes.pool import Pool
from solver.running.cpu_cores import shared_cores
from solver.warming import warm_up_all
from tests.support.processes import eventually, is_alive

pytestmark = pytest.mark.slow


class OddError(Exception):
    def __init__(self, left, right):
        super().__init__(f"{left} against {right}")
        self.left = left


def own_id(line):
    return os.getpid()


def raise_odd(line):
    raise OddError(1, 2)


def take(line, count):
    return len(bytearray(count))


def until_stopped(line):
    line.tell("waiting")
    return line.stop.wait(30), shared_cores().share


def start_others(line):
    program = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(60)"])
    nested = Child(warm_up_all)
    line.tell([os.getpid(), program.pid, call(nested, own_id)])
    time.sleep(60)


def call(child, work, *args):
    child.start(work, *args)
    child.listen(60)
    return child.result()


@pytest.mark.parametrize("can_fork", [True, False])
def test_news_a_stop_and_an_error_get_through(monkeypatch, can_fork):
    monkeypatch.setattr(server, "can_fork", can_fork)
    with closing(Child(warm_up_all)) as child:
        child.start(until_stopped)
        assert eventually(lambda: child.listen(0.01)) == ["waiting"]
        child.share_cores_with(1000)
        child.ask_to_stop()
        child.listen(60)
        assert child.result() == (True, 1 if can_fork else shared_cores().count)

        with pytest.raises(OddError, match="1 against 2") as raised:
            call(child, raise_odd)
        assert raised.value.left == 1
        assert (call(child, own_id) != os.getpid()) == can_fork


def test_memory_counts_from_what_the_child_begins_with():
    with closing(Child(warm_up_all, max_bytes=100_000_000)) as child:
        assert call(child, take, 90_000_000) == 90_000_000
        with pytest.raises(ChildLostError):
            call(child, take, 2**33)


def test_closing_ends_all_that_the_child_has_started():
    with closing(Child(warm_up_all)) as child:
        child.start(start_others)
        [family] = eventually(lambda: child.listen(0.01))
        assert all(map(is_alive, family))

    eventually(lambda: not any(map(is_alive, family)), 5)


def test_a_child_is_used_again_unless_it_gave_way_died_or_took_long(monkeypatch):
    monkeypatch.setattr("solver.processes.pool._SHORT_SECONDS", math.inf)
    pool = Pool(warm_up_all, most_idle=1)
    with pool.child() as child:
        first = call(child, own_id)
    with pool.child() as child:
        assert call(child, own_id) == first
        child.give_way(1)
    with pool.child() as child:
        second = call(child, own_id)
    assert second != first
    os.kill(second, 9)
    eventually(lambda: not os.path.exists(f"/proc/{second}"))
    with pool.child() as child:
        assert (third := call(child, own_id)) not in (first, second)
        monkeypatch.setattr("solver.processes.pool._SHORT_SECONDS", 0)
    with pool.child() as child:
        assert call(child, own_id) != third
