"""Joining the projects of several files, or of several tables, into one portfolio."""

from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import replace
from datetime import date, datetime, time
from functools import partial
from typing import NamedTuple

from app.calendars.working_days import WorkingDays
from app.faults import ParameterError, TooLargeError, listing, quoted, with_and
from app.formats import rebasing
from app.formats.imported import Agreement, Imported
from app.formats.notices import Notices
from app.formats.pooling import Pool
from app.formats.rebasing import TimeBase
from app.limits import Limits
from app.schemas.calendar import Calendar, Unit
from app.schemas.fields import read_date
from app.schemas.kinds import Document, Moment, add_prefix, edit
from app.schemas.portfolio import PLAN_LISTS, STAGES, packed, plan_of, unpacked
from app.schemas.request import SolveRequest
from app.schemas.zones import as_local
from app.validation.reading import read_company

_UNITS: tuple[Unit, ...] = ("day", "hour", "minute")
_LISTED = ("projects", *PLAN_LISTS, "baseline", "baseline_milestones")
_SETTLED = (
    *("name", "metadata", "calendar", "options"),
    *("status_time", "out_of_sequence", "baseline_end"),
)


class _Part(NamedTuple):
    name: str
    imported: Imported
    request: SolveRequest
    document: Document
    """A copy of the project to change, with its lists in the order of the request's."""

    @property
    def is_company(self) -> bool:
        return not self.request.activities

    @property
    def calendar(self) -> Calendar | None:
        """Its calendar, if that says when people work, and not only when period 0 is."""
        own = self.request.calendar
        return own if own and own.model_fields_set - {"start", "unit", "time_zone"} else None


def has_work(project: object) -> bool:
    """Whether a file is a plan. One without work says what the company has."""
    is_company = isinstance(project, dict) and project.keys() & {"resources", "calendar"}
    return not (isinstance(project, dict) and is_company) or bool(
        project.get("activities") or project.get("projects")
    )


def refuse_too_many(count: int, limits: Limits) -> None:
    if count > limits.max_projects:
        raise TooLargeError(f"There are {count:,} plans, above {limits.name('max_projects')}.")


def join(plans: Mapping[str, Imported], limits: Limits) -> Imported:
    """Make one portfolio, which has yet to be checked, of projects by their names.

    One that is a portfolio itself brings its own plans. One without work says what the company
    has, and holds wherever others disagree with it.
    """
    parts = [_part(name, each, limits) for name, each in plans.items()]
    parts.sort(key=lambda each: not each.is_company)
    joined = Imported({})
    base = _common_base(parts, joined)
    pool = Pool(base.days, joined.notices)
    for part in parts:
        _rebase(part, base, joined.notices)
        ids = pool.add(part.name, part.document, is_company=part.is_company)
        for name, peak in part.imported.peaks.items():
            joined.peaks[ids[name]] = max(peak, joined.peaks.get(ids[name], 0))
        _add_plan(part, joined)
    pool.tell_doubts()
    _settle_progress(parts, base, joined)
    _settle_baseline_end(parts, base, joined)
    _settle_options(parts, joined)
    shared = {"resources": pool.resources, "calendars": pool.calendars}
    shared_lists = {field: list(items.values()) for field, items in shared.items() if items}
    joined.project = packed(shared_lists | joined.project)

    joined.status_date = max(filter(None, (x.status_date for x in plans.values())), default=None)
    if agreements := [each.agreement for each in plans.values() if each.agreement]:
        joined.agreement = Agreement(
            compared=sum(each.compared for each in agreements),
            matching=sum(each.matching for each in agreements),
        )
    return joined


def _part(name: str, imported: Imported, limits: Limits) -> _Part:
    if not has_work(imported.project):
        imported.request = read_company(imported.project, limits)
    request, document = imported.checked(limits), unpacked(deepcopy(imported.project))
    if zone := request.time_zone:  # Local times sort as text, also among those of other files.
        edit(document, SolveRequest, (Moment,), lambda _, time: _as_local(time, zone))
    return _Part(name, imported, request, document)


def _as_local(written: str | int, zone: str) -> str | int:
    time = read_date(written) if isinstance(written, str) else None
    if isinstance(time, datetime) and time.tzinfo:
        return as_local(time, zone).isoformat()
    return written


def _common_zone(parts: Sequence[_Part]) -> Document:
    """The calendar's field for the time zone. Plans that name none are taken to be in it."""
    zones = {each.request.time_zone: each.name for each in parts if each.request.time_zone}
    if len(zones) > 1:
        named = with_and([f"{quoted(name)} is in {zone}" for zone, name in zones.items()][:5])
        detail = f'A portfolio has one time zone, but {named}. Give "time_zone" to choose one.'
        raise ParameterError("time_zone", detail, map(str, zones))
    return {"time_zone": next(iter(zones))} if zones else {}


def _common_base(parts: Sequence[_Part], joined: Imported) -> TimeBase:
    """Give the portfolio the first calendar, the earliest start and the finest unit."""
    dated = [(each, each.request.calendar) for each in parts if each.request.calendar]
    units = {_unit(each) for each in parts}
    unit = max(units, key=_UNITS.index)
    days = rebasing.USUAL_DAYS
    if not dated:
        joined.unit = unit
        if len(units) > 1:
            sentence = (
                f"The plans differ in their units, so a period is one {unit}, at 8 hours a day."
            )
            joined.notices.add("finer_unit", sentence)
        return TimeBase(None, unit, days)

    stated = [own.start for each, own in dated if not each.imported.starts_today]
    start = min(stated or [dated[0][1].start], key=_moment)
    first = next((each for each in parts if each.calendar), dated[0][0])
    calendar = first.document["calendar"] | {"start": start.isoformat()} | _common_zone(parts)
    joined.project["calendar"] = calendar
    days = WorkingDays.of(Calendar.model_validate(calendar | {"unit": unit}))
    if unit == "hour" and len({edge % 60 for edge in _edges(parts, days)}) > 1:
        unit = "minute"
    if unit != "day":
        calendar["unit"] = unit
    if units != {unit}:
        sentence = f"The plans differ in their units or hours, so a period is one {unit}."
        joined.notices.add("finer_unit", sentence)
    if undated := [x.name for x in parts if not (x.request.calendar or x.is_company)]:
        sentence = f"These plans have no dates, so they count working days from {start.isoformat()}"
        joined.notices.add("no_dates", f"{sentence}: {listing(undated, 10)}.")
    return TimeBase(start, unit, days)


