"""Where time passes between two periods of the solver's axis: lunch, a night or a weekend."""

from datetime import datetime

import numpy as np

from app.calendars.timeline import Timeline
from app.faults import TooLargeError
from solver.facade import Ints, ints

MOST_BREAKS = 200_000

_SECONDS = {"day": 86_400, "hour": 3600, "minute": 60}


def breaks_within(timeline: Timeline, begin: Ints, end: Ints, until: int) -> Ints:
    """List the periods inside some stretches that follow a break, up to the first after `until`.

    A stretch has a break if it lasts longer than its periods do. It is halved until the break is
    found, so the periods between breaks are never looked at.
    """
    if (axis := timeline.axis) is None or not len(begin):
        return ints([])
    length, found = _SECONDS[axis.unit], [ints([])]
    last_day = length * (axis.unit == "day")
    begin, end = _union(begin, end)
    opens, closes = _seconds(axis.starts_at(begin)), _seconds(axis.finishes_at(end)) + last_day
    while True:
        is_open = (closes - opens > length * (end - begin)) & (end - begin > 1)
        later = np.flatnonzero(is_open & (begin >= until))
        is_open[later[begin[later] > begin[later].min(initial=end.max())]] = False
        if not is_open.any():
            return np.sort(np.concatenate(found))
        if is_open.sum() + sum(map(len, found)) > MOST_BREAKS:
            raise TooLargeError(
                f"The work goes on over more than {MOST_BREAKS:,} nights and other breaks, which "
                'is the limit. Ask for its earlier part with "to".'
            )
        begin, end, opens, closes = (each[is_open] for each in (begin, end, opens, closes))
        middle = (begin + end) // 2
        stops = _seconds(axis.finishes_at(middle)) + last_day
        resumes = _seconds(axis.starts_at(middle))
        found.append(middle[stops < resumes])
        begin, end = np.append(begin, middle), np.append(middle, end)
        opens, closes = np.append(opens, resumes), np.append(stops, closes)


def _union(begin: Ints, end: Ints) -> tuple[Ints, Ints]:
    begin, end = np.sort(begin), np.sort(end)
    is_apart = begin[1:] > end[:-1]
    return begin[np.append(True, is_apart)], end[np.append(is_apart, True)]


def _seconds(written: list[str]) -> Ints:
    """Convert a timeline's dates, whose years may have five digits, to seconds of real time."""
    if "T" not in written[0]:
        return ints(np.array(written, dtype="datetime64[s]"))
    ends = [each.index("T") + len("T08:00:00") for each in written]
    offsets = [each[end:] for each, end in zip(written, ends, strict=True)]
    ahead = {x: datetime.strptime(x or "Z", "%z").utcoffset() for x in set(offsets)}
    local = np.array([x[:end] for x, end in zip(written, ends, strict=True)], dtype="datetime64[s]")
    return ints(local - np.array([ahead[each] for each in offsets], dtype="timedelta64[s]"))
