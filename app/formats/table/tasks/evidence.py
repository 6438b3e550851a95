"""What a table's cells show of its notation, where its headings leave a doubt."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from itertools import islice

import numpy as np

from app.calendars.working_days import day_of
from app.formats.table.draft import Draft
from app.formats.table.grid import CellError, Table
from app.formats.table.notation.cells import Unit
from app.formats.table.notation.dates import ORDERS, Dates

_ROWS_TO_JUDGE_BY = 500


def settle_date_order(draft: Draft) -> None:
    """Settle the order of day and month where at most one date shows it, which may be a slip.

    It goes by the durations, the language, or how far the dates lie apart.
    """
    table, dates = draft.table, draft.times.dates
    lead = abs(dates.votes["dmy"] - dates.votes["mdy"])
    if lead > 1 or not dates.may_differ:
        return
    fits = {
        order: sum(_is_plausible(*x) for x in _spans(table, Dates((), order))) for order in ORDERS
    }
    if dates.order and max(fits.values()) <= fits[dates.order] + lead:
        return
    if len(set(fits.values())) > 1:
        dates.order, cause = max(fits, key=fits.__getitem__), "the starts and finishes suggest"
    elif table.language != "en":
        dates.order = "mdy" if table.language == "zh" else "dmy"
        cause = "is usual in the language of the headings"
    elif order := _closest_together(table):
        dates.order, cause = order, "that keeps them close together"
    else:
        return
    first = "day" if dates.order == "dmy" else "month"
    sentence = f'Dates were read with the {first} first, as {cause}. "date_order" can change that.'
    draft.notice("date_order", sentence)


def settle_bare_unit(draft: Draft) -> None:
    """Durations without a unit are days, unless all of the dates show hours or weeks."""
    table, notation = draft.table, draft.times.notation
    if notation.unit != "day" or notation.unit_in(table.heading("duration")) != Unit():
        return
    if not all(re.fullmatch(r"[0-9.,]+", str(each)) for each in table.cells("duration")):
        return
    rows = [
        (count, int(np.busday_count(start, finish)) + 1)
        for start, finish, count in _spans(table, draft.times.dates)
        if count
    ]
    if any(count > 2 * days + 2 for count, days in rows) and all(
        8 * (days - 2) < count <= 8 * days for count, days in rows
    ):
        draft.bare = Unit("hour")
    elif rows and all(abs(5 * count - days) <= 1 and days > count + 2 for count, days in rows):
        draft.bare = Unit("week")
    if draft.bare.name:
        sentence = f"Durations without a unit were read as {draft.bare.name}s, as the dates show."
        draft.notice("unit_from_dates", sentence)


def _spans(table: Table, dates: Dates) -> Iterator[tuple[date, date, float | None]]:
    """Yield each row's start and finish, with the number that its duration begins with."""
    end = "finish" if table.has("finish") else "deadline"
    for row in table.rows[:_ROWS_TO_JUDGE_BY]:
        with suppress(CellError):
            start, finish = (day_of(dates.read(table.cell(row, x))) for x in ("start", end))
            count = re.match(r"[0-9]{1,9}([.,][0-9]+)?", str(table.cell(row, "duration")))
            yield start, finish, float(count[0].replace(",", ".")) if count else None


def _closest_together(table: Table) -> str | None:
    """Return the order of day and month that puts the dates closest together, if that is clear.

    3/1, 3/8 and 3/15 are hardly the 3rd of three months. But 1/3, 1/4 and 1/5 may be the 1st.
    """
    days: dict[str, list[date]] = {order: [] for order in ORDERS}
    for order, found in days.items():
        dates = Dates((), order)
        for cell in islice(table.cells("start", "finish"), _ROWS_TO_JUDGE_BY):
            with suppress(CellError):
                found.append(day_of(dates.read(cell)))
    if not all(days.values()):
        return None
    spans = {order: (max(found) - min(found)).days for order, found in days.items()}
    weekends = {order: sum(each.weekday() > 4 for each in days[order]) for order in ORDERS}
    near, far = sorted(ORDERS, key=spans.__getitem__)
    is_monthly = all(each.day == 1 for each in days[far])
    is_clear = 4 * spans[near] < spans[far] and weekends[near] <= weekends[far]
    return near if is_clear and not is_monthly else None


def _is_plausible(start: date, finish: date, days: float | None) -> bool:
    return start <= finish and (days is None or (finish - start).days <= 2 * days + 4)
