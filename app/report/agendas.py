"""What each person does on each day of the next weeks."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

import numpy as np

from app.faults import TooLargeError
from app.report.solved import Solved
from app.report.wording import MONTHS, Name, label, number
from app.results.buckets import Buckets, Length
from app.results.runs import Run, runs_of_work
from app.schemas.calendar import WEEKDAYS

_TRIED_WEEKS = (13, 4, 2)
"""How many weeks are worked out. The next figure is tried if they have too many runs."""
_MOST_RUNS = 20_000
_MOST_ROWS, _LEAST_ROWS_IN_A_WEEK = 600, 3
_MOST_RESOURCES = 100
_MOST_ROWS_UNFOLDED = 30
_MOST_TIMES_IN_A_CELL = 3
_DAY = Length(1, "day")

Hours = list[tuple[str, str]]
"""When each stretch of a day's work begins and ends. They are empty where there is no clock."""
Work = dict[tuple[int, int], dict[int, Hours]]
"""By activity and amount, and then by the number of the day or the period."""


class Row(NamedTuple):
    activity: Name
    units: int | float
    cells: list[str]


class Week(NamedTuple):
    heading: str
    days: list[str]
    rows: list[Row]
    more_rows: int


class Sheet(NamedTuple):
    name: Name
    weeks: list[Week]
    """Those in which the resource has work."""


class Agendas:
    """They begin with the week of the first work that is left. Without dates, days are periods."""

    def __init__(self, solved: Solved) -> None:
        self._solved, plan = solved, solved.plan
        self._days = 7 if plan.timeline.calendar else 5
        self._length = Length(self._days, "day" if plan.timeline.calendar else "period")
        self.sheets: list[Sheet] = []
        self.weeks = self.left_out = 0
        self.is_cut_short = self.is_open = False
        part, resource, amount = plan.problem.demands.T
        now, finishes = plan.timeline.status_time, plan.problem.network.finishes(solved.starts)
        begins = np.maximum(solved.starts, now)[part]
        is_left = (begins < finishes[part]) & (amount > 0)
        self.has_work = bool(is_left.any())
        if not self.has_work:
            return
        begin, end = int(begins[is_left].min()), int(finishes[part].max())
        weeks = Buckets.covering(plan.timeline, self._length, begin, end).numbers
        for most in _TRIED_WEEKS:
            tried = Buckets(self._length, weeks[:most])
            since, *_, until = tried.times(plan.timeline, None).tolist()
            is_due = is_left & (begins < until)
            busy = self._people_first(resource[is_due][np.argsort(begins[is_due])].tolist())
            if (runs := self._runs(busy[:_MOST_RESOURCES], (min(since, begin), until))) is not None:
                self._fill(self._work(runs, tried.numbers), tried.numbers)
                self.left_out = len(busy[_MOST_RESOURCES:])
                self.is_cut_short = self.weeks < len(weeks)
                return

    def _people_first(self, indices: list[int]) -> list[int]:
        """List each resource once. A person is one that has skills, or one unit at most."""
        known = self._solved.request.resources
        return sorted(
            dict.fromkeys(indices), key=lambda i: not known[i].skills and known[i].capacity > 1
        )

    def _runs(self, resources: list[int], window: tuple[int, int]) -> list[Run] | None:
        """Return None if there are too many."""
        plan, starts = self._solved.plan, self._solved.starts
        with suppress(TooLargeError):
            found = runs_of_work(plan, starts, resources, plan.index.values(), window, split=True)
            if len(runs := list(islice(found, _MOST_RUNS + 1))) <= _MOST_RUNS:
                return sorted(runs)
        return None

    def _work(self, runs: list[Run], weeks: range) -> dict[int, dict[int, Work]]:
        """Sort the work by resource and week. A night shift stays on the day on which it begins."""
        work = defaultdict[int, dict[int, Work]](dict)
        for run, (first, opens), (last, closes) in zip(runs, *self._ends(runs), strict=True):
            if closes == "00:00":
                last, closes = last - 1, "24:00"
            elif last == first + 1 and closes < opens and first >= self._days * weeks.start:
                last = first
            within = max(first, self._days * weeks.start), min(last + 1, self._days * weeks.stop)
            for day in range(*within):
                rows = work[run.resource].setdefault(day // self._days, {})
                hours = opens if day == first else "00:00", closes if day == last else "24:00"
                cell = rows.setdefault((run.activity, run.amount), {}).setdefault(day, [])
                cell += [hours] if opens else []
        return work

    def _ends(self, runs: list[Run]) -> Iterator[list[tuple[int, str]]]:
        """Yield the runs' starts and then their finishes, each as a day and a time of day."""
        begins, ends = [each.begin for each in runs], [each.end for each in runs]
        if (axis := self._solved.plan.timeline.axis) is None or not runs:
            yield from ([(each, "") for each in begins], [(each - 1, "") for each in ends])
            return
        for written in (axis.starts_at(begins), axis.finishes_at(ends)):
            pieces = [each.partition("T") for each in written]
            days = {day: _DAY.bucket_on(day) for day in {day for day, _, _ in pieces}}
            yield [(days[day], clock[:5]) for day, _, clock in pieces]

    def _fill(self, work: dict[int, dict[int, Work]], weeks: range) -> None:
        """Leave out the last weeks, and then the last rows of each week, until the rest fits."""
        sizes = [[len(own[week]) for own in work.values() if week in own] for week in weeks]
        while len(sizes) > _TRIED_WEEKS[-1] and sum(map(sum, sizes)) > _MOST_ROWS:
            sizes.pop()
        self.weeks, counts = len(sizes), np.array([each for own in sizes for each in own])
        most = min(counts.max(initial=0), _MOST_ROWS)
        while most > _LEAST_ROWS_IN_A_WEEK and counts.clip(0, most).sum() > _MOST_ROWS:
            most -= 1
        self.is_open = counts.sum() <= _MOST_ROWS_UNFOLDED
        for resource, own in work.items():
            shown = [self._week(x, own[x], int(most)) for x in weeks[: self.weeks] if x in own]
            if shown:
                self.sheets.append(Sheet(label(self._solved.result.resources[resource]), shown))

    def _week(self, week: int, work: Work, most: int) -> Week:
        solved, days = self._solved, range(self._days * week, self._days * (week + 1))
        rows = [
            Row(
                label(solved.result.activities[activity]),
                solved.plan.amount(amount),
                [_cell(hours[day]) if day in hours else "" for day in days],
            )
            for (activity, amount), hours in islice(work.items(), most)
        ]
        if self._length.unit == "period":
            return Week("Period", list(map(number, days)), rows, len(work) - len(rows))
        dates = list(map(str, Buckets(_DAY, days).dates))
        names = [
            f"{weekday[:3].title()} {int(date[-2:])} {MONTHS[int(date[-5:-3]) - 1]}"
            for weekday, date in zip(WEEKDAYS, dates, strict=False)
        ]
        return Week(f"Week of {solved.words.date(dates[0])}", names, rows, len(work) - len(rows))


def _cell(hours: Hours) -> str:
    if len(hours) > _MOST_TIMES_IN_A_CELL:
        return f"{hours[0][0]}–{hours[-1][1]}\nwith breaks"
    return "\n".join(map("–".join, hours)) or "●"
