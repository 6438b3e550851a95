"""Running `leeway` in a fork of a loaded process, which spares seconds of imports at each start."""

import multiprocessing
import os
import subprocess

from app.cli.main import leeway

_CONTEXT = multiprocessing.get_context("forkserver")
_CONTEXT.set_forkserver_preload(["tests.support.preloaded"])


class Forked:
    """As much of `Popen` as the tests use. Both of its streams go to the log."""

    def __init__(self, arguments, environment, log):
        self._arguments = arguments
        self._process = _CONTEXT.Process(target=_run, args=(arguments, environment, log))
        self._process.start()
        self.pid = self._process.pid

    def poll(self):
        return self._process.exitcode

    def send_signal(self, number):
        if self.poll() is None:
            os.kill(self.pid, number)

    def wait(self, seconds):
        self._process.join(seconds)
        if self.poll() is None:
            raise subprocess.TimeoutExpired(self._arguments, seconds)
        return self.poll()


def _run(arguments, environment, log):
    os.environ.clear()
    os.environ.update(environment)
    os.chdir(log.parent)
    with log.open("ab") as opened:
        for stream in (1, 2):
            os.dup2(opened.fileno(), stream)
    leeway(arguments)
