"""The old schedule, as the baseline of a revision."""

from app.revisions.merging import Revised
from app.revisions.removing import id_of
from app.schemas.kinds import Document


def baseline_after(revised: Revised, result: Document | None) -> list[Document]:
    """A parent without a result passes its own baseline on."""
    project = revised.document
    calendar = project.get("calendar")
    if result is None:
        starts = project.get("baseline", [])
    else:
        starts = [_start(each, _goes_by_date(each, revised)) for each in result["activities"]]
    kept = {id_of(each) for each in project["activities"] if not each.get("spanning")}
    kept -= set(revised.removal.activities)
    return [each for each in starts if id_of(each) in kept and _is_in(calendar, each["start"])]


def _goes_by_date(activity: Document, revised: Revised) -> bool:
    """Unlike period numbers, dates are exact, and keep their meaning when a calendar changes.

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
    """A start before a calendar's new beginning is none that the activity could keep."""
    if isinstance(start, int):
        return True
    if calendar is None:
        return False
    written = start.replace(" ", "T")
    return bool(written >= calendar["start"].replace(" ", "T")[: len(written)])  # ISO sorts by time
