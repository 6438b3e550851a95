"""What the processes of a `ForkedFleet` are forked from. Importing this loads all of Leeway."""

import gc
import importlib

from app.scheduling.solving import warm_up_everything
from solver.processes.fork_server import server

importlib.import_module("app.cli.service_commands")
server.can_fork = False  # or all copies would share the server that the proof starts
warm_up_everything()
server.can_fork = True
gc.freeze()
