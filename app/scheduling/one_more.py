"""The scenario in which a resource has one more unit."""

from collections.abc import Collection

from app.schemas.fields import exact, plain
from app.schemas.project import MODE_FIELDS, Activity, Mode, Resource
from app.schemas.request import SolveRequest
from app.translation.handover import may_be_handed_over
from app.translation.known_picks import known_picks
from app.translation.picks import Pick, ways, with_picks

_AS_ASKED = "as asked"
"""The id of an activity's own way of working, where the scenario gives it modes."""


def with_one_more(request: SolveRequest, index: int) -> SolveRequest:
    """Return the request with one more unit of a resource.

    The new unit has the resource's skills and calendar, and none of its leave.

    It is there whenever the resource has any capacity, so that a shutdown stays a shutdown.
    """
    request = _with_known_picks(request)
    resources, old = list(request.resources), request.resources[index]
    if not old.leave:
        resources[index] = _with_one_unit(old, on_top=True)
        return request.model_copy(update={"resources": resources})

    # All units of a resource share its leave, so the new one is a resource of its own.
    name = _unused(old.id, {each.id for each in resources})
    new = _with_one_unit(old, on_top=False).model_copy(update={"id": name, "leave": []})
    activities = [_open_to(each, old.id, name) for each in request.activities]
    given_modes = {
        each.id: each.modes[0].id
        for each, before in zip(activities, request.activities, strict=True)
        if len(each.modes) > len(ways(before)) == 1
    }
    baseline = [
        each.model_copy(update={"mode": given_modes[each.id]})
        if each.id in given_modes and each.mode is None
        else each
        for each in request.baseline
    ]
    changes = {"resources": [*resources, new], "activities": activities, "baseline": baseline}
    return request.model_copy(update=changes)


def _with_known_picks(request: SolveRequest) -> SolveRequest:
    """Make pinned work name its people, and keep those that were assumed for begun work.

    Work that may be handed over keeps its skills, so that the new unit can take its rest.
    """
    picked = with_picks(request, known_picks(request, request.baseline)[0])
    activities = [
        own.model_copy(update=Pick.of(known)._asdict()) if may_be_handed_over(known) else known
        for own, known in zip(request.activities, picked.activities, strict=True)
    ]
    return request.model_copy(update={"activities": activities})


def _with_one_unit(resource: Resource, *, on_top: bool) -> Resource:
    """Give it one unit wherever it has any capacity, on top of that or in its place."""

    def changed(capacity: float) -> dict[str, float]:
        return {"capacity": plain(exact(capacity) * on_top + (capacity > 0))}

    windows = [each.model_copy(update=changed(each.capacity)) for each in resource.availability]
    return resource.model_copy(update={**changed(resource.capacity), "availability": windows})


def _open_to(activity: Activity, old: str, new: str) -> Activity:
    """Give work that names the old resource further modes, in which the new one does a unit."""
    is_settled = activity.spanning or (activity.actual_start, activity.fixed_start) != (None, None)
    if is_settled or not any(way.duration and way.demands.get(old) for way in ways(activity)):
        return activity
    own = [
        way
        if isinstance(way, Mode)
        else Mode.model_construct(
            id=activity.mode or _AS_ASKED, **{name: getattr(way, name) for name in MODE_FIELDS}
        )
        for way in ways(activity)
    ]
    modes, taken = list(own), {each.id for each in (*own, *activity.modes)}
    for mode in own:
        if amount := exact(mode.demands.get(old, 0)):
            share = amount if amount < 1 else 1
            demands = mode.demands | {old: plain(amount - share), new: plain(share)}
            taken.add(name := _unused(mode.id, taken))
            modes.append(mode.model_copy(update={"id": name, "demands": demands}))
    cleared = {
        name: Activity.model_fields[name].get_default(call_default_factory=True)
        for name in (*MODE_FIELDS, "mode", "assigned")
    }
    return activity.model_copy(update=cleared | {"modes": modes})


def _unused(name: str, taken: Collection[str]) -> str:
    while name in taken:
        name += "+"
    return name
