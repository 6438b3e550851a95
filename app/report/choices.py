"""The modes and the people that were chosen, and what they spend."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from app.report.outline import Fold
from app.report.solved import Solved
from app.report.wording import Name, Sentence, count, joined, label, number, say, shortened
from app.schemas.explanations import ResourceUse
from app.schemas.fields import plain
from app.schemas.result import ScheduledActivity
from app.translation.budgets import beyond_budget, budgets_left
from app.translation.picks import Pick
from app.translation.skills import Workforce

_MOST_ROWS_UNFOLDED = 70


class Budget(NamedTuple):
    use: ResourceUse
    capacity: float | None
    """None where it is no real limit, and the same goes for what is left."""
    left: float | None


def budgets(solved: Solved) -> list[Budget]:
    left = budgets_left(solved.plan.project)
    pairs = zip(solved.result.resources, solved.request.resources, strict=True)
    return [
        Budget(use, None, None)
        if use.id in solved.capacities.not_shown
        else Budget(use, asked.capacity, plain(left[use.id]))
        for use, asked in pairs
        if use.id in left
    ]


def staffed_or_with_mode(solved: Solved) -> list[ScheduledActivity]:
    """List the activities that have a mode or assigned people, in the order of their starts."""
    found = (each for each in solved.result.activities if each.mode or each.assigned)
    return sorted(found, key=lambda each: (each.start, each.finish))


def mode(solved: Solved, activity: ScheduledActivity) -> Name:
    """Name an activity's mode, if it has one. A mode from the baseline may no longer exist."""
    modes = solved.request.activities[solved.plan.index[activity.id]].modes
    known = (label(each) for each in modes if each.id == activity.mode)
    return next(known, shortened(activity.mode or ""))


def people(solved: Solved, ids: Iterable[str]) -> Sentence:
    """Name the people, as in "Ada and 2 × Site gang"."""
    return joined(
        say(f"{units} × " * (units > 1) + "{}", solved.resource_label(name))
        for name, units in Counter(ids).items()
    )


def pick(solved: Solved, activity: ScheduledActivity) -> Sentence:
    """Name people and mode: "Ada and Ben (By the small crane)", or "Ben, taking over from Ada"."""
    who = people(solved, Pick.of(activity).people())
    if left := relieved(activity):
        who = say("{}, taking over from {}", who, people(solved, left))
    how = mode(solved, activity)
    return say("{} ({})" if who and how else "{}{}", who, how)


def relieved(activity: ScheduledActivity) -> list[str]:
    """The people who began it, and have handed it over."""
    before = Counter(Pick(None, activity.assigned_before).people())
    return list((before - Counter(Pick.of(activity).people())).elements())


def handovers(solved: Solved) -> Iterator[Sentence]:
    """One sentence on the unfinished work that other people began."""
    pairs = zip(solved.request.activities, solved.result.activities, strict=True)
    found = [got for asked, got in pairs if asked.actual_finish is None and relieved(got)]
    if not found:
        return
    sentence = say("The rest of {} is done by {}.", label(found[0]), pick(solved, found[0]))
    if more := len(found[1:]):
        verb = "is" if more == 1 else "are"
        sentence += say(" {} {} handed over too.", count(more, "more activity"), verb)
    yield sentence


def by_person(solved: Solved) -> list[Fold]:
    """The work of each resource that has skills, in the order of the starts."""
    work, activities = defaultdict[str, list[int]](list), solved.result.activities
    for index in sorted(range(len(activities)), key=lambda index: activities[index].start):
        for name, units in solved.plan.project.activities[index].demands.items():
            work[name] += [index] * bool(units)
        for name in relieved(activities[index]):
            work[name] += [index] * (index not in work[name][-1:])
    staff = [each.id for each in solved.request.resources if each.skills and work[each.id]]
    is_open = sum(len(work[name]) for name in staff) <= _MOST_ROWS_UNFOLDED
    return [Fold(solved.resource_label(name), [*work[name]], is_open=is_open) for name in staff]


def modes_beyond_budget(solved: Solved) -> Iterator[Sentence]:
    """The shorter modes, on the chain that sets the end, for which too little is left."""
    left = budgets_left(solved.plan.project)
    workforce = Workforce(solved.request)
    for index in solved.chain if left else ():
        asked, now = solved.request.activities[index], solved.plan.project.activities[index]
        is_open = asked.modes and asked.actual_start is None
        for way in workforce.possible_ways(asked) if is_open else ():
            if way.duration >= now.duration:
                continue
            for name, more in beyond_budget(way, now, left):
                yield say(
                    "{} has a shorter mode, {}, which takes {} more of {}, where {} is left.",
                    label(solved.result.activities[index]),
                    shortened(way.name or way.id),
                    number(plain(more)),
                    solved.resource_label(name),
                    number(plain(left[name])),
                )
