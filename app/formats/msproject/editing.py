"""Changing single fields of MS Project XML where they stand."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime

from app.formats.msproject.nodes import Node
from app.formats.msproject.values import moment
from app.formats.splicing import Splicer
from app.schemas.kinds import Document

REMAINING_WORK = "1"
"""The type of timephased data that would keep an assignment on its old dates."""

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
    Deadline LevelAssignments LevelingCanSplit LevelingDelay LevelingDelayFormat PreLeveledStart
    PreLeveledFinish Hyperlink HyperlinkAddress HyperlinkSubAddress IgnoreResourceCalendar Notes
    HideBar Rollup BCWS BCWP PhysicalPercentComplete EarnedValueMethod PredecessorLink
"""
_ASSIGNMENT_ORDER = """
    UID GUID TaskUID ResourceUID PercentWorkComplete ActualCost ActualFinish ActualOvertimeCost
    ActualOvertimeWork ActualStart ActualWork ACWP Confirmed Cost CostRateTable RateScale
    CostVariance CV Delay Finish FinishVariance Hyperlink HyperlinkAddress HyperlinkSubAddress
    WorkVariance HasFixedRateUnits FixedMaterial LevelingDelay LevelingDelayFormat LinkedFields
    Milestone Notes Overallocated OvertimeCost OvertimeWork PeakUnits RegularWork RemainingCost
    RemainingOvertimeCost RemainingOvertimeWork RemainingWork ResponsePending Start Stop Resume
    StartVariance Summary SV Units UpdateNeeded VAC Work
"""
_PROJECT_ORDER = """
    StatusDate CurrentDate MicrosoftProjectServerURL Autolink NewTaskStartDate NewTasksAreManual
    DefaultTaskEVMethod ProjectExternallyEdited ExtendedCreationDate ActualsInSync
    RemoveFileProperties AdminProject Views Filters Groups Tables Maps Reports Drawings DataLinks
    VBAProjects OutlineCodes WBSMasks ExtendedAttributes Calendars Tasks
"""
_RANKS = {
    parent: {name: rank for rank, name in enumerate(order.split())}
    for parent, order in {
        "Task": _TASK_ORDER,
        "Assignment": _ASSIGNMENT_ORDER,
        "Project": _PROJECT_ORDER,
        "PredecessorLink": "PredecessorUID Type CrossProject CrossProjectName LinkLag LagFormat",
    }.items()
}
"""The schema's order, as far as it decides where a new field goes."""
_ITEMS = ("Task", "Resource", "Assignment")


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
    """Edits MS Project XML in place. The text must be well-formed."""

    def __init__(self, data: bytes) -> None:
        self._splicer = Splicer(data)
        self._text, self.result = self._splicer.text, self._splicer.result

    def items(self) -> Iterator[Element]:
        """Each task, resource and assignment with all that is in it, and last the project."""
        above = [Element("", "", 0, 0)]
        for token in _TOKEN.finditer(self._text):
            is_closing, prefix, name, is_empty = token.groups()
            if name and not is_closing:
                above.append(Element(name, prefix or "", *token.span()))
            if is_closing or is_empty:
                element = above.pop()
                element.until, element.end = max(token.start(), element.inside), token.end()
                if len(above) == 1 or (len(above) == 3 and name in _ITEMS):
                    yield element
                elif len(above) != 3:
                    above[-1].children.append(element)

    def text(self, parent: Element, name: str) -> str:
        found = (each for each in parent.children if each.name == name)
        return next((self._text[each.inside : each.until].strip() for each in found), "")

    def fields(self, parent: Element) -> Node:
        """Return an element's fields as a `Node`, for reading numbers and dates."""
        node = Node(parent.name)
        node.fields = {each.name: self._text[each.inside : each.until] for each in parent.children}
        return node

    def update(self, parent: Element, name: str, value: object) -> bool:
        """Change a field if the element has it, and say whether it did. None removes it."""
        found = [each for each in parent.children if each.name == name]
        for each in found:
            if value is None:
                self.remove(each)
            else:
                self._splicer.replace(each.begin, each.end, _written(parent, name, value))
        return bool(found)

    def update_dates(self, item: Element, start: datetime | None, finish: datetime | None) -> None:
        for end, time in (("Start", start), ("Finish", finish)):
            for name in (end, f"Early{end}", f"Manual{end}"):
                self.update(item, name, moment(time))

    def set(self, parent: Element, fields: Document) -> None:
        """Set these fields, and add those that the element lacks."""
        for name in sorted(fields, key=_RANKS[parent.name].__getitem__):
            if not self.update(parent, name, fields[name]) and fields[name] is not None:
                self.add(parent, name, fields[name])

    def add(self, parent: Element, name: str, value: object) -> None:
        """Add a field at its place in the schema's order. Add several in that order."""
        ranks, text = _RANKS[parent.name], _written(parent, name, value)
        known = [each for each in parent.children if each.name in ranks]
        if earlier := [each for each in known if ranks[each.name] <= ranks[name]]:
            place = earlier[-1].end
            self._splicer.replace(place, place, self._space_before(earlier[-1]) + text)
        else:
            space = self._space_before(known[0])
            place = known[0].begin - len(space)
            self._splicer.replace(place, place, space + text)

    def remove_timephased(self, item: Element, *types: str) -> None:
        for each in item.children:
            if each.name == "TimephasedData" and self.text(each, "Type") in types:
                self.remove(each)

    def remove(self, element: Element) -> None:
        self._splicer.replace(element.begin - len(self._space_before(element)), element.end, "")

    def _space_before(self, element: Element) -> str:
        before = self._text[max(element.begin - 80, 0) : element.begin]
        return before[len(before.rstrip()) :]


def _written(parent: Element, name: str, value: object) -> str:
    if isinstance(value, dict):
        value = "".join(_written(parent, *each) for each in value.items())
    return f"<{parent.prefix}{name}>{value}</{parent.prefix}{name}>"
