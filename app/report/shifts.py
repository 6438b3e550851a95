"""How a replan differs from its baseline, in sentences."""

from collections.abc import Iterator

from app.report import moves
from app.report.solved import Solved
from app.report.wording import Sentence, count, joined, label, number, say

_MOST_NAMED = 5


def of_the_end_and_the_milestones(solved: Solved) -> Iterator[Sentence]:
    """Those whose time in the baseline is known. Results of releases 1.0 and 1.1 know none."""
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
        if move.cause not in (None, "actual_start"):
            sentence += say(" {}", moves.reason(solved, move))
    yield sentence


def _of_the_milestones(solved: Solved) -> Sentence:
    """The greatest slips are named first, and then the greatest gains."""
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
