"""What MPXJ reads in an export, against the request and the result that it was written from."""

import json
from collections import Counter
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from typing import Any

from app.calendars.clock import on_the_wall
from app.calendars.working_days import WorkingDays, calendars_of, day_number
from app.results.times import as_scheduled
from app.schemas.calendar import DAY
from app.schemas.project import Activity, Resource
from app.schemas.request import SolveRequest
from app.schemas.result import Result, ScheduledActivity
from benchmarks.mpxj_scheduler import java, read_by_mpxj

Check = tuple[str, str, object, object]
"""The part, what of it is compared, the project's value, and MPXJ's."""

PARTS = ("tasks", "links", "calendars", "assignments", "progress")
_MINUTE = timedelta(minutes=1)


class Comparison:
    """For a project with a calendar. The file's items are taken in the order of their keys."""

    def __init__(self, request: SolveRequest, result: Result, data: bytes) -> None:
        assert request.calendar is not None
        self._request, self._result = as_scheduled(request, result), result
        self._file, self._is_p6 = read_by_mpxj(data), data.startswith(b"ERMHDR")
        self._days, self._by_day = calendars_of(request), request.calendar.unit == "day"
        usual = self._days[None].usual_hours
        day = sum(b - a for a, b in usual) if usual[-1][1] <= DAY else 8 * 60
        self._size = {"day": day, "hour": 60, "minute": 1}[request.calendar.unit]
        last = max(each.finish_at or "" for each in result.activities)[:10]
        self._first = date.fromisoformat(min(e.start_at or "" for e in result.activities)[:10])
        self._length = (date.fromisoformat(last) - self._first).days + 1
        self._with_own_time = {each.id for each in request.resources if each.calendar}
        self._compared: set[object] = set()
        self.stand_ins = Counter[str]()
        """The lengths and links that the tool can't hold, whose true values a note has."""

    def checks(self) -> Iterator[Check]:
        work = (e for e in self._file.getTasks() if not e.getSummary() and int(e.getUniqueID()))
        tasks = sorted(work, key=lambda each: int(each.getUniqueID()))
        found = {a.id: task for a, task in zip(self._request.activities, tasks, strict=False)}
        yield "tasks", "their number", len(self._request.activities), len(found)
        self._ids = {int(task.getUniqueID()): name for name, task in found.items()}
        working = [each for each in self._request.resources if each.renewable]
        listed = [each for each in self._file.getResources() if int(each.getUniqueID()) > 0]
        listed.sort(key=lambda each: int(each.getUniqueID()))
        self._resources = {int(b.getUniqueID()): a for a, b in zip(working, listed, strict=True)}
        self._links: dict[str, list[Any]] = {name: [] for name in found}
        for link in self._request.precedences:
            self._links[link.successor].append(link)

        yield from self._calendar("the project", None, self._file.getDefaultCalendar())
        for resource, theirs in zip(working, listed, strict=True):
            yield from self._calendar(
                resource.id, resource.calendar, theirs.getCalendar(), resource
            )
        for asked, got in zip(self._request.activities, self._result.activities, strict=True):
            task = found[asked.id]
            note = json.JSONDecoder().raw_decode(str(task.getNotes()).rpartition("Leeway: ")[2])[0]
            yield from self._task(asked, got, task, note)
            yield from self._links_into(asked, task, note)
            yield from self._progress(asked, got, task, note)
            yield from self._assignments(asked, task)

    def _task(
        self, asked: Activity, got: ScheduledActivity, task: Any, note: Any
    ) -> Iterator[Check]:
        name, theirs = " ".join((asked.name or asked.id).split()), str(task.getName()).split()
        yield "tasks", f"name of {asked.id}", name[:90], " ".join(theirs)[:90]
        yield "tasks", f"dates of {asked.id}", _local_ends(got), self._ends(task, got)
        groups, parent = 0, task.getParentTask()
        while parent is not None and parent.getParentTask() is not None:
            groups, parent = groups + 1, parent.getParentTask()
        yield "tasks", f"depth of {asked.id}", self._depth(asked.group), groups
        if asked.calendar or self._with_own_time.isdisjoint(asked.demands):
            yield from self._calendar(asked.id, asked.calendar, task.getEffectiveCalendar())
        if "written_minutes" in note and not asked.actual_start and not asked.spanning:
            self.stand_ins["tasks"] += 1
        elif asked.actual_start is None and not asked.spanning:
            length = self._minutes(task.getDuration())
            yield "tasks", f"duration of {asked.id}", asked.duration * self._size, length

    def _depth(self, group: str | None) -> int:
        parents = {each.id: each.parent for each in self._request.groups}
        depth = 0
        while group is not None:
            depth, group = depth + 1, parents[group]
        return depth

    def _links_into(self, asked: Activity, task: Any, note: Any) -> Iterator[Check]:
        carried = {each["predecessor"] for each in note.get("more_links", ())}
        self.stand_ins["links"] += len(note.get("more_links", ()))
        theirs = {
            (self._ids[int(e.getPredecessorTask().getUniqueID())], str(e.getType())): e.getLag()
            for e in task.getPredecessors()
        }
        for link in self._links[asked.id]:
            if link.predecessor not in carried:
                is_whole_day = self._by_day and link.lag_calendar == "elapsed" and not self._is_p6
                lag, found = link.lag * (DAY if is_whole_day else self._size), None
                if (key := (link.predecessor, link.type)) in theirs:
                    found = self._minutes(theirs[key])
                yield "links", f"{link.predecessor} to {asked.id}", lag, found
        if strays := {a for a, _ in theirs} - {e.predecessor for e in self._links[asked.id]}:
            yield "links", f"into {asked.id}", set(), strays

    def _progress(
        self, asked: Activity, got: ScheduledActivity, task: Any, note: Any
    ) -> Iterator[Check]:
        (start, finish), ends = _local_ends(got), self._ends(task, got, "Actual")
        ours = (
            None if asked.actual_start is None else start,
            None if asked.actual_finish is None else finish,
        )
        if any(ours) or any(ends):
            yield "progress", f"actual dates of {asked.id}", ours, ends
            is_done = (
                task.getPercentageComplete() is not None and task.getPercentageComplete() == 100
            )
            if asked.actual_finish is not None:
                yield "progress", f"completion of {asked.id}", True, is_done
        if asked.remaining is not None and ours[0] and not ours[1] and not asked.spanning:
            rest = asked.remaining * self._size
            if note.get("written_minutes", rest) != rest:
                self.stand_ins["progress"] += 1
            else:
                found = self._minutes(task.getRemainingDuration())
                yield "progress", f"rest of {asked.id}", rest, found

    def _assignments(self, asked: Activity, task: Any) -> Iterator[Check]:
        working, theirs = {each.id for each in self._resources.values()}, {}
        for each in task.getResourceAssignments():
            actuals = [
                str(own.getActualStart()) + str(own.getActualFinish()) for own in (task, each)
            ]
            if task.getActualStart() is not None:
                yield "progress", f"actual dates of an assignment of {asked.id}", *actuals  # type: ignore[misc]
            if each.getResource() is not None:
                units, name = float(each.getUnits()) / 100, each.getResource().getUniqueID()
                theirs[self._resources[int(name)].id] = round(units, 6)
                left = units * self._minutes(task.getRemainingDuration())
                is_right = abs(self._minutes(each.getRemainingWork()) - left) <= 1 + left / 1e5
                yield "assignments", f"work on {asked.id}", True, is_right
        ours = {name: round(n, 6) for name, n in asked.demands.items() if name in working}
        for name in ours | theirs:
            yield "assignments", f"{name} on {asked.id}", ours.get(name), theirs.get(name)

    def _calendar(
        self, owner: str, key: str | None, theirs: Any, resource: Resource | None = None
    ) -> Iterator[Check]:
        """Each day from the first work to the last. Days that leave only touches are skipped."""
        theirs = theirs or self._file.getDefaultCalendar()
        leave = resource.leave if resource else []
        if (pair := (key, int(theirs.getUniqueID()), repr(leave))) in self._compared:
            return
        self._compared.add(pair)
        days, differing = self._days[key], []
        if any(isinstance(time, int) for each in leave for time in (each.begin, each.end)):
            return
        edges = [(str(each.begin or "0")[:10], str(each.end or "9")[:10]) for each in leave]
        is_vague = days.has_night_shift or any(
            isinstance(time, datetime) for each in leave for time in (each.begin, each.end)
        )
        for day in (self._first + timedelta(n) for n in range(self._length)):
            near = {str(day), str(day - timedelta(1))}
            if is_vague and any(near.intersection(each) for each in edges):
                continue
            is_off = any(begin <= str(day) <= end for begin, end in edges)
            ours = set() if is_off else _working_minutes(days, day, by_day=self._by_day)
            found = _minutes_in(theirs.getHours(java("java.time.LocalDate").parse(str(day))))
            if (bool(ours) != bool(found)) if self._by_day else (ours != found):
                differing.append(str(day))
        yield "calendars", f"days of {owner}", [], differing[:3]

    def _ends(self, task: Any, got: ScheduledActivity, kind: str = "") -> tuple[str | None, ...]:
        """As a result writes them: by day, work that ends at midnight ends on the day before."""
        start, finish = (getattr(task, f"get{kind}{end}")() for end in ("Start", "Finish"))
        times = [each and datetime.fromisoformat(str(each)) for each in (start, finish)]
        if self._by_day and times[1] and times[1] != times[0]:
            times[1] -= _MINUTE
        return tuple(e.isoformat()[: len(got.start_at or "")] if e else None for e in times)

    def _minutes(self, duration: Any) -> int:
        if duration is None:
            return 0
        unit = java("org.mpxj.TimeUnit").MINUTES
        converted = duration.convertUnits(unit, self._file.getProjectProperties())
        return round(float(converted.getDuration()))


def _local_ends(activity: ScheduledActivity) -> tuple[str, str]:
    """The tools know no time zones."""
    return on_the_wall(activity.start_at or ""), on_the_wall(activity.finish_at or "")


def _working_minutes(days: WorkingDays, day: date, *, by_day: bool) -> set[int]:
    before, today = (
        days.all_hours[n] for n in days.stretches.on([day_number(day) - 1, day_number(day)])
    )
    morning = set() if by_day else {m - DAY for a, b in before for m in range(max(a, DAY), b)}
    return morning | {m for a, b in today for m in range(a, min(b, DAY))}


def _minutes_in(hours: Any) -> set[int]:
    edges = (
        [int(t.toSecondOfDay()) // 60 for t in (e.getStart(), e.getEnd())] for e in hours or ()
    )
    return {minute for begin, end in edges for minute in range(begin, end or DAY)}
