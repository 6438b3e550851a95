import fcntl
import os
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor

from solver.compiled.cache import cache_folder, fingerprint_of_the_build
from solver.warming import STEPS
from tests.support.processes import LEEWAY, eventually
from tests.support.projects import ROOT, garage


def passes_the_images_check(file):
    [command] = re.findall(r"HEALTHCHECK .*\n +CMD (.*)", (ROOT / "Dockerfile").read_text())
    environment = os.environ | {"LEEWAY_HEALTH_FILE": str(file)}
    return not subprocess.run(command, shell=True, env=environment, capture_output=True).returncode


def cache_without(step, volume):
    """A cache in which one step is not known to be done, although it has nothing to compile."""
    build = fingerprint_of_the_build()
    (folder := volume / "leeway-kernels" / build).mkdir(parents=True)
    for kernel in filter(os.path.isdir, cache_folder().iterdir()):
        (folder / kernel.name).symlink_to(kernel)
    for each in STEPS.keys() - {step}:
        (folder / f"{build}.{each}").touch()
    return folder


def test_processes_say_that_they_are_starting_until_the_solver_is_compiled(sqlite_fleet, tmp_path):
    folder, files = cache_without("decoding", tmp_path), [tmp_path / "api", tmp_path / "worker"]
    program = ["env", f"NUMBA_CACHE_DIR={tmp_path}", *LEEWAY]
    files[1].touch()  # left behind by a worker that was killed

    with ThreadPoolExecutor() as callers, (folder / "decoding.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)  # as if another container were compiling it
        api = sqlite_fleet.serve("--no-worker", program=program, health_file=files[0])
        worker = sqlite_fleet.worker(program=program, health_file=files[1])
        eventually(lambda: "Starting on" in api.log.read_text())
        eventually(lambda: "Compiling the solver" in worker.log.read_text())
        early = callers.submit(api.client.post, "/solve?wait=60", json=garage())

        for reply in map(api.client.get, ("/health", "/ready")):
            assert (reply.status_code, "is starting" in reply.json()["detail"]) == (503, True)
        eventually(lambda: not any(map(passes_the_images_check, files)), seconds=5)

    assert early.result().json()["result"]["F"] == 7
    assert [api.client.get(each).status_code for each in ("/health", "/ready")] == [200, 200]
    eventually(lambda: all(map(passes_the_images_check, files)))

    assert (worker.stop(), files[1].exists()) == (0, False)
    api.kill()
    os.utime(files[0], (long_ago := files[0].stat().st_mtime - 11, long_ago))
    assert not passes_the_images_check(files[0])
