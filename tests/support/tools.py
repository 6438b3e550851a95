"""Running the tools that work on the OpenAPI document."""

import os
import subprocess
import sys
from pathlib import Path

TOOLS = Path(sys.executable).parent


def run(folder, *command):
    environment = os.environ | {"PATH": f"{TOOLS}:{os.environ['PATH']}", "NO_PROXY": "127.0.0.1"}
    ran = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stdout + ran.stderr
    return ran.stdout
