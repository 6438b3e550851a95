"""How a replan differs from its baseline, in sentences."""

from collections.abc import Iterator

from app.faults import with_and
from app.report import moves
from app.report.solved import Solved
from app.report.wording import Sentence, count, joined, label, number, say

_MOST_NAMED = 5


def of_the_end_and_the_milestones(solved: Solved) -> Iterator[Sentence]:
    """Say how the end and the milestones moved from the baseline, where that is known.

    Results of releases 1.0 and 1.1 do not have these shifts.
    """
    if shift := solved.result.end_shift:
        yield say("The end is {} than in the baseline.", solved.words.shift(shift))
    elif shift == 0:
        yield say("The end has not moved from the baseline.")
    if sentence := _of_the_milestones(solved):
        yield sentence


def of_the_activities(solved: Solved) -> Iterator[Sentence]:
    if solved.result.moved is None:
        return
    if not solved.moved:
        yield say("No activity's start has moved from the baseline.")
        return
    moved = solved.result.moved
    counts = {
        "another start": sum(
            bool(m.shift) or not (m.baseline_mode or m.baseline_assigned) for m in moved
        ),
        "another mode": sum(m.baseline_mode is not None for m in moved),
        "other people": sum(m.baseline_assigned is not None for m in moved),
    }
    sentence = say(
        "Of {}, {} than in the baseline.",
        count(len(solved.result.activities), "activity"),
        joined(
            f"{number(n)} {'has' if n == 1 else 'have'} {what}" for what, n in counts.items() if n
        ),
    )
    activity, move, *_ = solved.moved[0]
    if move.shift:
        form = " {} moved the furthest, and starts {}."
        if move.cause == "actual_start":
            form = " {} moved the furthest: it began {}."
        sentence += say(form, label(activity), solved.words.shift(move.shift))
        if move.cause not in (None, "actual_start", "pull_forward"):
            sentence += say(" {}", moves.reason(solved, move))
    if solved.request.options.pull_forward and any(each.shift < 0 for each in moved):
        sentence += say(" As asked, work that is not frozen was pulled forward where it could be.")
    yield sentence


def costs(solved: Solved) -> Iterator[str]:
    """Say which penalties the solve put on changes from the baseline, if any."""
    options, words = solved.request.options, solved.words
    forms = {
        "{} for each move from the baseline": options.move_cost,
        "{} for each change of people or mode": options.reassign_cost * solved.has_choices,
        f"{{}} for each {words.period} by which a milestone slips": options.slip_cost
        * any(each.shift is not None for each in solved.result.milestones),
    }
    listed = [form.format(number(cost)) for form, cost in forms.items() if cost]
    if not listed or solved.result.moved is None:
        return
    sentence = f"The search counted a cost of {with_and(listed)}."
    if options.move_horizon is not None and (options.move_cost or options.reassign_cost):
        horizon = words.start(solved.plan.timeline.not_before(options.move_horizon))
        sentence += f" Work {words.phrase('from', horizon)} on was free to change."
    yield sentence


def _of_the_milestones(solved: Solved) -> Sentence:
    """Say how the milestones moved: the greatest slips first, and then the greatest gains."""
    milestones = solved.result.milestones
    shifted = sorted(
        ((each, each.shift) for each in milestones if each.shift),
        key=lambda pair: (pair[1] < 0, -abs(pair[1])),
    )
    unmoved = sum(each.shift == 0 for each in milestones)
    if not shifted and unmoved == len(milestones):
        return say("No milestone has moved.") if milestones else []
    named = [
        say("{} is {}", label(each), solved.words.shift(shift))
        for each, shift in shifted[:_MOST_NAMED]
    ]
    rest = [shift for _, shift in shifted[_MOST_NAMED:]]
    counts = {
        "{} more {} later": sum(shift > 0 for shift in rest),
        "{} more {} earlier": sum(shift < 0 for shift in rest),
        "{} other" + "s" * (unmoved > 1) + " {} unchanged": unmoved * bool(shifted),
        "{} {} unchanged": unmoved * (not shifted),
    }
    named += [say(form, number(n), "is" if n == 1 else "are") for form, n in counts.items() if n]
    return say("Of the milestones, {}.", joined(named)) if named else []
