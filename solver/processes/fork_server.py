"""A process that loads the code and the kernels once, and forks every child in milliseconds.

The parent can't fork them itself, since it has threads. The fork server of `multiprocessing` would
run the main module of a program that uses the solver again, and its children can have none.
"""

import gc
import os
import pickle
import select
import signal
import socket
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from threading import Lock
from typing import NoReturn

from solver.processes.inside import serve_as_process

Preparation = Callable[[], Callable[[], None] | None]
"""A function that loads what the children need. It must be picklable, and leave no thread behind.

It may return a function that loads more, which is called before each fork.
"""

_PROGRAM = "from solver.processes.fork_server import server; server.run_as_program()"


class ForkServer:
    def __init__(self) -> None:
        self._requests: socket.socket | None = None
        self._pid: int | None = None
        self._prepare: Preparation | None = None
        self._lock = Lock()
        self._preparing: Connection | None = None
        """A pipe whose other end a copy of this process closes when it is prepared."""
        self.can_fork = hasattr(os, "fork")
        """False on Windows, and in the server itself."""

    @contextmanager
    def as_copy_of_this_process(self, prepare: Preparation) -> Iterator[None]:
        """Fork the server from here, to spare imports. No thread or connection may exist yet."""
        if self.can_fork:
            self._prepare, (self._requests, theirs) = prepare, socket.socketpair()
            self._preparing, their_end = Pipe(duplex=False)
            if (pid := os.fork()) == 0:
                self._requests.close()
                self._preparing.close()
                self._run(theirs, when_prepared=their_end.close)
            self._pid = pid
            theirs.close()
            their_end.close()
        try:
            yield
        finally:
            self._end()

    @property
    def is_preparing(self) -> bool:
        """Whether the copy of this process is still loading, so that a new child has to wait."""
        return self._preparing is not None and not self._preparing.poll()

    def connect(self, prepare: Preparation) -> Connection:
        """Return a connection to a new child. If no server is running, start one."""
        ours, theirs = socket.socketpair()
        with theirs, self._lock:
            self._prepare = self._prepare or prepare
            if not self._ask(theirs):
                self._start_program()
                self._ask(theirs)
        return _as_connection(ours.detach())

    def run_as_program(self) -> NoReturn:
        requests = socket.socket(fileno=os.dup(0))
        with _as_connection(os.dup(0)) as connection:
            self._prepare = connection.recv()
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        self._run(requests)

    def _ask(self, end: socket.socket) -> bool:
        with suppress(OSError):
            return bool(self._requests and socket.send_fds(self._requests, [b"."], [end.fileno()]))
        return False

    def _start_program(self) -> None:
        self._end()
        self._requests, theirs = socket.socketpair()
        with theirs, _as_connection(os.dup(self._requests.fileno())) as connection:
            self._pid = os.posix_spawn(
                sys.executable,
                [sys.executable, "-P", "-c", _PROGRAM],
                os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                file_actions=[(os.POSIX_SPAWN_DUP2, theirs.fileno(), 0)],
                setpgroup=0,
            )
            connection.send_bytes(pickle.dumps(self._prepare))

    def _end(self) -> None:
        if self._requests is not None:
            self._requests.close()
        if self._pid is not None:
            with suppress(OSError):
                os.kill(self._pid, signal.SIGKILL)
                os.waitpid(self._pid, 0)
        self._requests = self._pid = self._preparing = None

    def _run(
        self, requests: socket.socket, when_prepared: Callable[[], None] = lambda: None
    ) -> NoReturn:
        """Fork a child for each request, until the parent has gone."""
        try:
            # Signals to the whole service are for the parent, which may want work to drain first.
            for number in (signal.SIGINT, signal.SIGTERM):
                signal.signal(number, signal.SIG_IGN)
            self.can_fork = False
            assert self._prepare
            load_more = self._prepare()
            when_prepared()
            gc.freeze()  # a collection would visit, and so copy, all that was loaded
            signal.signal(signal.SIGCHLD, signal.SIG_IGN)
            self._requests, from_children = socket.socketpair()
            while self._fork_one([requests, from_children], load_more):
                pass
        except BaseException:
            traceback.print_exc()
        finally:
            os._exit(0)

    def _fork_one(self, sources: list[socket.socket], load_more: Callable[[], None] | None) -> bool:
        source = select.select(sources, [], [])[0][0]
        message, descriptors, _, _ = socket.recv_fds(source, 1, 1)
        if descriptors and load_more:
            load_more()
        for descriptor in descriptors:
            with _as_connection(descriptor) as connection, suppress(OSError):
                if os.fork() == 0:
                    for each in sources:
                        each.close()
                    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
                    self.can_fork = True
                    serve_as_process(connection)
        return bool(message)


def _as_connection(descriptor: int) -> Connection:
    os.set_blocking(descriptor, True)  # a program may have given all sockets a timeout
    return Connection(descriptor)


server = ForkServer()
