"""Two solved plans in the same terms: the newer one's ids, and the finer of their units."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import cached_property, partial
from itertools import count, filterfalse
from typing import Any, get_args

from app.calendars.clock import latest
from app.calendars.timeline import Timeline
from app.calendars.working_calendar import WorkingCalendar, periods_in_a_day
from app.calendars.working_days import WorkingDays, calendars_of
from app.comparison.matching import Matches, match_plans
from app.faults import Location
from app.schemas.calendar import Unit
from app.schemas.fields import Time, read_date
from app.schemas.kinds import ENDS, Document, LengthOfTime, Moment, Reference, edit, located
from app.schemas.project import LISTS_WITH_IDS, Activity, Precedence
from app.schemas.request import SolveRequest
from app.schemas.result import Result
from app.translation.capacity import all_work_at_once
from app.translation.picks import Pick, with_picks
from app.translation.plan import Plan


class Version:
    """One of the two plans."""

    def __init__(self, request: SolveRequest, result: Result, ids: dict[str, Matches]) -> None:
        """`ids` has, for each list, the ids that this plan's items have in the comparison."""
        self.request, self.result = request, result
        """As they were stored, with their own ids."""
        self._ids = ids
        self.original_ids = {field: {b: a for a, b in own.items()} for field, own in ids.items()}
        self.in_own_unit = request
        if any(ids.values()):
            document = _document(request)
            edit(document, SolveRequest, (Reference,), lambda x, item: self.id_of(x.to, item))
            self.in_own_unit = SolveRequest.model_validate(document)
        self.project = self.in_own_unit
        """In the unit of the comparison."""
        pairs = zip(self.project.activities, result.activities, strict=True)
        self.scheduled = {asked.id: got for asked, got in pairs}
        self.picks = {
            name: Pick(each.mode, self._team(each.assigned), self._team(each.assigned_before))
            for name, each in self.scheduled.items()
        }

    def id_of(self, field: str, item: str) -> str:
        return self._ids.get(field, {}).get(item, item)

    def original_id(self, field: str, item: str) -> str:
        return self.original_ids.get(field, {}).get(item, item)

    @cached_property
    def items(self) -> dict[str, dict[str, Any]]:
        """Each list's items by their ids."""
        return {x: {each.id: each for each in getattr(self.project, x)} for x in LISTS_WITH_IDS}

    @cached_property
    def timeline(self) -> Timeline:
        """Of the project's own calendar alone, so that its times are period numbers."""
        return Timeline(self.project)

    @cached_property
    def days(self) -> dict[str | None, WorkingDays]:
        found = calendars_of(self.project)
        plain = {each: replace(each, first_year=1) for each in set(found.values())}
        return {name: plain[each] for name, each in found.items()}

    @cached_property
    def plan(self) -> Plan:
        """With its schedule's modes and people. Its axis has the time that any of that works."""
        plan = Plan(with_picks(self.project, self.picks), "given")
        if plan.timeline.merged is None:
            return plan
        end = read_date(latest(each.finish_at for each in self.result.activities))
        return plan.laid_out_beyond(plan.timeline.deadline(end)) or plan

    def rest_of(self, name: str) -> int | None:
        """The work that a begun activity has left, whether that is given or follows."""
        begun = self.plan.begun.get(self.plan.index[name])
        return begun.rest if begun else None

    @cached_property
    def periods(self) -> tuple[WorkingDays, str] | None:
        """What gives period numbers their meaning: the working days, and when period 0 begins."""
        return (self.days[None], self.timeline.shown(0)) if self.days else None

    @property
    def unlimited(self) -> set[str]:
        assumed = [x for x in self.project.resources if x.assumed_capacity == x.capacity]
        totals = all_work_at_once(self.project) if assumed else {}
        return {x.id for x in assumed if x.capacity >= totals[x.id] and not x.availability}

    def date_of(self, time: Time, at: Location) -> Time:
        """Turn a period number into a date, if there is a calendar. `at` ends with its field."""
        return _as_date(self.timeline.calendar, time, at)

    def with_dates(self, project: SolveRequest) -> SolveRequest:
        """Replace period numbers by dates, which keep their meaning under another calendar."""
        return SolveRequest.model_validate(_with_times(project, self.date_of))

    def _team(self, team: dict[str, list[str]] | None) -> dict[str, list[str]] | None:
        return team and {x: [self.id_of("resources", y) for y in ids] for x, ids in team.items()}


