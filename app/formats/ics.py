"""Writing agendas as iCalendar (RFC 5545), with events that a revision updates."""

import json
import re
from collections.abc import Collection, Iterator
from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple
from uuid import UUID, uuid5

from icalendar import Calendar, Event, vText

from app.faults import ParameterError, TooLargeError
from app.results.agenda import Agenda
from app.schemas.agenda import AgendaItem, AgendaQuery
from app.schemas.fields import read_date
from solver.facade import NEVER

MEDIA_TYPE = "text/calendar"
MOST_EVENTS = 10_000

_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\x7f]")


class Edition(NamedTuple):
    """A solve's place in its chain of revisions."""

    root_id: str
    """The id of the chain's first solve."""
    revision: int
    made_at: datetime

    def check_that_it_follows(self, other: "Edition") -> None:
        """Calendar programs ignore an event unless it is newer than the one that they have."""
        if self.root_id != other.root_id or self <= other:
            detail = '"replaces" must be the id of an earlier solve in the same chain of revisions.'
            raise ParameterError("replaces", detail)


class _Entry(NamedTuple):
    item: AgendaItem
    who: str


_Key = tuple[str, str, int]
"""What an event keeps over revisions: its activity, its resource, and its number among theirs."""


class _Text(vText):
    """Keeps a backslash before an N, which the library would turn into a line break."""

    def to_ical(self) -> bytes:
        pieces = _FORBIDDEN.sub(" ", self).split("\\N")
        return b"\\\\N".join(vText(each).to_ical() for each in pieces)


def icalendar_file(
    query: AgendaQuery, agenda: Agenda, edition: Edition, replaced: Agenda | None = None
) -> bytes:
    """Write an agenda's events, and cancel those that only the `replaced` agenda has."""
    if agenda.plan.timeline.calendar is None:
        detail = "The solve has no calendar, so its agenda has no dates for iCalendar."
        raise ParameterError("format", detail)
    before: dict[_Key, _Entry] = {}
    if replaced and replaced.plan.timeline.calendar:
        asked = query.resource or replaced.resources([])
        before = _entries(replaced, asked, replaced.window(query))
    removed = set(replaced.plan.resource_index if replaced else ()) - set(
        agenda.plan.resource_index
    )
    agenda.resources(set(query.resource) - removed)
    resources, window = query.resource or agenda.resources([]), agenda.window(query)
    entries = _entries(agenda, resources, window)
    if (missing := before.keys() - entries.keys()) and window != (0, NEVER):
        elsewhere = _entries(agenda, resources, (0, NEVER), {key[0] for key in missing})
        entries |= {key: each for key, each in elsewhere.items() if key in missing}

    people = {each.who for each in (before | entries).values()}
    is_personal = len(set(query.resource)) == 1
    title = ": ".join(filter(None, [agenda.name, *(people if is_personal else ())])) or "Agenda"
    calendar = Calendar(version="2.0", prodid="-//Leeway//Agenda//EN")
    for field in ("name", "x-wr-calname"):
        calendar.add(field, _Text(title))
    for key, entry in (before | entries).items():
        event = _event(key, entry, edition, is_personal=is_personal)
        event.add("status", "CONFIRMED" if key in entries else "CANCELLED")
        calendar.add_component(event)
    content: bytes = calendar.to_ical()
    return content


def _entries(
    agenda: Agenda,
    resources: Collection[str],
    window: tuple[int, int],
    among: Collection[str] | None = None,
) -> dict[_Key, _Entry]:
    runs = agenda.runs(resources, window, split=True, among=among, most=MOST_EVENTS)
    people = agenda.plan.project.resources
    return {
        (item.activity, item.resource, run.number): _Entry(
            item, people[run.resource].name or item.resource
        )
        for run, item in zip(runs, agenda.items(runs), strict=True)
    }


def _event(key: _Key, entry: _Entry, edition: Edition, *, is_personal: bool) -> Event:
    (item, who), event = entry, Event()
    what, (start, end) = item.name or item.activity, _ends(item)
    event.add("uid", str(uuid5(UUID(edition.root_id), json.dumps(key))))
    event.add("sequence", edition.revision)
    event.add("dtstamp", edition.made_at)
    event.add("last-modified", edition.made_at)
    event.add("dtstart", start)
    event.add("dtend", end)
    event.add("summary", _Text(what if is_personal else f"{what} ({who})"))
    event.add(
        "description",
        _Text(f"Activity: {item.activity}\nResource: {item.resource}\nUnits: {item.units}"),
    )
    return event


def _ends(item: AgendaItem) -> Iterator[date]:
    """Yield an event's start and end. That of an all-day event is the day after its last one.

    Times with an offset are given in UTC, where no hour exists twice.
    """
    try:
        for written, days in ((item.start_at, 0), (item.finish_at, 1)):
            if not isinstance(time := read_date(written), datetime):
                yield time + timedelta(days)
            else:
                yield time.astimezone(UTC) if time.tzinfo else time
    except (ValueError, OverflowError):
        raise TooLargeError(
            'iCalendar has no dates after the year 9999. Ask for the earlier work with "to".'
        ) from None
