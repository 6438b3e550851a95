"""A schedule as MS Project XML.

MS Project works out dates anew when it opens a file, and knows nothing of Leeway's levelling. So
each task gets a "start no earlier than" constraint at its levelled start. The order of the fields
is that of the format's schema, and matters.
"""

import json
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from app.formats.msproject.date_writing import FIRST_MOMENT, LAST_MOMENT, DateWriter, clock_time
from app.formats.msproject.draft import Document
from app.formats.msproject.links import TYPES
from app.formats.msproject.nodes import NAMESPACE, NOTE_MARK
from app.formats.msproject.tasks import Constraint
from app.formats.xml_text import fit_for_xml
from app.schemas.calendar import Calendar
from app.schemas.project import Precedence
from app.schemas.request import SolveRequest
from app.schemas.result import Result
from app.translation.plan import Plan
from solver.facade import NEVER

_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_FIXED_DURATION = _WORK_RESOURCE = 1


def write_msproject(request: SolveRequest, result: Result) -> bytes:
    root = Element("Project", xmlns=NAMESPACE)
    _fill(root, _Writer(request, result).project())
    indent(root)
    return (_DECLARATION + tostring(root, "unicode")).encode()


class _Writer:
    def __init__(self, request: SolveRequest, result: Result) -> None:
        self._request, self._result = request, result
        self._plan = Plan(request, request.weighting)
        from_today = Calendar.model_validate({"start": date.today().isoformat()})
        self._time = DateWriter(request.calendar or from_today)
        self._links: dict[str, list[Precedence]] = defaultdict(list)
        for link in request.precedences:
            self._links[link.successor].append(link)

    def project(self) -> Document:
        request, time, calendar = self._request, self._time, self._time.calendar
        activities, has_status = range(len(request.activities)), request.status_time is not None
        tasks = [self._summary(), *map(self._activity, activities)]
        tasks += map(self._milestone, range(len(request.milestones)))
        return {
            "SaveVersion": 14,
            "Title": request.name,
            "ScheduleFromStart": 1,
            "StartDate": time.start(0),
            "FinishDate": time.finish(self._result.makespan),
            "CalendarUID": 1,
            "DefaultStartTime": clock_time(time.hours[0][0]),
            "DefaultFinishTime": clock_time(time.hours[-1][1]),
            "MinutesPerDay": time.minutes_per_day,
            "MinutesPerWeek": time.minutes_per_day * len(set(calendar.workdays)),
            "DaysPerMonth": 20,
            "StatusDate": time.start(self._plan.timeline.status_time) if has_status else None,
            "NewTasksAreManual": 0,
            "Calendars": {"Calendar": time.as_calendar(self._result.makespan)},
            "Tasks": {"Task": tasks},
            "Resources": {"Resource": list(map(self._resource, range(len(request.resources))))},
            "Assignments": {"Assignment": list(self._assignments())},
        }

    def _task(self, uid: int, name: str | None, start: int, finish: int) -> Document:
        first, last = self._time.ends(start, finish)
        return {
            "UID": uid,
            "ID": uid,
            "Name": name,
            "Active": 1,
            "Manual": 0,
            "Type": _FIXED_DURATION,
            "IsNull": 0,
            "OutlineNumber": uid,
            "OutlineLevel": min(uid, 1),
            "Start": first,
            "Finish": last,
            "Duration": self._time.length(finish - start),
            "DurationFormat": self._time.format,
            "EffortDriven": 0,
            "Estimated": 0,
            "Milestone": int(start == finish),
            "Summary": int(uid == 0),
        }

    def _summary(self) -> Document:
        request, calendar = self._request, self._time.calendar
        note = _note(
            unit=calendar.unit,
            country=calendar.country,
            metadata=request.metadata,
            undated=None if request.calendar else True,
        )
        return self._task(0, request.name, 0, self._result.makespan) | {"Notes": note}

    def _activity(self, index: int) -> Document:
        asked, got = self._request.activities[index], self._result.activities[index]
        task = self._task(index + 1, asked.name or asked.id, got.start, got.finish)
        task |= self._progress(index, task)
        lengths = {"optimistic": asked.optimistic, "pessimistic": asked.pessimistic}
        carried: Document = {"id": asked.id, "metadata": asked.metadata}
        if index in self._plan.begun:
            lengths["planned"] = asked.duration
        else:
            is_fixed = asked.fixed_start is not None
            kind = Constraint.MUST_START_ON if is_fixed else Constraint.START_NO_EARLIER_THAN
            task |= {
                "ConstraintType": int(kind),
                "CalendarUID": -1,
                "ConstraintDate": task["Start"],
            }
            carried["levelled"] = task["Start"]
            if asked.release is not None:
                carried["release"] = self._time.start(self._plan.timeline.not_before(asked.release))
        size = self._time.minutes_per_period
        carried |= {f"{key}_minutes": n * size for key, n in lengths.items() if n is not None}

        # MS Project allows one link between two tasks.
        links, more = dict[str, Precedence](), []
        for link in self._links[asked.id]:
            if links.setdefault(link.predecessor, link) != link:
                more.append(
                    {"predecessor": link.predecessor, "type": link.type, "lag": link.lag * size}
                )
        task["Notes"] = _note(**carried, more_links=more or None)
        task["PredecessorLink"] = [
            self._link(self._plan.index[name], link.type, link.lag) for name, link in links.items()
        ]
        return task

    def _progress(self, index: int, task: Document) -> Document:
        done, rest = self._done_and_rest(index)
        is_finished = self._request.activities[index].actual_finish is not None
        return {
            "PercentComplete": 100 if is_finished else min(100 * done // max(done + rest, 1), 99),
            "ActualStart": task["Start"] if index in self._plan.begun else None,
            "ActualFinish": task["Finish"] if is_finished else None,
            "ActualDuration": self._time.length(done),
            "RemainingDuration": self._time.length(rest),
        }

    def _done_and_rest(self, index: int) -> tuple[int, int]:
        got = self._result.activities[index]
        is_finished = self._request.activities[index].actual_finish is not None
        reached = got.finish if is_finished else max(got.start, self._plan.timeline.status_time)
        return reached - got.start, got.finish - reached

    def _milestone(self, index: int) -> Document:
        asked, got = self._request.milestones[index], self._result.milestones[index]
        problem = self._plan.problem
        members = problem.milestones[index].activities
        if members is None:  # the activities that no other is sure to outlast
            before, after, offset = problem.links.T
            outlasted = before[offset + problem.durations[after] >= problem.durations[before]]
            members = tuple(sorted(set(range(problem.size)) - set(outlasted.tolist())))
        kind = "listed" if asked.activities else "whole project"
        carried = asked.model_dump(include={"id", "metadata", "weight"})
        uid = problem.size + index + 1
        return self._task(uid, asked.name or asked.id, got.completion, got.completion) | {
            "ActualDuration": self._time.length(0),
            "RemainingDuration": self._time.length(0),
            "ConstraintType": int(Constraint.AS_SOON_AS_POSSIBLE),
            "CalendarUID": -1,
            "Deadline": self._time.deadline(got.deadline),
            "Notes": _note(**carried, milestone=kind, position=index),
            "PredecessorLink": [self._link(member, "FS", 0) for member in dict.fromkeys(members)],
        }

    def _link(self, predecessor: int, kind: str, lag: int) -> Document:
        return {
            "PredecessorUID": predecessor + 1,
            "Type": TYPES.index(kind),
            "CrossProject": 0,
            "LinkLag": 10 * lag * self._time.minutes_per_period,
            "LagFormat": self._time.format,
        }

    def _resource(self, index: int) -> Document:
        asked = self._request.resources[index]
        periods = [
            {
                "AvailableFrom": self._time.start(begin) if begin else FIRST_MOMENT,
                "AvailableTo": self._time.finish(end) if end < NEVER else LAST_MOMENT,
                "AvailableUnits": self._plan.amount(units),
            }
            for begin, end, units in self._plan.capacities[index].spans()
        ]
        return {
            "UID": index + 1,
            "ID": index + 1,
            "Name": asked.name or asked.id,
            "Type": _WORK_RESOURCE,
            "IsNull": 0,
            "MaxUnits": asked.capacity,
            "Notes": _note(id=asked.id, metadata=asked.metadata),
            "AvailabilityPeriods": {"AvailabilityPeriod": periods} if asked.availability else None,
        }

    def _assignments(self) -> Iterator[Document]:
        resources = {each.id: uid for uid, each in enumerate(self._request.resources, start=1)}
        uid, length = 0, self._time.length
        for index, got in enumerate(self._result.activities):
            first, last = self._time.ends(got.start, got.finish)
            done, rest = self._done_and_rest(index)
            for name, units in self._request.activities[index].demands.items():
                uid += 1
                yield {
                    "UID": uid,
                    "TaskUID": index + 1,
                    "ResourceUID": resources[name],
                    "ActualWork": length(units * done),
                    "Finish": last,
                    "RemainingWork": length(units * rest),
                    "Start": first,
                    "Units": units,
                    "Work": length(units * (done + rest)),
                }


def _fill(element: Element, fields: Document) -> None:
    """A list repeats its element, and None leaves it out."""
    for name, value in fields.items():
        for each in value if isinstance(value, list) else [value]:
            if isinstance(each, dict):
                _fill(SubElement(element, name), each)
            elif each is not None:
                text = f"{each:.6f}".rstrip("0") if isinstance(each, float) else str(each)
                SubElement(element, name).text = fit_for_xml(text)


def _note(**carried: object) -> str:
    text = json.dumps({key: value for key, value in carried.items() if value is not None})
    escaped_mark = f"\\u{ord(NOTE_MARK[0]):04x}{NOTE_MARK[1:]}"  # in case a caller's text has it
    return NOTE_MARK + text.replace(NOTE_MARK, escaped_mark)