class Versions:
    """The older plan and the newer one. The same item has the same id in both."""

    def __init__(self, old: tuple[SolveRequest, Result], new: tuple[SolveRequest, Result]) -> None:
        self.matches = match_plans(old[0], new[0])
        ids = {x: _ids_beside(old[0], new[0], x, own) for x, own in self.matches.items()}
        self.old, self.new = Version(*old, ids), Version(*new, {})
        self.calendar = new[0].calendar or old[0].calendar
        """The shifts count its periods."""
        if self.calendar is None:
            return
        both = (self.old, self.new)
        for each in both:
            if each.project.calendar is None:
                each.in_own_unit = each.project.model_copy(update={"calendar": self.calendar})
        units = [each.in_own_unit.calendar.unit for each in both if each.in_own_unit.calendar]
        for each in both:
            each.project = _in_unit(each.in_own_unit, max(units, key=get_args(Unit).index))

    @cached_property
    def added(self) -> set[str]:
        return self.new.scheduled.keys() - self.old.scheduled.keys()

    @cached_property
    def removed(self) -> set[str]:
        return self.old.scheduled.keys() - self.new.scheduled.keys()

    @cached_property
    def unlimited(self) -> set[str]:
        """The resources that neither plan levels. Their capacities only follow from the work."""
        return self.old.unlimited & self.new.unlimited

    def item(self, field: str, name: str) -> Any:
        """An item as the newer plan has it or, if it was removed, as the older one had it."""
        return self.new.items[field].get(name) or self.old.items[field][name]

    def shown_id(self, field: str, name: str) -> str:
        return name if name in self.new.items[field] else self.old.original_id(field, name)


def is_end(at: Location) -> bool:
    return at[-1] in ENDS


def calendar_followed(activity: Activity, resources: dict[str, Any]) -> str | None:
    """The calendar whose days an activity's lengths count: its own, or its first resource's."""
    of_resources = (resources[x].calendar for x in activity.demands if activity.resource_calendars)
    return activity.calendar or next(filter(None, of_resources), None)


def _ids_beside(old: SolveRequest, new: SolveRequest, field: str, matches: Matches) -> Matches:
    """The ids that change. A removed item gets a free one if another item has its id now."""
    changed = {before: after for before, after in matches.items() if before != after}
    own, others = ({each.id for each in getattr(plan, field)} for plan in (old, new))
    free = filterfalse((own | others).__contains__, map("~{}".format, count()))
    return changed | dict(zip(sorted((own & others) - matches.keys()), free, strict=False))


def _in_unit(project: SolveRequest, unit: Unit) -> SolveRequest:
    """Count all lengths in a finer unit. A day is as long as in the calendar that it counts."""
    if project.calendar is None or project.calendar.unit == unit:
        return project
    document = _with_times(project, partial(_as_date, WorkingCalendar.of(project.calendar)))
    days, resources = calendars_of(project), {each.id: each for each in project.resources}
    factors = {
        name: periods_in_a_day(own, unit) if project.calendar.unit == "day" else 60
        for name, own in days.items()
    }

    def rescale(item: Document, model: Any, calendar: str | None) -> None:
        edit(item, model, (LengthOfTime,), lambda _, length: length * factors[calendar])

    lists = {field: document.pop(field, []) for field in ("activities", "precedences")}
    rescale(document, SolveRequest, None)
    for item, activity in zip(lists["activities"], project.activities, strict=True):
        rescale(item, Activity, calendar_followed(activity, resources))
    for item, link in zip(lists["precedences"], project.precedences, strict=True):
        rescale(item, Precedence, link.lag_calendar)
    document["calendar"]["unit"] = unit
    return SolveRequest.model_validate(document | lists)


def _document(project: SolveRequest) -> Document:
    unused = {"baseline", "baseline_milestones", "baseline_end", "scenarios"}
    return project.model_dump(mode="json", by_alias=True, exclude_unset=True, exclude=unused)


def _with_times(project: SolveRequest, change: Callable[[Time, Location], Time]) -> Document:
    document = _document(project)
    for at, _, time in located(project, Moment):
        if at[0] in document and isinstance(time := change(time, at), date):
            holder: Any = document
            for step in at[:-1]:
                holder = holder[step]
            holder[at[-1]] = time.isoformat()
    return document


def _as_date(calendar: WorkingCalendar | None, time: Time, at: Location) -> Time:
    if calendar is None or isinstance(time, date):
        return time
    written = calendar.finishes_at if is_end(at) else calendar.starts_at
    return read_date(written([time])[0])
