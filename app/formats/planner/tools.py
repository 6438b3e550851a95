"""What each tool's file can hold."""

import re
from collections.abc import Iterable
from datetime import date
from math import ceil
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
    priority_steps: int
    """How many lie above the usual priority, and how many below."""

    def fit(self, text: str, longest: int | None = None) -> str:
        """On one line, and cut to its field."""
        return _UNFIT.sub(" ", text).strip()[: longest or self.longest_name].strip() or "?"

    def fit_priorities(self, priorities: Iterable[int]) -> dict[int, int]:
        """Those that do not fit as they are get spread over its steps, in their order."""
        fitted, steps = {each: each for each in priorities}, self.priority_steps
        for sign in (1, -1):
            sizes = sorted(abs(each) for each in fitted if sign * each > 0)
            for rank, size in enumerate(sizes if sizes and sizes[-1] > steps else (), start=1):
                fitted[sign * size] = sign * ceil(rank * steps / len(sizes))
        return fitted


MS_PROJECT = Tool("MS Project", date(1984, 1, 1), date(2149, 12, 31), 255, False, True, False, 499)
P6 = Tool("P6", date(1902, 1, 1), date(8990, 1, 1), 100, True, False, True, 2)
