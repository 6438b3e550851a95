"""Times, numbers and names as people say them."""

from collections.abc import Iterable
from itertools import zip_longest

from app.calendars.timeline import Timeline
from app.faults import with_and
from app.schemas.project import Activity, Mode, RiskEvent
from app.schemas.replies import Echo

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")

_LONGEST_LABEL = 90
_MOST_DAYS_WITH_CLOCK = 20


class Name(str):
    """The caller's own text, which a page sets apart from the sentence around it."""


Sentence = list[str]
"""Its pieces, some of which are a `Name`."""


class Wording:
    """Words a schedule's times: in working days and dates with a calendar, and else in periods."""

    def __init__(self, timeline: Timeline, makespan: int) -> None:
        self._timeline, calendar = timeline, timeline.calendar
        self.is_dated = calendar is not None
        self._unit = calendar.unit if calendar else "period"
        self._day = max(calendar.periods_per_day, 1) if calendar else 1
        self._hour = 60 if self._unit == "minute" else 1
        self.has_clock = self._day > 1 and makespan <= _MOST_DAYS_WITH_CLOCK * self._day
        self.period = f"working {self._unit}" if calendar else "period"

    @property
    def units(self) -> str:
        """What the figures of a table mean."""
        if not self.is_dated:
            return "Times are in periods."
        if self._unit == "day":
            return "Days are working days."
        return f"Days are working days of {count(round(self._day / self._hour, 2), 'hour')}."

    def length(self, periods: float, sign: str = "", day: int | None = None) -> str:
        """For a table: "−2.5 days", or "3 hours" if it is less than a day.

        `day` is the periods in a day, if they count another calendar than the project's.
        """
        amount, unit = self._in_its_unit(periods, day)
        return count(amount, unit, sign * bool(periods))

    def brief(self, periods: int, sign: str = "", day: int | None = None) -> str:
        """For a narrow column: "−2.5d" or "3h", and a bare number of periods without dates."""
        amount, unit = self._in_its_unit(periods, day)
        return number(amount, sign) + unit[0] * self.is_dated

    def span(self, periods: float, day: int | None = None) -> str:
        """For a sentence: "2.5 working days", without a sign."""
        amount, unit = self._in_its_unit(abs(periods), day)
        return count(amount, f"working {unit}" if self.is_dated else unit)

    def shift(self, periods: int) -> str:
        """Word a shift, such as "2 working days later"."""
        return f"{self.span(periods)} {'earlier' if periods < 0 else 'later'}"

    def date(self, written: str | None, period: int | None = None) -> str:
        """A result's `_at` field as "3 Mar 2027", or else its period."""
        if written is None or not self.is_dated:
            return written or number(period or 0)
        day, _, clock = written.partition("T")
        year, month, day = day.rsplit("-", 2)
        shown = f"{int(day)} {MONTHS[int(month) - 1]} {year}"
        return f"{shown}, {clock[:5]}" if clock and self.has_clock else shown

    def start(self, time: int) -> str:
        """Word a start time that is given on the solver's axis."""
        return self.date(self._timeline.shown(time))

    def finish(self, time: int) -> str:
        return self.date(self._timeline.shown(time, as_finish=time != 0))

    def finish_of_period(self, period: int) -> str:
        return self.finish(self._timeline.deadline(period))

    def phrase(self, preposition: str, date: str) -> str:
        """Put a preposition before a date: "before 3 Mar 2027", or "before period 5"."""
        return f"{preposition} {date}" if self.is_dated else f"{preposition} period {date}"

    def on(self, date: str) -> str:
        return self.phrase("on" if self.is_dated else "at", date)

    def _in_its_unit(self, periods: float, day: int | None) -> tuple[float, str]:
        if not self.is_dated:
            return periods, "period"
        if abs(periods) >= (day := day or self._day) or not periods:
            days = periods / day
            return round(days, 1 if abs(days) < 100 else 0), "day"
        if abs(periods) >= self._hour:
            return round(periods / self._hour, 1), "hour"
        return periods, self._unit


def number(value: float, sign: str = "") -> str:
    text = f"{value:{sign},}" if isinstance(value, int) else f"{value:{sign},.2f}"
    return (text.rstrip("0").removesuffix(".") if "." in text else text).replace("-", "−")


def count(amount: float, noun: str, sign: str = "") -> str:
    plural = f"{noun[:-1]}ies" if noun.endswith("ty") else f"{noun}s"
    return f"{number(amount, sign)} {noun if abs(amount) == 1 else plural}"


def percent(share: float) -> str:
    """Format a share as a percentage, which is never 0% or 100% unless it is exactly that."""
    return f"{min(max(round(100 * share), int(share > 0)), 99 + (share >= 1))}%"


def label(item: Echo | Mode | Activity | RiskEvent) -> Name:
    return shortened(item.name or item.id)


def shortened(text: str) -> Name:
    return Name(text if len(text) <= _LONGEST_LABEL else f"{text[: _LONGEST_LABEL - 1]}…")


def say(form: str, *values: str | Sentence) -> Sentence:
    """Build a sentence in which each value takes the place of a `{}`."""
    pieces: Sentence = []
    for text, value in zip_longest(form.split("{}"), values, fillvalue=""):
        pieces += [str(text), *([value] if isinstance(value, str) else value)]
    return list(filter(None, pieces))


def joined(items: Iterable[str | Sentence]) -> Sentence:
    """Join the items as "a, b and c"."""
    listed = list(items)
    return say(with_and(["{}"] * len(listed)), *listed)
