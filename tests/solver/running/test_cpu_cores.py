import os
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from solver.running.cpu_cores import Cores, usable_cores


def most_at_once(cores):
    inside, counts = [], []

    def work(_):
        with cores.one():
            inside.append(None)
            time.sleep(0.002)
            counts.append(len(inside))
            inside.pop()

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(work, range(80)))
    return max(counts)


def test_no_more_slices_run_than_there_are_cores():
    assert most_at_once(Cores(3)) == 3


def test_cores_that_are_lent_out_are_not_used_twice():
    cores = Cores(4)
    with cores.joined(), cores.joined(), cores.lend() as lent:
        assert (lent, most_at_once(cores)) == (2, 2)


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({}, 16),
        ({"sys/fs/cgroup/cpu.max": "max 100000"}, 16),
        ({"sys/fs/cgroup/cpu.max": "250000 100000"}, 2),
        ({"sys/fs/cgroup/cpu.max": "50000 100000"}, 1),
        ({"proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/cpu.max": "400000 100000"}, 4),
        (
            {
                "sys/fs/cgroup/cpu/cpu.cfs_quota_us": "300",
                "sys/fs/cgroup/cpu/cpu.cfs_period_us": "100",
            },
            3,
        ),
        (
            {
                "sys/fs/cgroup/cpu/cpu.cfs_quota_us": "-1",
                "sys/fs/cgroup/cpu/cpu.cfs_period_us": "100",
            },
            16,
        ),
    ],
)
def test_a_containers_cpu_limit_caps_the_cores(tmp_path, monkeypatch, files, expected):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(16), raising=False)
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)

    assert usable_cores(tmp_path) == expected
