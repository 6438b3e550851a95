"""Where a fixed start falls if the calendars that it follows depend on who is chosen."""

from collections.abc import Sequence

import numpy as np

from app.translation.working_time import next_periods
from solver.facade import Calendars, Mode, calendars_followed, short_skills


def first_start(mode: Mode, units: Sequence[int], time: int, calendars: Calendars) -> int:
    """The first time from this one on at which a whole team works. `units` goes by candidate."""
    followed = [(*mode.calendars, each.calendar) for each in mode.candidates]
    followed.append(calendars_followed(mode, [], calendars.counting))
    calendars, rows = calendars.followed_by(followed), np.arange(len(followed))
    while True:
        since = np.full(len(rows), time - (mode.duration == 0))
        starts = np.maximum(next_periods(calendars, rows, since), time)
        present = [
            (each, count)
            for each, count, start in zip(mode.candidates, units, starts[:-1], strict=True)
            if count and start == time
        ]
        # A team follows the project's calendar only if none of its members has one of their own.
        is_open = starts[-1] == time or any(each.has_own_calendar for each, _ in present)
        supply = ((each.skills, count) for each, count in present)
        if is_open and not short_skills(mode.headcounts, supply):
            return time
        time = int(starts[starts > time].min())
