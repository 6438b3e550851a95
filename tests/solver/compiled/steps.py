"""Steps that compile nothing, and note which process did them first."""

import os
import time
from functools import partial
from pathlib import Path

from solver.compiled.compiling import is_compiled


def _step(name):
    if is_compiled(name):
        return
    notes = Path(os.environ["STEP_NOTES"])
    with notes.open("a") as file:
        file.write(f"{name} {os.getpid()}\n")
    until = time.monotonic() + 60
    while len(notes.read_text().splitlines()) < len(STEPS) and time.monotonic() < until:
        time.sleep(0.02)


STEPS = {name: partial(_step, name) for name in "abc"}
"""Each lasts until all have begun, so it takes as many processes as there are steps."""
