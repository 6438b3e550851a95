"""Time zones: their names, and which instant a time in a request stands for."""

from contextlib import suppress
from datetime import datetime, timedelta, timezone
from difflib import get_close_matches
from functools import cache
from importlib.resources import files
from typing import Annotated
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, StringConstraints

_MINUTE = timedelta(minutes=1)


@cache
def _names() -> dict[str, str]:
    """The IANA names in lower case, with their true spelling. A machine's own list has more."""
    names = files("tzdata").joinpath("zones").read_text().split()
    return {name.lower(): name for name in names}


def known_zone(name: str) -> str:
    """Return a zone's name in its true spelling, or raise `ValueError`."""
    names, asked = _names(), name.lower()
    if asked in names:
        return names[asked]
    cities = {each.rpartition("/")[2]: own for each, own in names.items() if "/" in each}
    close = get_close_matches(asked.rpartition("/")[2], cities, 1, 0.7)
    example = cities[close[0]] if close else "Europe/Warsaw"
    raise ValueError(f'must be the IANA name of a time zone, such as "{example}"')


TimeZone = Annotated[str, StringConstraints(max_length=100), AfterValidator(known_zone)]


def minutes_ahead(time: datetime) -> int:
    """A time's offset from UTC. Offsets of the distant past had seconds, which are dropped."""
    return (time.utcoffset() or timedelta()) // _MINUTE


def clock_change(time: datetime, zone: str) -> int:
    """The minutes by which the clocks skip a local time, or minus those by which they repeat it."""
    first, second = (time.replace(tzinfo=ZoneInfo(zone), fold=fold) for fold in (0, 1))
    return minutes_ahead(second) - minutes_ahead(first)


def in_zone(time: datetime, zone: str) -> datetime:
    """Return a time as the zone's clocks show it, with their offset.

    A time without an offset is read as RFC 5545 and `zoneinfo` read it. If the clocks show it
    twice, it is the first. If they skip it, it has the offset from before the change.

    The offset is a fixed one, since Python compares and subtracts two times of the same `ZoneInfo`
    by the wall clock.
    """
    if time.tzinfo is None:
        time = time.replace(tzinfo=_offset_of(time.replace(tzinfo=ZoneInfo(zone))))
    with suppress(OverflowError):  # on the first or the last day that Python has
        time = time.astimezone(_offset_of(time.astimezone(ZoneInfo(zone))))
    return time


def as_local(time: datetime, zone: str) -> datetime:
    """Return a time as people write it: without an offset, unless the clocks show it twice."""
    time = in_zone(time, zone)
    return time if clock_change(time, zone) else time.replace(tzinfo=None)


def _offset_of(time: datetime) -> timezone:
    return timezone(minutes_ahead(time) * _MINUTE)
