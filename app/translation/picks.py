"""The mode and the people that an activity has, in the caller's terms."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol, TypeVar

from app.schemas.fields import exact, plain
from app.schemas.project import Activity, Mode, Project

AnyProject = TypeVar("AnyProject", bound=Project)
Way = Activity | Mode
"""What has a duration, demands and skills."""

MODE_FIELDS = ("duration", "demands", "skills", "optimistic", "pessimistic")


class HasPick(Protocol):
    @property
    def mode(self) -> str | None: ...

    @property
    def assigned(self) -> dict[str, list[str]] | None: ...


class Pick(NamedTuple):
    mode: str | None = None
    assigned: dict[str, list[str]] | None = None

    @classmethod
    def of(cls, item: HasPick) -> "Pick":
        return cls(item.mode, item.assigned)

    def people(self) -> list[str]:
        """An id for each unit."""
        return [name for ids in (self.assigned or {}).values() for name in ids]

    def differs_from(self, before: "Pick") -> bool:
        """As far as the one before says anything."""
        if before.mode not in (None, self.mode) and self.mode is not None:
            return True
        return bool(before.assigned and self.assigned) and _units(before) != _units(self)


def has_choice(activity: Activity) -> bool:
    return bool(activity.modes or activity.skills)


def ways(activity: Activity) -> Sequence[Way]:
    """Those that it may have."""
    return [each for each in activity.modes if activity.mode in (None, each.id)] or [activity]


def way_of(activity: Activity, pick: Pick) -> Way | None:
    """None if the pick does not say which it is."""
    own = ways(activity)
    if pick.mode is None or not activity.modes:
        return own[0] if len(own) == 1 else None
    return next((each for each in activity.modes if each.id == pick.mode), None)


def headcounts(way: Way) -> dict[str, int]:
    return {skill: count for skill, count in sorted(way.skills.items()) if count}


def has_whole_team(way: Way, pick: Pick) -> bool:
    return headcounts(way) == {skill: len(ids) for skill, ids in _units(pick).items()}


def with_pick(activity: Activity, way: Way, assigned: dict[str, list[str]] | None) -> Activity:
    """An activity without a choice, whose people are among its demands."""
    demands = dict(way.demands)
    for name, units in Counter(Pick(None, assigned).people()).items():
        demands[name] = plain(exact(demands[name]) + units) if name in demands else units
    changes = {field: getattr(way, field) for field in MODE_FIELDS}
    changes |= {"demands": demands, "skills": {}, "modes": [], "assigned": assigned or None}
    return activity.model_copy(update=changes | {"mode": way.id if activity.modes else None})


def with_picks(project: AnyProject, picks: Mapping[str, Pick]) -> AnyProject:
    """By the activity's id. One whose mode is not known stays as it is."""
    if not (picks and any(map(has_choice, project.activities))):
        return project
    activities = [
        with_pick(each, way, picks[each.id].assigned if headcounts(way) else None)
        if has_choice(each) and each.id in picks and (way := way_of(each, picks[each.id]))
        else each
        for each in project.activities
    ]
    return project.model_copy(update={"activities": activities})


def _units(pick: Pick) -> dict[str, list[str]]:
    return {skill: sorted(ids) for skill, ids in (pick.assigned or {}).items() if ids}
