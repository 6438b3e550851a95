"""A country's public holidays, and how far the `holidays` package knows them."""

import warnings
from collections import Counter, defaultdict
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from holidays import country_holidays

_YEARS_TO_BE_REGULAR = 5


class PublicHolidays(NamedTuple):
    days: tuple[date, ...]
    last_year: int
    last_full_year: int
    """After it, the package lacks those that follow a calendar which it has only as a table."""


@lru_cache(maxsize=64)
def public_holidays(code: str, first_year: int) -> PublicHolidays:
    """List a country's public holidays, from the year before `first_year` to the last one known."""
    country, _, region = code.partition("-")
    with warnings.catch_warnings(action="ignore"):  # it has one for India alone
        known = country_holidays(country, region or None)
        earliest = min(first_year, date.today().year) - _YEARS_TO_BE_REGULAR
        years = range(max(earliest, known.start_year), known.end_year + 1)
        found = country_holidays(country, region or None, years, expand=False)

    years_of: dict[str, set[int]] = defaultdict(set)
    for day in found:
        for name in found.get_list(day):
            years_of[name.partition(" (")[0]].add(day.year)
    # One holiday may be abolished, but several that stop in the same year are a table's end.
    stopping = Counter(
        last
        for own in years_of.values()
        if date.today().year < (last := max(own)) < known.end_year - _YEARS_TO_BE_REGULAR
        and own.issuperset(range(last - _YEARS_TO_BE_REGULAR, last))
    )
    last_full = min((year for year, count in stopping.items() if count > 1), default=known.end_year)
    days = tuple(sorted(day for day in found if day.year >= first_year - 1))
    return PublicHolidays(days, known.end_year, last_full)
