"""Arithmetic on calendars: when work that pauses finishes, and when a link lets it start.

A calendar is a table with a row for each span of working time: its begin, and the work done before
it. One more row closes the table. Every calendar works before 0 and from some time on, so each
search here ends. An activity works when all of its calendars do.

Starting later never finishes earlier, and never lets a successor start earlier.
"""

from typing import NamedTuple

from solver.compiled.arrays import NEVER, Ints, Rows, entries, unsigned
from solver.compiled.jit import helper, inline, kernel

FIRST_START, FINISH, LAST_START, LAST_START_TO_FINISH_BY = range(4)
"""The conversions that `convert_times` can apply to a time."""
BEFORE, AFTER, LAG, FROM_FINISH, TO_FINISH = range(5)
"""The first columns of `WorkingTime.links`."""

END = 1 << 62
"""Where the last span of every calendar ends."""

_NO_TABLE = -1


class WorkingTime(NamedTuple):
    spans: Ints
    """The tables of all calendars, one after another. Empty if all work follows one calendar."""
    calendars: Rows
    """Each activity's calendars: an item and its value are the first and end row of a table."""
    duration: Ints
    first_link: Ints
    """Where the links into each activity begin."""
    links: Ints
    """The rows of `Links`, each with the first and the end row of its calendar's table."""
    counting: tuple[int, int]
    """The first and the end row of the table of the calendar in which reserves count."""


@inline
def _last_row_up_to(table: Ints, column: int, value: int) -> int:
    first, count = 0, len(table) - 1
    while count > 1:
        half = count >> 1
        first += half & ((table[unsigned(first + half), column] - value - 1) >> 63)
        count -= half
    return first


@inline
def _end_of(table: Ints, row: int) -> int:
    return int(table[row, 0] + table[row + 1, 1] - table[row, 1])


@helper
def work_before(table: Ints, time: int) -> int:
    row = _last_row_up_to(table, 0, time)
    return int(min(table[row, 1] + (time - table[row, 0]), table[row + 1, 1]))


@helper
def time_of(table: Ints, work: int) -> int:
    """Return when the working period begins that has `work` periods of work before it."""
    row = _last_row_up_to(table, 1, work)
    return int(table[row, 0] + (work - table[row, 1]))


@helper
def shifted(table: Ints, time: int, lag: int) -> int:
    """Add a lag in working time: go to its last period's end, or if negative its first's start."""
    if lag > 0:
        return time_of(table, work_before(table, time) + lag - 1) + 1
    return time_of(table, work_before(table, time) + lag) if lag else time


@inline
def _rows(working: WorkingTime, entry: int) -> slice:
    return slice(working.calendars.item[entry], working.calendars.value[entry])


@inline
def span_from(working: WorkingTime, activity: int, time: int) -> tuple[int, int]:
    """Return the activity's first stretch of working time from `time` on."""
    return _span_from(working, activity, time, _NO_TABLE)


@helper
def piece_from(working: WorkingTime, activity: int, time: int, overnight: bool) -> tuple[int, int]:
    """Return the first stretch from `time` on in which the activity holds a resource.

    If it holds it `overnight`, the stretch goes on through the pauses of the counting calendar.
    It begins and ends with work either way.
    """
    begin, end = span_from(working, activity, time)
    if overnight:
        until = _span_from(working, activity, begin, working.counting[0])[1]
        end = retreat(working, activity, until, 1) + 1 if end < until < NEVER else until
    return begin, end


@inline
def _span_from(working: WorkingTime, activity: int, time: int, ignored: int) -> tuple[int, int]:
    """Do as `span_from`, but without the calendar whose table begins in the row `ignored`."""
    while True:
        begin, end = time, END
        for entry in entries(working.calendars, activity):
            if working.calendars.item[entry] != ignored:
                table = working.spans[_rows(working, entry)]
                row = _last_row_up_to(table, 0, time)
                row += _end_of(table, row) <= time
                begin, end = max(begin, table[row, 0]), min(end, _end_of(table, row))
        if begin < end:
            return begin, end
        time = begin


