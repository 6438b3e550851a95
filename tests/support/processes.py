"""Real Leeway processes on loopback."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import httpx

from app.store.database import Database
from tests.support.forking import Forked
from tests.support.postgres import free_port

LEEWAY = [str(Path(sys.executable).with_name("leeway"))]
FORKED = ["a fork that has Leeway loaded"]


def eventually(condition, seconds=60):
    """The first true value of `condition`."""
    until = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < until, "the condition never came true"
        time.sleep(0.05)
    return value


def environment(**settings):
    others = {name: value for name, value in os.environ.items() if not name.startswith("LEEWAY_")}
    return others | {f"LEEWAY_{name.upper()}": str(value) for name, value in settings.items()}


def family_of(pid):
    """A process and all of its descendants. Needs Linux."""
    parents = {int(name): _state(name)[1] for name in os.listdir("/proc") if name.isdigit()}
    family = [pid]
    for member in family:
        family += [each for each, parent in parents.items() if parent == member]
    return family


def megabytes(process):
    """Of all its processes together, with what they share counted once."""
    total = 0
    for pid in process.family():
        with suppress(OSError, IndexError):
            total += int(Path(f"/proc/{pid}/smaps_rollup").read_text().split("Pss:")[1].split()[0])
    return total // 1024


def is_alive(pid):
    return _state(pid)[0] not in "ZX"


def _state(pid):
    """With the id of its parent."""
    try:
        state, parent, *_ = Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2].split()
    except OSError:
        return "X", 0
    return state, int(parent)


class Process:
    def __init__(self, command, log, settings, port=None):
        self._command, self._settings, self.log = command, settings, log
        self.url = port and f"http://127.0.0.1:{port}"
        self.client = port and httpx.Client(base_url=self.url, timeout=90, trust_env=False)
        self.start()

    def start(self):
        self.log.touch()
        self._log_offset, variables = self.log.stat().st_size, environment(**self._settings)
        if self._command[:1] == FORKED:
            self.popen = Forked(self._command[1:], variables, self.log)
        else:
            with self.log.open("ab") as log:
                self.popen = subprocess.Popen(
                    self._command, env=variables, cwd=self.log.parent, stdout=log, stderr=log
                )
        return self

    def ready(self):
        sign = b"Serving on" if self.url else b"Worker started"

        def has_started():
            assert self.popen.poll() is None, self.log.read_text()
            return sign in self.log.read_bytes()[self._log_offset :]

        eventually(has_started, 240)
        return self

    def stop(self, how=signal.SIGTERM):
        self.popen.send_signal(how)
        return self.popen.wait(60)

    def kill(self):
        self.stop(signal.SIGKILL)
        return self

    def family(self):
        return family_of(self.popen.pid)

    def lines(self):
        return [json.loads(line) for line in self.log.read_text().splitlines()]


class Fleet:
    """The processes that share one database. They end with the `with` block."""

    program = LEEWAY

    def __init__(self, folder, url=None, **settings):
        self.folder, self.url = folder, url or f"sqlite:///{folder}/leeway.db"
        self.database = Database(self.url)
        self._settings = {"database_url": self.url, **settings}
        self._processes = []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self._processes:
            process.kill()
            if process.client:
                process.client.close()
        self.database.close()

    def serve(self, *flags, program=None, **settings):
        port = free_port()
        return self._add(
            [*(program or self.program), "serve", "--port", str(port), *flags], settings, port
        )

    def worker(self, program=None, **settings):
        return self._add([*(program or self.program), "worker"], settings)

    def query(self, sql):
        with self.database.engine.begin() as connection:
            result = connection.exec_driver_sql(sql)
            return [tuple(row) for row in result] if result.returns_rows else None

    def _add(self, command, settings, port=None):
        log = self.folder / f"process-{len(self._processes)}.log"
        self._processes.append(Process(command, log, self._settings | settings, port))
        return self._processes[-1]


class ForkedFleet(Fleet):
    """For tests that are not about how the program starts, or how much memory it takes."""

    program = FORKED
