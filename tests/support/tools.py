"""Running the tools that work on the OpenAPI document."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.projects import ROOT

TOOLS = Path(sys.executable).parent
CLIENTS = ROOT / "tests/clients"


def run(folder, *command):
    environment = os.environ | {"PATH": f"{TOOLS}:{os.environ['PATH']}", "NO_PROXY": "127.0.0.1"}
    ran = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stdout + ran.stderr
    return ran.stdout + ran.stderr


def link_node_packages(folder):
    """Give a folder the pinned packages, as if they were installed there."""
    if not shutil.which("npm"):
        pytest.skip("Node.js and npm are not installed")
    if not (CLIENTS / "node_modules").is_dir():
        pytest.skip("The npm packages are not installed: run `make node-packages`")
    (folder / "node_modules").symlink_to(CLIENTS / "node_modules")
