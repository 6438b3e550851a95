"""The old schedule, as the baseline of a revision."""

from datetime import date, datetime

from app.calendars.clock import latest, on_the_wall
from app.calendars.working_days import day_of
from app.revisions.merging import Revised
from app.revisions.removing import id_of
from app.schemas.fields import read_date
from app.schemas.kinds import Document, Moment, edit
from app.schemas.portfolio import plan_of
from app.schemas.request import SolveRequest
from app.schemas.zones import in_zone, known_zone


def baseline_after(revised: Revised, result: Document | None) -> Document:
    """Return the request's fields that describe the baseline. None clears a field.

    A parent without a result passes its own baseline on. A revision that brings a `baseline` of
    its own inherits nothing.
    """
    project = revised.document
    calendar = project.get("calendar")
    if "baseline" in revised.changes:
        return {"baseline_milestones": None, "baseline_end": None}
    if result is None:
        starts, end = project.get("baseline", []), project.get("baseline_end")
        completions = project.get("baseline_milestones", [])
    else:
        starts = [_start(each, _goes_by_date(each, revised)) for each in result["activities"]]
        completions, end = _completions(revised, result)
        if calendar and "calendar" in revised.changes:
            times = {"baseline": starts, "baseline_milestones": completions, "baseline_end": end}
            edit(times, SolveRequest, (Moment,), lambda _, time: _on_its_clock(calendar, time))
            end = times["baseline_end"]

    def still_there(field: str, entries: list[Document], time: str) -> list[Document] | None:
        kept = {id_of(each) for each in project.get(field, ()) if not each.get("spanning")}
        kept -= set(getattr(revised.removal, field))
        kept = {each for each in kept if not plan_of(each, revised.removal.projects)}
        new_ids = revised.new_ids[field]
        entries = [each | {"id": new_ids.get(id_of(each), each["id"])} for each in entries]
        return [
            each for each in entries if id_of(each) in kept and _is_in(calendar, each[time])
        ] or None

    return {
        "baseline": still_there("activities", starts, "start"),
        "baseline_milestones": still_there("milestones", completions, "completion"),
        "baseline_end": end if end is not None and _is_in(calendar, end) else None,
    }


def _completions(revised: Revised, result: Document) -> tuple[list[Document], str | int]:
    """Return the milestones' completions and the end: as dates if the calendar changes."""
    activities, milestones = result["activities"], result["milestones"]
    if not (revised.changes.get("calendar") and "finish_at" in activities[0]):
        numbers = [{"id": each["id"], "completion": each["completion"]} for each in milestones]
        return numbers, result["makespan"]

    # An instant can be dated on the morning after its period, which a bare date would not show.
    early = {
        id_of(each)
        for each in revised.document.get("activities", ())
        if each.get("start_milestone")
    }
    mornings = {
        (each["finish"], each["finish_at"])
        for each in activities
        if each["id"] in early or each["finish"] == 0
    } - {
        (each["finish"], each["finish_at"]) for each in activities if each["start"] < each["finish"]
    }

    def exact_date(period: int, date: str) -> str:
        return f"{date}T00:00" if (period, date) in mornings and "T" not in date else date

    dates = [
        {"id": each["id"], "completion": exact_date(each["completion"], each["completion_at"])}
        for each in milestones
    ]
    return dates, exact_date(result["makespan"], latest(each["finish_at"] for each in activities))


def _goes_by_date(activity: Document, revised: Revised) -> bool:
    """Whether to give an activity's baseline start as a date rather than as a period number.

    Unlike period numbers, dates are exact, and keep their meaning when a calendar changes.

    But a bare date does not say whether an instant is in the morning or in the evening.
    """
    project = revised.document
    if project.get("calendar") is None or "start_at" not in activity:
        return False
    is_instant = activity["start"] == activity["finish"] and "T" not in activity["start_at"]
    return not is_instant or "calendar" in revised.changes or bool(project.get("calendars"))


def _start(activity: Document, by_date: bool) -> Document:
    suffix = "_at" if by_date else ""
    entry = {"id": activity["id"], "start": activity[f"start{suffix}"]}
    entry |= {field: activity[field] for field in ("mode", "assigned") if field in activity}
    return entry | ({"resume": activity[f"resume{suffix}"]} if "resume" in activity else {})


def _is_in(calendar: Document | None, start: str | int) -> bool:
    """Whether a start is within the calendar. One before its new beginning can't be kept."""
    if isinstance(start, int):
        return True
    if calendar is None or start[4] != "-":  # No request can hold a year beyond 9999.
        return False
    time, first = (_local(calendar, each) for each in (start, calendar["start"]))
    if isinstance(time, datetime) and isinstance(first, datetime):
        return time >= first
    return day_of(time) >= day_of(first)


def _local(calendar: Document, written: str) -> date:
    time, zone = read_date(written), calendar.get("time_zone")
    if not isinstance(time, datetime):
        return time
    return in_zone(time, known_zone(zone)) if zone else time.replace(tzinfo=None)


def _on_its_clock(calendar: Document, time: str | int) -> str | int:
    """Keep a result's time of day in another time zone, since the shifts keep theirs too."""
    if isinstance(time, int) or time[4] != "-" or _local(calendar, time).isoformat() == time:
        return time
    return on_the_wall(time)