@inline
def _span_until(working: WorkingTime, activity: int, time: int, ignored: int) -> tuple[int, int]:
    """Do as `_span_from`, but return the last stretch up to `time`."""
    while True:
        begin, end = -END, time
        for entry in entries(working.calendars, activity):
            if working.calendars.item[entry] != ignored:
                table = working.spans[_rows(working, entry)]
                row = _last_row_up_to(table, 0, time - 1)
                begin, end = max(begin, table[row, 0]), min(end, _end_of(table, row))
        if begin < end:
            return begin, end
        time = end


@inline
def _longest_table(working: WorkingTime, activity: int) -> tuple[int, int]:
    """Return the first and the end row of the activity's calendar that has the most spans."""
    first = end = 0
    for entry in entries(working.calendars, activity):
        if working.calendars.value[entry] - working.calendars.item[entry] > end - first:
            first, end = int(working.calendars.item[entry]), working.calendars.value[entry]
    return first, end


@helper
def advance(working: WorkingTime, activity: int, time: int, work: int) -> int:
    """Return the time at which the activity has worked `work` periods, counting from `time`.

    It counts in the calendar that has the most spans, and steps only through those of the others.
    """
    first, last = _longest_table(working, activity)
    table, has_others = working.spans[first:last], len(entries(working.calendars, activity)) > 1
    while work > 0 and has_others:
        time, end = _span_from(working, activity, time, first)
        finish = shifted(table, time, work)
        if finish <= end:
            return finish
        time, work = end, work - (work_before(table, end) - work_before(table, time))
    return shifted(table, time, work)


@helper
def retreat(working: WorkingTime, activity: int, time: int, work: int) -> int:
    """Return the last time from which the activity can work `work` periods by `time`."""
    first, last = _longest_table(working, activity)
    table, has_others = working.spans[first:last], len(entries(working.calendars, activity)) > 1
    while work > 0 and has_others:
        begin, time = _span_until(working, activity, time, first)
        start = shifted(table, time, -work)
        if start >= begin:
            return start
        time, work = begin, work - (work_before(table, time) - work_before(table, begin))
    return shifted(table, time, -work)


@helper
def worked_between(working: WorkingTime, activity: int, time: int, until: int) -> int:
    """Count the activity's working periods between two times, stepping as `advance` does."""
    first, last = _longest_table(working, activity)
    table, work = working.spans[first:last], 0
    while time < until:
        begin, time = _span_from(working, activity, time, first)
        work += work_before(table, min(time, until)) - work_before(table, min(begin, until))
    return work


@inline
def first_start(working: WorkingTime, activity: int, time: int) -> int:
    """Return the first start from `time` on. With no duration, a working period's end will do."""
    is_instant = working.duration[activity] == 0
    return max(advance(working, activity, time - is_instant, 1) - 1, time)


@inline
def last_start(working: WorkingTime, activity: int, time: int) -> int:
    """Return the last start at or before `time` that the activity's calendars allow."""
    is_instant = working.duration[activity] == 0
    return int(min(retreat(working, activity, time + 1, 1) + is_instant, time))


@inline
def finish_of(working: WorkingTime, activity: int, start: int) -> int:
    return advance(working, activity, start, working.duration[activity])


@inline
def last_start_to_finish_by(working: WorkingTime, activity: int, time: int) -> int:
    if working.duration[activity] == 0:
        return last_start(working, activity, time)
    return retreat(working, activity, time, working.duration[activity])


@inline
def ready_after(working: WorkingTime, link: int, start: int, finish: int) -> int:
    """Return from when a link lets its successor start, given the predecessor's two times."""
    time = finish if working.links[link, FROM_FINISH] else start
    if working.links[link, LAG] | working.links[link, TO_FINISH]:
        return _ready_after_lag(working, link, time)
    return time


@helper
def _ready_after_lag(working: WorkingTime, link: int, time: int) -> int:
    """Apply a link's lag and type to a time. A finish on Friday evening is as good as Monday
    morning, unless the successor or the lag's calendar works in between."""
    _, successor, lag, _, to_finish, first, end = working.links[link]
    table, duration = working.spans[first:end], working.duration[successor]
    time = shifted(table, time, lag)
    if not to_finish or duration == 0:
        return time
    last_period = time_of(table, work_before(table, time) - 1)
    ready = retreat(working, successor, last_period, duration) + 1
    if last_period + 1 < time:
        ready = max(ready, retreat(working, successor, time, duration))
    return ready


