"""A result's warnings as people read them: the pressing ones first, with names and dates."""

import re
from collections import Counter

from app.faults import quoted
from app.report.stored_warnings import stored_notice
from app.report.wording import Wording, shortened
from app.schemas.project import Activity, Project, Resource
from app.schemas.result import Result

_ABOUT_THE_PAST = {
    "link_broken", "more_links_broken", "past_overload", "more_overloads", "started_before_release",
    "started_off_fixed_start", "actuals_kept",
}  # fmt: skip
"""These only say that work went otherwise than planned, as it does in most plans under way."""
_ID_OR_DATE = re.compile(
    r'"(?:[^"\\]|\\.)*"|(?P<date>\b\d{4}-(?:0[1-9]|1[0-2])-\d\d)(?:[T ](?P<clock>\d\d:\d\d):\d\d)?'
)


class Warnings:
    def __init__(self, project: Project, result: Result, words: Wording) -> None:
        self._words, self._names = words, _names(project)
        self.conflicts: list[str] = []
        """About fixed starts that are missed."""
        self.pressing: list[str] = []
        self.past: list[str] = []
        self.doubts_the_limits = False
        """Whether one says that levelling cost much. The summary says that in its own words."""
        for each in result.notices or map(stored_notice, result.warnings):
            if each.code == "delayed_by_limits":
                self.doubts_the_limits = True
            elif each.code == "fixed_start_missed":
                self.conflicts.append(self.readable(each.message))
            elif each.code in _ABOUT_THE_PAST:
                self.past.append(self.readable(each.message))
            else:
                self.pressing.append(self.readable(each.message))

    @property
    def all(self) -> list[str]:
        return [*self.conflicts, *self.pressing, *self.past]

    def readable(self, sentence: str) -> str:
        """A sentence of the result with the name after each id, and its dates as on the page."""
        return _ID_OR_DATE.sub(self._in_words, sentence)

    def _in_words(self, found: re.Match[str]) -> str:
        if found["date"]:
            return ", ".join(filter(None, [self._words.date(found["date"]), found["clock"]]))
        name = self._names.get(found[0])
        return f"{found[0]} ({name})" if name else found[0]


def _names(project: Project) -> dict[str, str]:
    """Map quoted ids to names, leaving out an id that could mean something else in a sentence."""
    named: list[Activity | Resource] = [*project.activities, *project.resources]
    uses = Counter(each.id for each in named)
    uses.update(each.id for each in project.calendars)
    uses.update(mode.id for each in project.activities for mode in each.modes)
    uses.update(skill for each in project.resources for skill in each.skills)
    return {
        quoted(each.id): shortened(each.name)
        for each in named
        if each.name and each.name != each.id and uses[each.id] == 1
    }
