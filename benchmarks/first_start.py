"""With nothing compiled: the README's first solve, and the first answer of `leeway serve`."""

import resource
import socket
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx

from benchmarks.common import arguments, print_table
from benchmarks.versions import python_in

_ROOT = Path(__file__).parents[1]
_LEEWAY = ("-c", "from app.cli.main import leeway; leeway()")
_MOST_SECONDS = 900


def main() -> None:
    parser = arguments(__doc__, data=False, checkout=True)
    parser.add_argument("--only", choices=STARTS)
    args = parser.parse_args()
    checkouts = {"Leeway": _ROOT} | ({"The other": args.checkout} if args.checkout else {})
    print_table(
        ["Command", "Version", "Seconds", "Processor seconds until it has ended"],
        (
            [command, side, *measured(STARTS[command], checkout)]
            for command in ([args.only] if args.only else STARTS)
            for side, checkout in checkouts.items()
        ),
    )


def measured(start: Callable[[Path, Path], float], checkout: Path) -> list[str]:
    used = _processor_seconds()
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        seconds = start(checkout, Path(folder))
    return [f"{seconds:.1f}", f"{_processor_seconds() - used:.0f}"]


def first_solve(checkout: Path, folder: Path) -> float:
    began, template = time.perf_counter(), str(_ROOT / "examples/template.xlsx")
    outputs = "--report", str(folder / "report.html"), "--export", str(folder / "schedule.xlsx")
    with _leeway(checkout, folder, "solve", template, *outputs) as process:
        if process.wait(_MOST_SECONDS):
            raise RuntimeError(f"The solve in {checkout} failed.")
        return time.perf_counter() - began


def first_answer(checkout: Path, folder: Path) -> float:
    """From the start of the service until it has solved the example of the bakery."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    began, body = time.perf_counter(), (_ROOT / "examples/bakery.json").read_bytes()
    url, headers = f"http://127.0.0.1:{port}", {"Content-Type": "application/json"}
    with (
        _leeway(checkout, folder, "serve", "--host", "127.0.0.1", "--port", str(port)) as process,
        httpx.Client(base_url=url, timeout=_MOST_SECONDS, trust_env=False) as client,
    ):
        pending = None
        while process.poll() is None and time.perf_counter() - began < _MOST_SECONDS:
            with suppress(httpx.ConnectError):
                if pending:
                    reply = client.get(pending)
                else:
                    reply = client.post("/solve", content=body, headers=headers)
                solve = reply.raise_for_status().json()
                if solve.get("result"):
                    return time.perf_counter() - began
                if solve["status"] == "failed":
                    break
                pending = pending or reply.headers["Location"]
            time.sleep(0.1)
        raise RuntimeError(f"The service in {checkout} gave no schedule.")


@contextmanager
def _leeway(checkout: Path, folder: Path, *args: str) -> Iterator["subprocess.Popen[bytes]"]:
    """Run a command with its kernels and its database in this folder. Show its log if it fails."""
    env = {
        "NUMBA_CACHE_DIR": str(folder / "kernels"),
        "LEEWAY_DATABASE_URL": f"sqlite:///{folder}/leeway.db",
    }
    with (
        (folder / "log").open("wb") as log,
        python_in(checkout, *_LEEWAY, *args, env=env, stdout=log, stderr=log) as process,
    ):
        try:
            yield process
        except Exception as error:
            error.add_note((folder / "log").read_text())
            raise
        finally:
            process.terminate()


def _processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


STARTS = {"solve": first_solve, "serve": first_answer}

if __name__ == "__main__":
    main()
