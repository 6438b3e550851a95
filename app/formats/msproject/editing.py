"""Changing single fields of MS Project XML where they stand."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from app.formats.splicing import Splicer

_TOKEN = re.compile(
    r"<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>"
    r"""|<(/?)([^\s/>:]+:)?([^\s/>]+)(?:[^>"']|"[^"]*"|'[^']*')*?(/?)>""",
    re.DOTALL,
)
_TASK_ORDER = """
    UID GUID ID Name Active Manual Type IsNull CreateDate Contact WBS WBSLevel OutlineNumber
    OutlineLevel Priority Start Finish Duration ManualStart ManualFinish ManualDuration
    DurationFormat FreeformDurationFormat Work Stop Resume ResumeValid EffortDriven Recurring
    OverAllocated Estimated Milestone Summary DisplayAsSummary Critical IsSubproject
    IsSubprojectReadOnly SubprojectName ExternalTask ExternalTaskProject EarlyStart EarlyFinish
    LateStart LateFinish StartVariance FinishVariance WorkVariance FreeSlack TotalSlack StartSlack
    FinishSlack FixedCost FixedCostAccrual PercentComplete PercentWorkComplete Cost OvertimeCost
    OvertimeWork ActualStart ActualFinish ActualDuration ActualCost ActualOvertimeCost ActualWork
    ActualOvertimeWork RegularWork RemainingDuration RemainingCost RemainingWork
    RemainingOvertimeCost RemainingOvertimeWork ACWP CV ConstraintType CalendarUID ConstraintDate
    Deadline
"""
_RANKS = {name: rank for rank, name in enumerate(_TASK_ORDER.split())}


@dataclass(slots=True)
class Element:
    name: str
    prefix: str
    begin: int
    inside: int
    """Where its content begins."""
    until: int = 0
    """Where its content ends."""
    end: int = 0
    children: list["Element"] = field(default_factory=list)


class Editor:
    """The text must be well-formed."""

    def __init__(self, data: bytes) -> None:
        self._splicer = Splicer(data)
        self._text, self.result = self._splicer.text, self._splicer.result

    def items(self) -> Iterator[Element]:
        """Each task and assignment with all that is in it, and last the project with its fields."""
        above = [Element("", "", 0, 0)]
        for token in _TOKEN.finditer(self._text):
            is_closing, prefix, name, is_empty = token.groups()
            if name and not is_closing:
                above.append(Element(name, prefix or "", *token.span()))
            if is_closing or is_empty:
                element = above.pop()
                element.until, element.end = max(token.start(), element.inside), token.end()
                if len(above) == 1 or (len(above) == 3 and name in ("Task", "Assignment")):
                    yield element
                elif len(above) != 3:
                    above[-1].children.append(element)

    def text(self, parent: Element, name: str) -> str:
        found = (each for each in parent.children if each.name == name)
        return next((self._text[each.inside : each.until].strip() for each in found), "")

    def update(self, parent: Element, name: str, value: object) -> bool:
        """Only if it has that field."""
        found = [each for each in parent.children if each.name == name]
        for each in found:
            self._splicer.replace(each.begin, each.end, _written(parent, name, value))
        return bool(found)

    def set(self, task: Element, name: str, value: object) -> None:
        """A new field goes to its place in the schema's order. Add several in that order."""
        if not self.update(task, name, value):
            earlier = [e for e in task.children if _RANKS.get(e.name, len(_RANKS)) < _RANKS[name]]
            line = self._space_before(earlier[-1]) + _written(task, name, value)
            self._splicer.replace(earlier[-1].end, earlier[-1].end, line)

    def remove(self, element: Element) -> None:
        self._splicer.replace(element.begin - len(self._space_before(element)), element.end, "")

    def _space_before(self, element: Element) -> str:
        before = self._text[max(element.begin - 80, 0) : element.begin]
        return before[len(before.rstrip()) :]


def _written(parent: Element, name: str, value: object) -> str:
    return f"<{parent.prefix}{name}>{value}</{parent.prefix}{name}>"
