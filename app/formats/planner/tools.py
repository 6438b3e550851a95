"""What each tool's file can hold."""

import re
from datetime import date
from typing import NamedTuple

_UNFIT = re.compile("[\0-\x1f\x7f-\x9f\ufffe\uffff]")


class Tool(NamedTuple):
    name: str
    first_day: date
    last_day: date
    longest_name: int
    has_spanning_work: bool
    has_elapsed_lags: bool
    """For single links."""
    has_parallel_links: bool
    """Of different types, between the same two tasks."""

    def fit(self, text: str, longest: int | None = None) -> str:
        """On one line, and cut to its field."""
        return _UNFIT.sub(" ", text).strip()[: longest or self.longest_name].strip() or "?"


MS_PROJECT = Tool("MS Project", date(1984, 1, 1), date(2149, 12, 31), 255, False, True, False)
P6 = Tool("P6", date(1902, 1, 1), date(8990, 1, 1), 100, True, False, True)