@helper
def last_start_before(working: WorkingTime, link: int, start: int) -> int:
    """Return the predecessor's last start, given the successor's. This inverts `ready_after`."""
    predecessor, successor, lag, from_finish, to_finish, first, end = working.links[link]
    table, time = working.spans[first:end], start
    if to_finish and working.duration[successor] > 0:
        finish = finish_of(working, successor, start)
        time = min(shifted(table, finish, 1), advance(working, successor, finish, 1)) - 1
    if lag > 0:
        time = shifted(table, time, -lag)
    elif lag < 0:
        time = shifted(table, time + 1, -lag) - 1
    if from_finish:
        return last_start_to_finish_by(working, predecessor, time)
    return last_start(working, predecessor, time)


@inline
def last_start_by_links(
    working: WorkingTime, links: Rows, activity: int, last: int, start: Ints
) -> int:
    """Return the last start up to `last` that successors allow. `links` is `Network.onward`."""
    for link in entries(links, activity):
        if len(working.spans):
            last = min(last, last_start_before(working, links.value[link], start[links.item[link]]))
        else:
            last = min(last, start[links.item[link]] - links.value[link])
    return last


@inline
def links_into(working: WorkingTime, activity: int) -> range:
    return range(working.first_link[activity], working.first_link[activity + 1])


@kernel
def convert_times(working: WorkingTime, to: int, activities: Ints, times: Ints) -> None:
    for place, activity in enumerate(activities):
        if to == FIRST_START:
            times[place] = first_start(working, activity, times[place])
        elif to == FINISH:
            times[place] = finish_of(working, activity, times[place])
        elif to == LAST_START:
            times[place] = last_start(working, activity, times[place])
        else:
            times[place] = last_start_to_finish_by(working, activity, times[place])


@kernel
def advance_each(working: WorkingTime, activities: Ints, work: Ints, times: Ints) -> None:
    for place, activity in enumerate(activities):
        if work[place] < 0:
            times[place] = retreat(working, activity, times[place], -work[place])
        else:
            times[place] = advance(working, activity, times[place], work[place])


@kernel
def find_ready_times(working: WorkingTime, links: Ints, times: Ints) -> None:
    """Replace starts of the links' predecessors by the first starts of their successors."""
    for place, link in enumerate(links):
        finish = finish_of(working, working.links[link, BEFORE], times[place])
        ready = ready_after(working, link, times[place], finish)
        times[place] = first_start(working, working.links[link, AFTER], ready)


@kernel
def find_last_starts(working: WorkingTime, times: Ints) -> None:
    """Replace starts of all links' successors by the last starts of their predecessors."""
    for link in range(len(times)):
        times[link] = last_start_before(working, link, times[link])


@kernel
def count_work(working: WorkingTime, activities: Ints, begins: Ints, ends: Ints) -> None:
    """Replace each end by the number of periods that its activity can work from its begin."""
    for place, activity in enumerate(activities):
        ends[place] = worked_between(working, activity, begins[place], ends[place])


@kernel
def pass_forward(working: WorkingTime, order: Ints, start: Ints, finish: Ints) -> None:
    for activity in order:
        for link in links_into(working, activity):
            before = working.links[link, BEFORE]
            ready = ready_after(working, link, start[before], finish[before])
            start[activity] = max(start[activity], ready)
        start[activity] = first_start(working, activity, start[activity])
        finish[activity] = finish_of(working, activity, start[activity])


@kernel
def pass_backward(working: WorkingTime, order: Ints, start: Ints) -> None:
    for activity in order[::-1]:
        start[activity] = last_start(working, activity, start[activity])
        for link in links_into(working, activity):
            before = working.links[link, BEFORE]
            start[before] = min(start[before], last_start_before(working, link, start[activity]))


@kernel
def cut_into_pieces(working: WorkingTime, stretches: Ints, pieces: Ints) -> int:
    """Cut rows of (activity, begin, end, overnight) as `piece_from` does, into (row, begin, end).

    Returns how many pieces there are, and writes as many as there is room for.
    """
    count = 0
    for row in range(len(stretches)):
        activity, time, until, overnight = stretches[row]
        while time < until:
            begin, time = piece_from(working, activity, time, overnight != 0)
            if begin < until and count < len(pieces):
                pieces[count, 0], pieces[count, 1], pieces[count, 2] = row, begin, min(time, until)
            count += begin < until
    return count
