import os
import subprocess
import sys

import pytest

from solver.compiled import cache, compiling
from tests.support.projects import ROOT


@pytest.fixture
def start(monkeypatch):
    """Gives the cache's folder as a new process would find it, on this processor."""

    def folder(parent, processor):
        monkeypatch.setattr(cache._config, "CACHE_DIR", str(parent))
        monkeypatch.setattr(cache._config, "CPU_NAME", processor)
        forget()
        return cache.cache_folder()

    def forget():
        cache.cache_folder.cache_clear()
        cache.fingerprint_of_the_build.cache_clear()

    monkeypatch.setattr(compiling, "_done", set())
    yield folder
    forget()


def test_precompiled_code_serves_its_own_processor_and_no_other(start, tmp_path, monkeypatch):
    (start(tmp_path / "image", "znver3") / "code").write_text("for znver3")
    compiling._mark("decoding").touch()
    monkeypatch.setenv("LEEWAY_PRECOMPILED_DIR", str(tmp_path / "image"))

    same = start(tmp_path / "volume", "znver3")
    assert ((same / "code").read_text(), compiling.is_compiled("decoding")) == ("for znver3", True)
    other = start(tmp_path / "volume", "skylake")
    assert (list(other.iterdir()), compiling.is_compiled("decoding")) == ([], False)
    assert set((tmp_path / "volume/leeway-kernels").iterdir()) == {same, other}


def test_only_the_builds_that_were_used_last_are_kept(start, tmp_path):
    folders = [start(tmp_path, f"processor {number}") for number in range(16)]
    for age, folder in enumerate(folders):
        os.utime(folder, (1000 - age, 1000 - age))
    start(tmp_path, "processor 15")
    newest = start(tmp_path, "another")

    assert set(newest.parent.iterdir()) == {*folders[:14], folders[15], newest}


@pytest.mark.slow
def test_those_who_share_a_cache_share_the_compiling(tmp_path):
    notes = tmp_path / "notes"
    program = (
        "from solver.compiled.compiling import run_steps;"
        "run_steps('tests.solver.compiled.steps', 'abc', {})"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "STEP_NOTES": str(notes)}
    containers = [
        subprocess.Popen([sys.executable, "-c", program.format(cores)], env=environment, cwd=ROOT)
        for cores in (1, 2)
    ]

    assert [each.wait(120) for each in containers] == [0, 0]
    steps, processes = zip(*map(str.split, notes.read_text().splitlines()), strict=True)
    assert (sorted(steps), len(set(processes))) == (["a", "b", "c"], 3)


@pytest.mark.parametrize(
    ("cores", "limit", "processes"),
    [(1, "max", 1), (3, "max", 3), (64, "max", 4), (64, 3 << 30, 3), (64, 1 << 30, 2)],
)
def test_as_many_processes_compile_as_have_room(tmp_path, monkeypatch, cores, limit, processes):
    monkeypatch.setattr(os, "sysconf", lambda _: 1 << 20)
    (tmp_path / "sys/fs/cgroup").mkdir(parents=True)
    (tmp_path / "sys/fs/cgroup/memory.max").write_text(f"{limit}\n")

    assert compiling.processes_for(cores, tmp_path) == processes
