"""The mode and the people that an activity has, in the caller's terms."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Protocol, TypeVar

from app.schemas.fields import exact, plain
from app.schemas.project import MODE_FIELDS, Activity, Mode, Project

AnyProject = TypeVar("AnyProject", bound=Project)
Way = Activity | Mode
"""What has a duration, demands and skills."""


class HasPick(Protocol):
    @property
    def mode(self) -> str | None: ...

    @property
    def assigned(self) -> dict[str, list[str]] | None: ...

    @property
    def assigned_before(self) -> dict[str, list[str]] | None: ...


class Pick(NamedTuple):
    mode: str | None = None
    assigned: dict[str, list[str]] | None = None
    assigned_before: dict[str, list[str]] | None = None

    @classmethod
    def of(cls, item: HasPick) -> "Pick":
        return cls(item.mode, item.assigned, item.assigned_before)

    def over(self, other: HasPick) -> "Pick":
        """Return this pick, with its missing fields taken from the other."""
        began = self.assigned_before or other.assigned_before
        return Pick(self.mode or other.mode, self.assigned or other.assigned, began)

    def people(self) -> list[str]:
        """List the assigned resources, with an id for each unit."""
        return [name for ids in (self.assigned or {}).values() for name in ids]


def differs(now: HasPick, before: HasPick) -> bool:
    """Whether the mode or the people have changed, as far as both say anything."""
    if before.mode not in (None, now.mode) and now.mode is not None:
        return True
    if not (before.assigned and now.assigned) or before.assigned == now.assigned:
        return False
    return _units(before) != _units(now)


def has_choice(activity: Activity) -> bool:
    return bool(activity.modes or activity.skills)


def ways(activity: Activity) -> Sequence[Way]:
    """List the modes that an activity may use, or the activity itself if it has none."""
    return [each for each in activity.modes if activity.mode in (None, each.id)] or [activity]


def way_of(activity: Activity, pick: HasPick) -> Way | None:
    """Return the mode that a pick selects, or None if it does not say which."""
    if not activity.modes:
        return activity
    if pick.mode is None:
        own = ways(activity)
        return own[0] if len(own) == 1 else None
    return next((each for each in activity.modes if each.id == pick.mode), None)


def headcounts(way: Way) -> dict[str, int]:
    return {skill: count for skill, count in sorted(way.skills.items()) if count}


def has_whole_team(way: Way, pick: HasPick) -> bool:
    counts = {skill: len(ids) for skill, ids in (pick.assigned or {}).items() if ids}
    return counts == way.skills or counts == headcounts(way)


def with_pick(activity: Activity, way: Way, assigned: dict[str, list[str]] | None) -> Activity:
    """An activity without a choice, whose people are among its demands."""
    demands = dict(way.demands)
    for name in Pick(assigned=assigned).people():
        demands[name] = plain(exact(demands[name]) + 1) if name in demands else 1
    changes: dict[str, Any] = {"mode": None}
    if activity.modes:
        changes = {field: getattr(way, field) for field in MODE_FIELDS}
        changes |= {"mode": way.id, "modes": []}
    changes |= {"demands": demands, "skills": {}, "assigned": assigned or None}
    return activity.model_copy(update=changes)


def with_picks(project: AnyProject, picks: Mapping[str, Pick]) -> AnyProject:
    """Apply picks, given by activity id. An activity whose mode is not known stays as it is."""
    if not (picks and any(map(has_choice, project.activities))):
        return project
    activities = [
        _with_whole_pick(each, way, picks[each.id])
        if has_choice(each) and each.id in picks and (way := way_of(each, picks[each.id]))
        else each
        for each in project.activities
    ]
    return project.model_copy(update={"activities": activities})


def _with_whole_pick(activity: Activity, way: Way, pick: Pick) -> Activity:
    """Apply a pick, and keep `assigned_before` only if begun work has other people now."""
    picked = with_pick(activity, way, pick.assigned if headcounts(way) else None)
    if began := pick.assigned_before or activity.assigned_before:
        is_handed_over = activity.actual_start is not None and differs(picked, Pick(assigned=began))
        picked.assigned_before = began if is_handed_over else None
    return picked


def _units(pick: HasPick) -> dict[str, list[str]]:
    return {skill: sorted(ids) for skill, ids in (pick.assigned or {}).items() if ids}
