"""What the readers of MS Project XML and of XER share: dates, and calendars with a base."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import datetime
from typing import TypeVar

from app.formats.planner.calendars import FIRST_YEAR, LAST_YEAR, Calendar

Entry = TypeVar("Entry")

_MOST_BASES = 10


def as_moment(text: str) -> datetime | None:
    """A local date and time, cut to the minute since MPXJ ends a day at 23:59:59; or else None."""
    with suppress(ValueError):
        moment = datetime.fromisoformat(text)
        if moment.tzinfo is None and FIRST_YEAR <= moment.year <= LAST_YEAR:
            return moment.replace(second=0, microsecond=0)
    return None


def calendar_finder(
    entries: Mapping[str, Entry],
    base_key: Callable[[Entry], str],
    read: Callable[[Entry, Calendar | None], Calendar],
) -> Callable[[str], Calendar | None]:
    """A function that gives the calendar with a key, or None if the file lacks it.

    Each entry is read when it is first asked for, after its base. A loop of bases is cut off.
    """
    found: dict[str, Calendar] = {}

    def find(key: str, depth: int = 0) -> Calendar | None:
        if key not in found and key in entries and depth < _MOST_BASES:
            found[key] = read(entries[key], find(base_key(entries[key]), depth + 1))
        return found.get(key)

    return find
