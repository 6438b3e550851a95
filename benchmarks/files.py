"""Files: what converting a large one costs, how soon a bad one is refused, and fuzzing."""

import random
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import suppress
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from app.faults import BadInputError
from app.formats.detect import convert
from app.formats.export import WRITERS
from app.limits import Limits
from app.scheduling.solving import solve_request
from app.validation.reading import read_request
from benchmarks import synthetic
from benchmarks.common import arguments, print_table
from tests.app.formats.planner import fuzzing
from tests.app.formats.table import fuzzing as table_fuzzing
from tests.app.formats.xer import files as xer
from tests.support.processes import Fleet


def main() -> None:
    parser = arguments(__doc__, data=False)
    parser.add_argument("part", choices=["size", "fuzzing"])
    parser.add_argument("--files", type=int, default=3000, help="how many to damage")
    args = parser.parse_args()
    if args.part == "fuzzing":
        fuzz(args.files)
        return
    small = {"P6's XER, 20,000": p6_file(5000)} | exports(2500)
    large = [p6_file(20_000), *exports(10_000).values()]
    heading = ["File, tasks", "MB", "Seconds", "More memory, MB", "Time against a quarter"]
    print_table(
        [*heading, "Memory against a quarter", "Other requests, ms p99"],
        (
            [kind, *cost(quarter, whole), f"{p99:.0f}"]
            for (kind, quarter), whole, p99 in zip(small.items(), large, stalls(large), strict=True)
        ),
    )
    bad = {"Cut off": large[0][:-1000], "40,000 tasks": p6_file(40_000)}
    print_table(["XER", "Seconds to refuse"], ([k, f"{seconds(v):.2f}"] for k, v in bad.items()))


def exports(size: int) -> dict[str, bytes]:
    more = {"calendar": {"start": "2027-03-01"}, "options": {"method": "priority"}}
    request = read_request(synthetic.project(size) | more, Limits())
    result = solve_request(request)
    return {
        f"Export: {kind}, 10,000": each.write(request, result) for kind, each in WRITERS.items()
    }


def p6_file(size: int) -> bytes:
    """Under way, in minutes, with two calendars, constraints, and two links and a crew a task."""
    rng, tasks = random.Random(0), []
    constraints: list[dict[str, str]] = [{}] * 18 + [
        {"cstr_type": "CS_ALAP"},
        {"cstr_type": "CS_MEOA", "cstr_date": xer.day(26)},
    ]
    for key in range(size):
        fields = xer.done(1, 2) if key < size // 10 else rng.choice(constraints) | xer.dated(8, 9)
        tasks.append(xer.task(key, rng.randint(1, 400) / 40, clndr_id=rng.choice([5, 7]), **fields))
    links = [
        xer.link(rng.randrange(max(key - 500, 0), key), key, kind, rng.choice([0, 0, 2]))
        for key in range(1, size)
        for kind in ("FS", rng.choice(["SS", "FF"]))
    ]
    text: str = xer.file(*tasks, links=links, now=8, **xer.crew(*range(size)))
    return text.encode()


def cost(small: bytes, large: bytes) -> list[str]:
    found = []
    for data in (small, large):
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
            found.append(fresh.submit(seconds_and_megabytes, data).result())
    (few_seconds, little), (many_seconds, much) = found
    figures = (len(large) / 1e6, many_seconds, much, many_seconds / few_seconds, much / little)
    return [f"{each:.1f}" for each in figures]


def seconds_and_megabytes(data: bytes) -> tuple[float, float]:
    convert(p6_file(200), Limits())  # loads the kernels
    Path("/proc/self/clear_refs").write_text("5")  # forgets the peak so far
    before = peak_megabytes()
    return seconds(data), peak_megabytes() - before


def peak_megabytes() -> float:
    return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) / 1000


def seconds(data: bytes) -> float:
    began = time.perf_counter()
    with suppress(BadInputError):
        convert(data, Limits())
    return time.perf_counter() - began


def stalls(files: list[bytes]) -> list[float]:
    """How long other requests take while the service converts each file."""
    with (
        TemporaryDirectory() as folder,
        Fleet(Path(folder)) as fleet,
        ThreadPoolExecutor(1) as pool,
    ):
        api, found = fleet.serve("--no-worker").ready().client, []
        for data in files:
            converting, times = pool.submit(api.post, "/convert", content=data), []
            while not converting.done():
                times.append(api.get("/solves").elapsed.total_seconds())
                time.sleep(0.01)
            converting.result().raise_for_status()
            found.append(1000 * float(np.percentile(times, 99)))
    return found


def fuzz(count: int) -> None:
    """A crash ends the run. Each file is read, solved, exported and written back."""
    rows = []
    for name, kind in (("XER and XML", fuzzing), ("CSV and XLSX", table_fuzzing)):
        samples, read, longest = kind.samples(), 0, 0.0
        for seed in range(count):
            began = time.perf_counter()
            read += fuzzing.is_read(kind.damaged(samples, seed))
            longest = max(longest, time.perf_counter() - began)
        rows.append([name, count, read, count - read, f"{longest:.1f}"])
    print_table(["Formats", "Files", "Read", "Refused", "Longest, s"], rows)


if __name__ == "__main__":
    main()
