"""A schedule as tables, which also hold its project, so that they can be read back."""

import json
from collections import defaultdict
from datetime import date
from typing import Any

from app.calendars.working_days import WorkingDays
from app.formats.table.cells import as_reference
from app.formats.table.grid import Cell
from app.schemas.calendar import WEEKDAYS, Calendar, written_shift
from app.schemas.fields import exact, plain, read_date
from app.schemas.project import Labelled, Precedence
from app.schemas.request import SolveRequest
from app.schemas.result import Result

Rows = list[list[Cell]]

_ALWAYS = (
    "id",
    "name",
    "start",
    "finish",
    "duration",
    "predecessors",
    "resources",
    "slack",
    "critical",
)
_IF_USED = (
    "release",
    "fixed_start",
    "actual_start",
    "actual_finish",
    "remaining",
    "optimistic",
    "pessimistic",
)
_ITEMS_PER_PART = 20


def task_rows(request: SolveRequest, result: Result) -> Rows:
    links, due_for = defaultdict(list), defaultdict(list)
    for link in request.precedences:
        links[link.successor].append(_link(link))
    for milestone in request.milestones:
        for name in dict.fromkeys(milestone.activities or ()):
            due_for[name].append(as_reference(milestone.id))

    records: list[dict[str, Cell]] = [
        {
            "id": asked.id,
            "name": asked.name,
            "start": _when(got.start_at, got.start),
            "finish": _when(got.finish_at, got.finish),
            "duration": asked.duration,
            "predecessors": ";".join(links[asked.id]) or None,
            "resources": ";".join(_demand(*pair) for pair in asked.demands.items()) or None,
            "slack": got.slack,
            "critical": "yes" if got.critical else "no",
            "due for": ";".join(due_for[asked.id]) or None,
            **{name.replace("_", " "): getattr(asked, name) for name in _IF_USED},
            "metadata": _metadata(asked),
        }
        for asked, got in zip(request.activities, result.activities, strict=True)
    ]
    return _rows(records, _ALWAYS)


def milestone_rows(request: SolveRequest, result: Result) -> Rows:
    records: list[dict[str, Cell]] = [
        {
            "id": asked.id,
            "name": asked.name,
            "deadline": asked.deadline,
            "weight": asked.weight,
            "completion": _when(got.completion_at, got.completion),
            "reserve": got.reserve,
            "weight in F": got.weight,
            "adds to F": got.contribution,
            "chance on time": got.risk.on_time if got.risk else None,
            "metadata": _metadata(asked),
        }
        for asked, got in zip(request.milestones, result.milestones, strict=True)
    ]
    return _rows(records, ("id", "name", "deadline", "weight"))


def resource_rows(request: SolveRequest) -> Rows:
    records: list[dict[str, Cell]] = []
    for each in request.resources:
        own: dict[str, Cell] = {"id": each.id, "name": each.name, "capacity": each.capacity}
        records.append(own | {"from": None, "to": None, "metadata": _metadata(each)})
        records += [
            own
            | {
                "capacity": window.capacity,
                "from": window.begin or (None if window.end else 0),
                "to": window.end,
            }
            for window in each.availability
        ]
    return _rows(records, ("id", "name", "capacity"))


def setting_rows(request: SolveRequest) -> Rows:
    rows: Rows = [["setting", "value"], ["name", request.name], ["metadata", _metadata(request)]]
    if calendar := request.calendar:
        written = _calendar(calendar)
        rows += [["start", calendar.start], ["unit", calendar.unit], ["country", calendar.country]]
        rows += [[name, "; ".join(written[name])] for name in ("workdays", "hours")]
        rows += [["holidays", day] for day in calendar.holidays]
    rows.append(["status time", request.status_time])
    return [row for row in rows if row[1] is not None]


def project_data(request: SolveRequest, at_most: int) -> list[dict[str, Any]]:
    """The project without its tasks, in parts that each fit a cell and stand alone."""
    rest = request.model_dump(
        include={"name", "metadata", "status_time", "resources", "milestones"},
        exclude={"milestones": {"__all__": {"activities"}}},
        exclude_defaults=True,
        by_alias=True,
    )
    items = [(field, item) for field in ("resources", "milestones") for item in rest.pop(field, [])]
    parts: list[dict[str, Any]] = [
        rest | ({"calendar": _calendar(request.calendar)} if request.calendar else {})
    ]
    parts += [{} for _ in range(min(len(items) // _ITEMS_PER_PART, at_most - 1))]
    for number, (field, item) in enumerate(items):
        parts[number * len(parts) // len(items)].setdefault(field, []).append(item)
    return parts


def _calendar(calendar: Calendar) -> dict[str, Any]:
    return {
        "start": calendar.start.isoformat(),
        "unit": calendar.unit,
        "workdays": [WEEKDAYS[day - 1][:3] for day in calendar.workdays],
        "hours": list(map(written_shift, WorkingDays.of(calendar).usual_hours)),
        "holidays": [day.isoformat() for day in calendar.holidays],
        "country": calendar.country,
    }


def _rows(records: list[dict[str, Cell]], always: tuple[str, ...]) -> Rows:
    names = records[0] if records else always
    used = [
        name
        for name in names
        if name in always or any(each.get(name) is not None for each in records)
    ]
    return [list(used), *([each.get(name) for name in used] for each in records)]


def _when(written: str | None, period: int) -> int | date | str:
    if written is None:
        return period
    return read_date(written) if written[4] == "-" else written  # no date type goes past 9999


def _link(link: Precedence) -> str:
    if link.type == "FS" and not link.lag:
        return as_reference(link.predecessor)
    return f"{as_reference(link.predecessor)} {link.type}" + f"{link.lag:+}" * bool(link.lag)


def _demand(name: str, amount: float) -> str:
    return (
        as_reference(name) + f"[{plain(exact(amount)):.6f}".rstrip("0").rstrip(".") + "]"
        if amount != 1
        else as_reference(name)
    )


def _metadata(item: Labelled) -> str | None:
    return None if item.metadata is None else json.dumps(item.metadata)
