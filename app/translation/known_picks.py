"""The choices that are not Leeway's to make: the caller's pins, and those of begun work."""

from collections import Counter
from collections.abc import Sequence

from app.schemas.project import Activity, Project, Start
from app.translation.picks import Pick, Way, has_choice, has_whole_team, headcounts, way_of, ways
from app.translation.skills import Workforce


def known_picks(project: Project, starts: Sequence[Start]) -> tuple[dict[str, Pick], list[str]]:
    """By the activity's id. Also gives the ids of the begun work for which some had to be assumed.

    Begun work has what it says itself, or else what these starts say.
    """
    listed = {each.id: Pick.of(each) for each in starts}
    resources = {each.id for each in project.resources if each.renewable}
    picks, unknown = {}, []
    for activity in filter(has_choice, project.activities):
        own, is_begun = Pick.of(activity), activity.actual_start is not None
        before = listed.get(activity.id, Pick()) if is_begun else Pick()
        pick = Pick(own.mode or before.mode, own.assigned or before.assigned)
        way = way_of(activity, pick)
        people = {name for ids in (pick.assigned or {}).values() for name in ids}
        if way and has_whole_team(way, pick) and people <= resources:
            picks[activity.id] = pick
        elif is_begun:
            unknown.append((activity, way or _cheapest(project, activity)))

    workforce = Workforce(project)
    busy = Counter(
        name
        for each in project.activities
        if unknown and each.actual_start is not None and each.actual_finish is None
        for ids in (picks.get(each.id, Pick()).assigned or {}).values()
        for name in ids
    )
    for activity, way in unknown:
        team = least_busy(
            project, workforce, way, busy if activity.actual_finish is None else Counter()
        )
        picks[activity.id] = Pick(way.id if activity.modes else None, team)
    return picks, [activity.id for activity, _ in unknown]


def least_busy(
    project: Project, workforce: Workforce, way: Way, busy: Counter[str]
) -> dict[str, list[str]]:
    """The first who have the skills and are not `busy`, to which they are added."""
    team = {skill: list[str]() for skill in headcounts(way)}
    taken = Counter[str]()
    for skill in sorted(team, key=lambda skill: len(workforce.by_skill[skill])):
        able = [project.resources[index] for index in workforce.by_skill[skill]]
        for _ in range(way.skills[skill]):
            who = min(
                able,
                key=lambda each: (taken[each.id] >= each.capacity, busy[each.id] >= each.capacity),
            ).id
            team[skill].append(who)
            taken[who] += 1
            busy[who] += 1
    return team


def _cheapest(project: Project, activity: Activity) -> Way:
    """The first of those that take the least share of the budgets."""
    budgets = {each.id: each.capacity or 1 for each in project.resources if not each.renewable}
    return min(
        ways(activity),
        key=lambda way: sum(
            amount / budgets[name] for name, amount in way.demands.items() if name in budgets
        ),
    )
