"""The formats of the public benchmark sets: PSPLIB, MMLIB, Patterson and MPLIB."""

from collections.abc import Callable, Iterator
from itertools import compress, count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import psplib

from app.faults import UnreadableError
from app.formats.benchmark_checks import (
    Line,
    check_mplib,
    check_numbers,
    check_psplib,
    numbered_lines,
)
from app.formats.imported import Imported
from app.limits import Limits
from app.scheduling.generated_milestones import generated_milestones
from app.validation.reading import read_request


def read_psplib(text: str, limits: Limits) -> Imported:
    """Read a PSPLIB file with one mode or several. MMLIB differs only in its headings."""
    return Imported(_project(_parse(psplib.parse_psplib, text, "PSPLIB", check_psplib)))


def read_patterson(text: str, limits: Limits) -> Imported:
    instance = _parse(psplib.parse_patterson, text, "Patterson", check_numbers)
    expected = 2 + instance.num_resources
    expected += sum(2 + instance.num_resources + len(a.successors) for a in instance.activities)
    numbers = [number for number, words in numbered_lines(text) for _ in words]
    if len(numbers) > expected:
        raise UnreadableError(
            f"Line {numbers[expected]}: the file goes on after the {instance.num_activities} "
            "activities that its first line announces."
        )
    return Imported(_project(instance))


def read_mplib(text: str, limits: Limits) -> Imported:
    instance = _parse(psplib.parse_mplib, text, "MPLIB", check_mplib)
    lines, expected = numbered_lines(text), 3 + 2 * instance.num_projects + instance.num_activities
    if len(lines) > expected:
        raise UnreadableError(
            f"Line {lines[expected][0]}: the file goes on after its last project."
        )

    project = _project(instance)
    deadline = generated_milestones(read_request(project, limits), 1)[0]["deadline"]
    kept = {activity["id"] for activity in project["activities"]}
    project["milestones"] = [
        {
            "id": f"P{number}",
            "deadline": deadline,
            "weight": 1,
            "activities": [
                name for i in each.activities if (name := instance.activities[i].name) in kept
            ],
        }
        for number, each in enumerate(instance.projects, start=1)
    ]
    warning = (
        f"MPLIB has no deadlines. Each project is a milestone of weight 1, due at {deadline}: "
        "a tenth later than the end of a random schedule."
    )
    return Imported(project, [warning])


def _parse(
    parser: Callable[[Path], Any], text: str, name: str, check: Callable[[list[Line]], None]
) -> Any:
    lines = numbered_lines(text)
    check(lines)
    with TemporaryDirectory() as folder:  # the package reads from paths only
        path = Path(folder, "instance")
        path.write_text("\n".join(" ".join(words) for _, words in lines), "ascii", "replace")
        try:
            return parser(path)
        except (StopIteration, IndexError):
            cause = f"it ends at line {lines[-1][0] if lines else 1}, before all that it announces"
        except KeyError as error:
            cause = f"it names a successor {error} that it does not have"
        except AssertionError:
            cause = "an activity has more or fewer successors than its line announces"
        except ValueError as error:
            cause = str(error).rstrip(".")
    raise UnreadableError(f"This is not a valid {name} file: {cause}.")


def _project(instance: Any) -> dict[str, Any]:
    """Build the project, with the file's job numbers as ids and without the dummy jobs."""
    names = {i: each.name or str(i + 1) for i, each in enumerate(instance.activities)}
    links = [(i, j) for i, each in enumerate(instance.activities) for j in each.successors]
    dummies = set(_dummies(instance, links))
    resources = list(_resources(instance))
    ids = [each["id"] for each in resources]
    return {
        "resources": resources,
        "activities": [
            _activity(names[i], instance.activities[i].modes, ids, project.release_date)
            for project in instance.projects
            for i in project.activities
            if i not in dummies
        ],
        "precedences": [
            {"predecessor": names[i], "successor": names.get(j, str(j + 1))}
            for i, j in links
            if i not in dummies and j not in dummies
        ],
    }


def _resources(instance: Any) -> Iterator[dict[str, Any]]:
    renewable, budgets = count(1), count(1)
    for each in instance.resources:
        if each.renewable:
            yield {"id": f"R{next(renewable)}", "capacity": each.capacity}
        else:
            yield {"id": f"N{next(budgets)}", "capacity": each.capacity, "renewable": False}


def _dummies(instance: Any, links: list[tuple[int, int]]) -> Iterator[int]:
    with_successor, with_predecessor = {i for i, _ in links}, {j for _, j in links}
    budgets = [not each.renewable for each in instance.resources]
    for project in instance.projects:
        if len(jobs := project.activities) > 2:
            for job, linked in ((jobs[0], with_predecessor), (jobs[-1], with_successor)):
                modes = instance.activities[job].modes
                if job not in linked and not any(
                    mode.duration or any(compress(mode.demands, budgets)) for mode in modes
                ):
                    yield job


def _activity(name: str, modes: list[Any], resources: list[str], release: int) -> dict[str, Any]:
    ways = [
        {
            "duration": mode.duration,
            "demands": {
                id_: each for id_, each in zip(resources, mode.demands, strict=True) if each
            },
        }
        for mode in modes
    ]
    numbered = [{"id": str(number)} | way for number, way in enumerate(ways, start=1)]
    activity = {"id": name} | (ways[0] if len(ways) == 1 else {"modes": numbered})
    return activity | {"release": release} if release else activity