def _unit(part: _Part) -> Unit:
    return part.request.calendar.unit if part.request.calendar else part.imported.unit


def _edges(parts: Sequence[_Part], common: WorkingDays) -> Iterator[int]:
    """The minutes at which any calendar's shifts begin or end."""
    for part in parts:
        own = WorkingDays.of(part.calendar) if part.calendar else common
        for days in (own, *map(own.changed_by, part.request.calendars)):
            yield from (edge for hours in days.all_hours for shift in hours for edge in shift)


def _rebase(part: _Part, common: TimeBase, notices: Notices) -> None:
    document, request, calendar = part.document, part.request, part.request.calendar
    days = WorkingDays.of(part.calendar) if part.calendar else common.days
    days = replace(days, first_year=common.days.first_year, clock=common.days.clock)
    own = TimeBase(start := calendar.start if calendar else None, _unit(part), days)
    if own.start and common.start and part.imported.starts_today:
        own = replace(own, start=max(own.start, common.start, key=_moment))
        if own.start != start:
            part.imported.notices.drop("no_start_given")
    if own != common:
        rebasing.date_the_periods(document, request, own)
    if own.unit != common.unit:
        rebasing.recount_periods(document, request, own, common)
    if days != common.days:
        rebasing.keep_own_calendar(document, request, f"{part.name} calendar")
        sentence = (
            "has other working time than the portfolio, and keeps it as a calendar of its own"
        )
        notices.add("calendars_differ", f"{quoted(part.name)} {sentence}.")
    if own.start and common.start and _moment(own.start) > _moment(common.start):
        rebasing.hold_back(document, request, own.start)
        sentence = (
            f"starts later than the portfolio, so its work waits until {own.start.isoformat()}"
        )
        if not part.is_company:
            notices.add("starts_differ", f"{quoted(part.name)} {sentence}.")


def _add_plan(part: _Part, joined: Imported) -> None:
    document, prefix = part.document, ""
    labels = {x: document[x] for x in ("name", "metadata") if document.get(x) is not None}
    if plans := [str(each["id"]) for each in document.get("projects", ())]:
        for stage in (each for field in STAGES for each in document.get(field, ())):
            if stage.get("activities") is None and not plan_of(stage["id"], plans):
                stage["activities"] = [each.id for each in part.request.activities]
    elif part.is_company:
        joined.project = labels | joined.project
    else:
        add_prefix(document, SolveRequest, PLAN_LISTS, prefix := f"{part.name}/")
        document["projects"] = [{"id": part.name} | labels]
    for field in filter(document.get, _LISTED):
        joined.project.setdefault(field, []).extend(document[field])
    if rest := [x for x in document if document[x] and x not in (*_LISTED, *_SETTLED)]:
        sentence = f"These fields of {quoted(part.name)} hold only for it alone, and were left out"
        joined.notices.add("fields_left_out", f"{sentence}: {listing(rest)}.")
    joined.warnings += [x for x in part.imported.warnings if x not in joined.warnings]
    joined.notices.take(part.imported.notices, prefix)


def _settle_progress(parts: Sequence[_Part], base: TimeBase, joined: Imported) -> None:
    times = {each.name: each.document.get("status_time") for each in parts if not each.is_company}
    given = [own for each in parts if (own := each.document.get("status_time")) is not None]
    if given:
        moment = partial(base.sorting_key, is_end=False)
        latest = joined.project["status_time"] = max(given, key=moment)
        if behind := [
            x for x, own in times.items() if own is None or moment(own) != moment(latest)
        ]:
            sentence = (
                f"The latest status time, {latest}, holds for all plans. These report no progress "
                "up to then, so their open work moves there"
            )
            joined.notices.add("status_differs", f"{sentence}: {listing(behind, 10)}.")
    rules = {
        each.request.out_of_sequence
        for each in parts
        if any(activity.actual_start is not None for activity in each.request.activities)
    }
    if "retain" in (rules or {each.request.out_of_sequence for each in parts}):
        joined.project["out_of_sequence"] = "retain"
    if len(rules) > 1:
        sentence = (
            "The plans differ on work that began out of sequence. In all of them, its remaining "
            "work now waits for its links."
        )
        joined.notices.add("settings_differ", sentence)


def _settle_baseline_end(parts: Sequence[_Part], base: TimeBase, joined: Imported) -> None:
    ends = [own for each in parts if (own := each.document.get("baseline_end")) is not None]
    if ends:
        joined.project["baseline_end"] = max(ends, key=partial(base.sorting_key, is_end=True))


def _settle_options(parts: Sequence[_Part], joined: Imported) -> None:
    for part in parts:
        for name, value in part.document.get("options", {}).items():
            if joined.project.setdefault("options", {}).setdefault(name, value) != value:
                sentence = f"The files differ on the option {quoted(name)}, and the first was used."
                joined.notices.add("settings_differ", sentence)


def _moment(when: date) -> datetime:
    return (
        when.replace(tzinfo=None) if isinstance(when, datetime) else datetime.combine(when, time())
    )
