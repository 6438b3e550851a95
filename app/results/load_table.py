"""Answering a query for a result's load."""

from collections.abc import Callable
from datetime import date, datetime
from itertools import pairwise

import numpy as np

from app.calendars.timeline import Timeline
from app.calendars.working_days import day_number
from app.faults import BadInputError, TooLargeError, fault
from app.results.buckets import Buckets, Length
from app.results.levelling_cost import Levelling
from app.results.load import Loads, Row, holders
from app.results.queries import TO_BEFORE_FROM, chosen, chosen_resources, local_time
from app.results.times import plan_and_starts
from app.schemas.fields import Time
from app.schemas.load import LoadItem, LoadQuery, LoadTable
from app.schemas.request import SolveRequest
from app.schemas.result import Result

MOST_ITEMS = 100_000
MOST_YEARS = 100

_DATED = {"day": Length(1, "day"), "week": Length(7, "day"), "month": Length(1, "month")}
_PERIODS = {"day": 1, "week": 5, "month": 20}
_MIDNIGHT = datetime.min.time()


def load_table(query: LoadQuery, request: SolveRequest, result: Result) -> LoadTable:
    plan, starts = plan_and_starts(request, result)
    levelling = Levelling(plan, starts)

    def rows(ids: list[str], buckets: Buckets) -> list[Row]:
        loads = Loads(plan, starts, levelling, buckets)
        if query.by == "skill":
            return list(map(loads.of_skill, ids))
        return [loads.of_resource(plan.resource_index[name]) for name in ids]

    return table_of(query, request, plan.timeline, levelling, rows)


def table_of(
    query: LoadQuery,
    request: SolveRequest,
    timeline: Timeline,
    levelling: Levelling,
    rows: Callable[[list[str], Buckets], list[Row]],
) -> LoadTable:
    """Find the ids and the buckets that a query asks for, and list the `rows` of those."""
    ids = _ids(query, request)
    buckets = _buckets(query, request, timeline, max(levelling.end, levelling.unlimited_end))
    if not (ids and buckets):
        return LoadTable(items=[])
    _check_size(timeline, buckets, len(ids), query.by)
    items, spans = [], _spans(buckets)
    has_other_load = query.by == "skill" or query.group is not None
    for name, row in zip(ids, rows(ids, buckets), strict=True):
        for (begin, end), amounts in zip(spans, np.transpose(row).tolist(), strict=True):
            capacity, load, unlevelled, other = map(_plain, amounts)
            items.append(
                LoadItem(
                    id=name,
                    begin=begin,
                    end=end,
                    capacity=capacity,
                    load=load,
                    unlevelled=unlevelled,
                    other_load=other if has_other_load else None,
                )
            )
    return LoadTable(items=items)


def _ids(query: LoadQuery, request: SolveRequest) -> list[str]:
    if query.by == "skill":
        return chosen(query.only, list(holders(request)), "skill")
    return chosen_resources(query.only, request.resources, "load")


def _buckets(query: LoadQuery, request: SolveRequest, timeline: Timeline, end: int) -> Buckets:
    """Return the buckets of the whole project that the query asks for."""
    length = _DATED[query.bucket] if timeline.calendar else Length(_PERIODS[query.bucket], "period")
    whole = Buckets.covering(timeline, length, 0, end).numbers

    def bucket(parameter: str, time: Time) -> int:
        is_end = parameter == "to"
        if isinstance(time, int):
            return length.bucket_at(timeline, timeline.period(max(time - is_end, 0), up=True))
        local = local_time(parameter, time, request)
        ends_the_day_before = is_end and isinstance(local, datetime) and local.time() == _MIDNIGHT
        return length.bucket_on(date.fromordinal(max(local.toordinal() - ends_the_day_before, 1)))

    first = whole[0] if query.begin is None else bucket("from", query.begin)
    last = whole[-1] if query.end is None else bucket("to", query.end)
    if None not in (query.begin, query.end) and last < first:
        raise BadInputError([fault((), TO_BEFORE_FROM)])
    return Buckets(length, range(max(first, whole[0]), min(last, whole[-1]) + 1))


def _check_size(timeline: Timeline, buckets: Buckets, rows: int, noun: str) -> None:
    if rows * len(buckets) > MOST_ITEMS:
        raise TooLargeError(
            f"The load has {rows * len(buckets):,} items ({len(buckets):,} for each {noun}), and "
            f'the limit is {MOST_ITEMS:,}. Ask for a longer "bucket", or for a part with "only", '
            '"from" or "to".'
        )
    if (own := timeline.calendar) and buckets.edges[-2] - day_number(own.start) > 366 * MOST_YEARS:
        raise TooLargeError(
            f"The load is given for the first {MOST_YEARS} years of a project at most. Ask for "
            'those with "to".'
        )


def _spans(buckets: Buckets) -> list[tuple[int | str, int | str]]:
    """Write each bucket's ends as a request writes a window's."""
    if buckets.length.unit == "period":
        return list(pairwise(buckets.edges.tolist()))
    first, last = buckets.dates[:-1], buckets.dates[1:] - 1
    return list(zip(map(str, first), map(str, last), strict=True))


def _plain(amount: float) -> int | float:
    return int(amount) if amount.is_integer() else amount
