"""Level of effort, which lasts from its predecessors to its successors and holds nothing back."""

from typing import NamedTuple

from app.schemas.project import Project


class Anchor(NamedTuple):
    """The end of another activity that a spanning one reaches to."""

    activity: int
    is_finish: bool
    lag: int
    calendar: int


class Anchors(NamedTuple):
    """A spanning activity runs from the earliest of `of_start` to the latest of `of_finish`."""

    of_start: list[Anchor]
    of_finish: list[Anchor]


def anchors(
    project: Project, index: dict[str, int], lag_calendars: list[int]
) -> dict[int, Anchors]:
    """Find the anchors of each spanning activity. A link between two of them anchors neither."""
    found = {i: Anchors([], []) for i, each in enumerate(project.activities) if each.spanning}
    for link, calendar in zip(project.precedences if found else (), lag_calendars, strict=False):
        before, after = index[link.predecessor], index[link.successor]
        from_finish, to_finish = (end == "F" for end in link.type)
        if after in found and before not in found:
            found[after][to_finish].append(Anchor(before, from_finish, link.lag, calendar))
        elif before in found and after not in found:
            found[before][from_finish].append(Anchor(after, to_finish, -link.lag, calendar))
    return found
