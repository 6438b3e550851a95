"""Seeded damage to planners' files. The benchmarks run more of it than the tests."""

import random
import re
from contextlib import suppress

from app.faults import BadInputError
from app.formats.export import WRITERS
from app.formats.imported import Hints
from app.formats.write_back import write_back
from app.limits import Limits
from tests.app.formats.msproject import files as msproject
from tests.app.formats.planner.support import read, solve
from tests.app.formats.xer import files as xer
from tests.support.random_plans import random_plan

NUMBERS = ["0", "1", "2", "3", "4", "5", "7", "8", "-1", "19", "0.5", "4801", "1e9", "99999999999"]
DATES = ["1901-01-01T00:00:00", "1984-01-01T08:00:00", "2027-03-06T23:59:00", "8999-12-31T23:59:00"]
DATES += ["2027-3-8 8.30", "2027-03-08 24:00", "2027-02-30", "1900-1-1"]
OTHERS = ["", "x", "NaN", "ż" * 300, "PT0H0M0S", "PT999999999H0M0S", "null", '"', "()", "24:00:00"]
OTHERS += ["TT_LOE", "TT_WBS", "TT_Rsrc", "TT_Mile", "CS_MANDFIN", "CS_ALAP", "PR_SF", "Y", "N"]
_VALUE = re.compile(r"(?<=>)[^<>\s][^<>]*(?=</)|(?<=\t)[^\t\r\n]*|(?<=\|)[0-9:]+")
_CARRIED = re.compile(r'(?<=": )[^,{}\[\]]+')


def samples():
    task, link, dated, day = msproject.task, msproject.link, msproject.dated, msproject.day
    recurring = msproject.days_off("2027-03-01", "2027-12-31", Type=6, Period=2, DaysOfWeek=4)
    rich = msproject.file(
        task(1, 2, ActualStart=day(1), RemainingDuration="PT8H0M0S", Resume=day(4), **dated(1, 4)),
        task(2, 0, link(1, 3, 50, 19), Summary=1, Manual=0, Deadline=day(19), **dated(5, 9)),
        task(3, 2, level=2, Manual=1, CalendarUID=2, Type=0, PercentComplete=0, **dated(6, 8)),
        task(4, 3, link(3), level=2, DurationFormat=8, LevelingDelay=4800, **dated(9, 9)),
        task(5, 1, link(2), ConstraintType=3, ConstraintDate=day(9, 17), Active=1, **dated(9, 9)),
        task(6, 1, link(5), link(7), Active=0),
        task(7, 1, link(6), **dated(10, 10)),
        ScheduleFromStart=1,
        parts=msproject.crew(1, 3, 5, CalendarUID=2, AvailableTo=day(30)),
        calendar=recurring,
        others=msproject.with_saturdays(2),
    )
    solved = [solve(random_plan(0, 6, unit=unit)) for unit in ("day", "hour", "minute")]
    ours = [WRITERS[kind].write(*each).decode() for each in solved for kind in ("msproject", "xer")]
    return [rich, xer.site()] * 3 + ours


def damaged(texts, seed):
    rng = random.Random(seed)
    text = rng.choice(texts)
    for _ in range(rng.randint(1, 4)):
        values = list(rng.choice([_VALUE, _VALUE, _CARRIED]).finditer(text)) or list(
            _VALUE.finditer(text)
        )
        if not values:
            break
        begin, end = rng.choice(values).span()
        if rng.random() < 0.05:
            text = text[:begin] + text[rng.randrange(len(text)) :]
            continue
        alike = (
            NUMBERS
            if text[begin:end].lstrip("-").isdigit()
            else DATES
            if "2027" in text[begin:end]
            else OTHERS
        )
        value = rng.choice(rng.choice([alike, alike, alike, OTHERS, [rng.choice(values)[0]]]))
        text = text[:begin] + value + text[end:]
    return text.encode()


def is_read(data):
    """It may be refused at any step, and must not fail in any other way."""
    try:
        imported = read(data)
    except BadInputError as error:
        imported, sentences = None, [each.detail for each in error.faults]
    if imported is None:
        assert 0 < max(map(len, sentences)) < 5000
        return False
    with suppress(BadInputError):
        solved = solve(imported.project)
        if imported.format in ("xer", "msproject"):
            WRITERS[imported.format].write(*solved)
            write_back(data, *solved, Limits(), Hints())
    return True
