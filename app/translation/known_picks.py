"""The choices that are not Leeway's to make: the caller's pins, and those of begun work."""

from collections import Counter
from collections.abc import Sequence

from app.schemas.project import Activity, Project, Start
from app.translation.picks import Pick, Way, has_choice, has_whole_team, way_of, ways
from app.translation.skills import Workforce


def known_picks(project: Project, starts: Sequence[Start]) -> tuple[dict[str, Pick], list[str]]:
    """Return the modes and teams that are already settled, by the activity's id.

    Also return the ids of the begun work for which some had to be assumed.

    Begun work has what it says itself, or else what these starts say.
    """
    listed = {each.id: each for each in starts}
    resources = {each.id for each in project.resources if each.renewable}
    workforce, picks, unknown = Workforce(project), {}, []
    for activity in filter(has_choice, project.activities):
        pick, is_begun = Pick.of(activity), activity.actual_start is not None
        if is_begun and (before := listed.get(activity.id)):
            pick = pick.over(before)
        way = way_of(activity, pick)
        if way and has_whole_team(way, pick) and resources.issuperset(pick.people()):
            picks[activity.id] = pick
        elif is_begun:
            unknown.append((activity, way or _cheapest(project, workforce, activity)))

    busy = Counter[str]()
    for activity in filter(_is_running, project.activities if unknown else ()):
        busy.update(picks.get(activity.id, Pick()).people())
    for activity, way in unknown:
        team = workforce.first_team(way, busy) if _is_running(activity) else workforce.any_team(way)
        picks[activity.id] = pick = Pick(way.id if activity.modes else None, team)
        busy.update(pick.people() if _is_running(activity) else ())
    return picks, [activity.id for activity, _ in unknown]


def _is_running(activity: Activity) -> bool:
    return activity.actual_start is not None and activity.actual_finish is None


def _cheapest(project: Project, workforce: Workforce, activity: Activity) -> Way:
    """Return the first possible mode that takes the least share of the budgets."""
    budgets = {each.id: each.capacity or 1 for each in project.resources if not each.renewable}
    return min(
        workforce.possible_ways(activity) or ways(activity),
        key=lambda way: sum(
            amount / budgets[name] for name, amount in way.demands.items() if name in budgets
        ),
    )
