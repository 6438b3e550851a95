"""Compiling every kernel into an empty cache, as the first start does, beside another checkout."""

import os
import resource
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.common import arguments, print_table
from benchmarks.versions import python_in

_PROGRAM = "from {} import warm_up_everything; warm_up_everything()"


def main() -> None:
    parser = arguments(__doc__, data=False)
    parser.add_argument("checkout", type=Path, help="the folder of the version to compare with")
    args = parser.parse_args()
    checkouts = {"This": Path(__file__).parents[1], "The other": args.checkout}
    print_table(
        ["Version", "Seconds", "Processor seconds"],
        [[name, *compile_in(folder)] for name, folder in checkouts.items()],
    )


def compile_in(checkout: Path) -> list[str]:
    module = "app.plan.solving" if (checkout / "app/plan").exists() else "app.scheduling.solving"
    began, used = time.perf_counter(), processor_seconds()
    with TemporaryDirectory() as cache:
        os.environ["NUMBA_CACHE_DIR"] = cache
        if python_in(checkout, "-c", _PROGRAM.format(module)).wait():
            raise SystemExit(f"{checkout} failed to compile")
    return [f"{time.perf_counter() - began:.0f}", f"{processor_seconds() - used:.0f}"]


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


if __name__ == "__main__":
    main()
