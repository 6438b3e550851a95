"""The formats of the public benchmark sets: PSPLIB, Patterson and MPLIB.

The `psplib` package parses them, but trusts its input. The checks here catch what it would
misread, and name the line.
"""

import re
from collections.abc import Callable, Iterator
from itertools import dropwhile, takewhile
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import psplib

from app.faults import UnreadableError, quoted
from app.formats.imported import Imported
from app.limits import Limits
from app.scheduling.generated_milestones import generated_milestones
from app.validation.reading import read_request

_Line = tuple[int, list[str]]


def read_psplib(text: str, limits: Limits) -> Imported:
    instance = _parse(psplib.parse_psplib, text, "PSPLIB", _check_psplib)
    if not all(resource.renewable for resource in instance.resources):
        raise UnreadableError(
            "The file has non-renewable resources, which Leeway does not schedule."
        )
    return Imported(_project(instance))


def read_patterson(text: str, limits: Limits) -> Imported:
    instance = _parse(psplib.parse_patterson, text, "Patterson", _check_numbers)
    expected = 2 + instance.num_resources
    expected += sum(2 + instance.num_resources + len(a.successors) for a in instance.activities)
    numbers = [number for number, words in _lines(text) for _ in words]
    if len(numbers) > expected:
        raise UnreadableError(
            f"Line {numbers[expected]}: the file goes on after the {instance.num_activities} "
            "activities that its first line announces."
        )
    return Imported(_project(instance))


def read_mplib(text: str, limits: Limits) -> Imported:
    instance = _parse(psplib.parse_mplib, text, "MPLIB", _check_mplib)
    lines, expected = _lines(text), 3 + 2 * instance.num_projects + instance.num_activities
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
    parser: Callable[[Path], Any], text: str, name: str, check: Callable[[list[_Line]], None]
) -> Any:
    lines = _lines(text)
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


def _lines(text: str) -> list[_Line]:
    numbered = enumerate(text.removesuffix("\x1a").splitlines(), start=1)
    return [(number, line.split()) for number, line in numbered if line.strip()]


def _check_numbers(lines: list[_Line]) -> None:
    for number, words in lines:
        for word in words:
            if not re.fullmatch(r"[0-9]{1,18}(:[0-9]+)?", word):
                raise UnreadableError(f"Line {number}: {quoted(word)} is not a whole number.")


def _check_mplib(lines: list[_Line]) -> None:
    """The package makes room for a project's activities before it reads them."""
    _check_numbers(lines)
    for number, words in lines[3:]:
        if len(words) == 2 and words[0].isdigit() and int(words[0]) > len(lines):
            raise UnreadableError(f"Line {number} announces more activities than the file has.")


def _check_psplib(lines: list[_Line]) -> None:
    links, requests = _table(lines, "PRECEDENCE", 1), _table(lines, "REQUESTS/DURATIONS:", 2)
    capacities = _table(lines, "RESOURCEAVAILABILITIES:", 1)
    _check_numbers(links + requests + capacities)
    for job, (number, words) in enumerate(links, start=1):
        if words[1:2] != ["1"]:
            raise UnreadableError(f"Line {number}: Leeway reads only jobs that have one mode.")
        if len(words) < 3 or int(words[0]) != job or len(words) != 3 + int(words[2]):
            raise UnreadableError(
                f"Line {number}: expected job {job}, its modes, its number of successors, and "
                "that many successors."
            )
    for job, (number, words) in enumerate(requests, start=1):
        if int(words[0]) != job or job > len(links) or len(words) != 3 + len(capacities[0][1]):
            raise UnreadableError(
                f"Line {number}: expected job {job} of {len(links)}, its mode, its duration, and "
                "one demand per resource."
            )


def _table(lines: list[_Line], title: str, headings: int) -> list[_Line]:
    """The rows between a title's headings and the next line of stars."""
    from_title = list(dropwhile(lambda line: line[1][0] != title, lines))
    rows = list(takewhile(lambda line: line[1][0][0] != "*", from_title[1 + headings :]))
    if not rows:
        raise UnreadableError(f"This is not a valid PSPLIB file: it has no table under {title}")
    return rows


def _project(instance: Any) -> dict[str, Any]:
    """Ids are the file's own job numbers. Each project's empty first and last job are left out."""
    names = {i: each.name or str(i + 1) for i, each in enumerate(instance.activities)}
    links = [(i, j) for i, each in enumerate(instance.activities) for j in each.successors]
    dummies = set(_dummies(instance, links))
    return {
        "resources": [
            {"id": f"R{number}", "capacity": resource.capacity}
            for number, resource in enumerate(instance.resources, start=1)
        ],
        "activities": [
            _activity(names[i], instance.activities[i].modes[0], project.release_date)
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


def _dummies(instance: Any, links: list[tuple[int, int]]) -> Iterator[int]:
    with_successor, with_predecessor = {i for i, _ in links}, {j for _, j in links}
    for project in instance.projects:
        if len(jobs := project.activities) > 2:
            for job, linked in ((jobs[0], with_predecessor), (jobs[-1], with_successor)):
                if instance.activities[job].modes[0].duration == 0 and job not in linked:
                    yield job


def _activity(name: str, mode: Any, release: int) -> dict[str, Any]:
    demands = {f"R{number}": each for number, each in enumerate(mode.demands, start=1) if each}
    activity = {"id": name, "duration": mode.duration, "demands": demands}
    return activity | {"release": release} if release else activity
