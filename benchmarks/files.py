"""Files: MS Project's own dates beside ours, and what converting a large file costs."""

import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from defusedxml.ElementTree import parse

from app.calendars.timeline import Timeline
from app.faults import BadInputError
from app.formats.detect import convert
from app.formats.export import WRITERS
from app.limits import Limits
from app.scheduling.solving import solve_request
from app.validation.reading import read_request
from benchmarks import synthetic
from benchmarks.common import arguments, print_table
from tests.support.processes import Fleet


def main() -> None:
    args = arguments(__doc__).parse_args()
    print_table(
        ["File", "Tasks", "Same dates", "Other dates, with a warning", "Other dates, without"],
        ([path.name, *compare(path)] for path in sorted((args.data / "msproject").iterdir())),
    )
    small, large = files(2500), files(10_000)
    print_table(
        [
            "10,000 tasks",
            "MB",
            "Seconds",
            "Peak MB",
            "Time against 2,500 tasks",
            "Memory against 2,500",
            "Other requests, ms p99",
        ],
        ([kind, *cost(small[kind], large[kind]), f"{stall(large[kind]):.0f}"] for kind in WRITERS),
    )


def compare(path: Path) -> list[object]:
    """With resources ignored, and in working time, where Friday evening is Monday morning."""
    try:
        imported = convert(path.read_bytes(), Limits())
    except BadInputError as error:
        return [str(error), "–", "–", "–"]
    for activity in imported.project["activities"]:
        activity.pop("demands", None)
    request = read_request(imported.project, Limits())
    timeline, root = Timeline(request), parse(path).getroot()
    assert root is not None
    stored = {task.findtext("{*}UID"): task for task in root.findall("{*}Tasks/{*}Task")}

    counts = [0, 0, 0]
    for each in solve_request(request).activities:
        ends = (stored[each.id].findtext(f"{{*}}{end}", "") for end in ("Start", "Finish"))
        theirs = [timeline.period(datetime.fromisoformat(end), up=False) for end in ends]
        warned = any(
            f'"{each.id}"' in warning.partition("Tasks:")[2] for warning in imported.warnings
        )
        counts[0 if theirs == [each.start, each.finish] else 1 if warned else 2] += 1
    return [sum(counts), *counts]


def files(size: int) -> dict[str, bytes]:
    document = synthetic.project(size) | {
        "calendar": {"start": "2027-03-01"},
        "options": {"method": "priority"},
    }
    request = read_request(document, Limits())
    result = solve_request(request)
    return {kind: writer.write(request, result) for kind, writer in WRITERS.items()}


def cost(small: bytes, large: bytes) -> list[str]:
    seconds, peaks = [], []
    for data in (small, large):
        began = time.perf_counter()
        convert(data, Limits())
        seconds.append(time.perf_counter() - began)
        tracemalloc.start()
        convert(data, Limits())
        peaks.append(tracemalloc.get_traced_memory()[1] / 1e6)
        tracemalloc.stop()
    return [
        f"{each:.1f}"
        for each in (
            len(large) / 1e6,
            seconds[1],
            peaks[1],
            seconds[1] / seconds[0],
            peaks[1] / peaks[0],
        )
    ]


def stall(data: bytes) -> float:
    """How long other requests take while the service converts the file."""
    with (
        TemporaryDirectory() as folder,
        Fleet(Path(folder)) as fleet,
        ThreadPoolExecutor(1) as pool,
    ):
        api, times = fleet.serve("--no-worker").ready().client, []
        converting = pool.submit(api.post, "/convert", content=data)
        while not converting.done():
            times.append(api.get("/solves").elapsed.total_seconds())
            time.sleep(0.01)
        converting.result().raise_for_status()
    return 1000 * float(np.percentile(times, 99))


if __name__ == "__main__":
    main()
