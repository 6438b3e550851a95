"""When the work ends, why then, and what changed, in sentences for the page and the terminal."""

from collections.abc import Iterator
from itertools import pairwise

from app.report.solved import Solved
from app.report.wording import Sentence, count, joined, label, number, percent, say

_MOST_NAMED = 3


def headline(solved: Solved) -> str:
    return f"Work ends {solved.words.on(solved.end)}"


def cost(solved: Solved) -> Sentence:
    """Of levelling."""
    words, delay = solved.words, solved.delay
    unlimited = words.on(words.finish(solved.levelling.unlimited_end))
    if not len(solved.plan.problem.demands):
        return say("No resource limits the work.")
    if solved.levelling.end <= solved.levelling.unlimited_end:
        return say("Resource limits do not delay the end.")
    added = words.span(delay) if delay else "time outside the project's own calendar"
    if solved.bottlenecks:
        return say("Resource limits add {}: without them it would end {}.", added, unlimited)
    return say("Links and dates alone would let it end {}, earlier by {}.", unlimited, added)


def main_reason(solved: Solved) -> Sentence:
    if solved.bottlenecks:
        resources = map(solved.result.resources.__getitem__, solved.bottlenecks)
        return say("Waiting for {}", joined(map(label, resources)))
    if len(solved.chain) == 1:
        return say("{} alone sets the end", label(solved.result.activities[solved.chain[0]]))
    if solved.chain:
        return say("A chain of {}", count(len(solved.chain), "activity"))
    return say("The work that sets the end is finished")


def reasons(solved: Solved) -> Iterator[Sentence]:
    if solved.bottlenecks:
        yield _waiting(solved)
    if solved.chain:
        yield from _chain(solved)
    best = max(solved.result.what_if or (), key=solved.gain, default=None)
    if best and solved.gain(best) > 0:
        (resource,) = (each for each in solved.result.resources if each.id == best.resource)
        gain = solved.words.span(solved.gain(best))
        yield say("With one more of {}, it would end {} earlier.", label(resource), gain)


def changes(solved: Solved) -> Iterator[Sentence]:
    if solved.result.moved is None:
        return
    if not solved.moved:
        yield say("Nothing moved from the baseline.")
        return
    activity, move, _ = solved.moved[0]
    yield say(
        "{} of {} moved from the baseline. {} moved the most: {} {}.",
        number(len(solved.moved)),
        count(len(solved.result.activities), "activity"),
        label(activity),
        solved.words.span(move.shift),
        "earlier" if move.shift < 0 else "later",
    )


def beginning(solved: Solved, index: int) -> Sentence:
    """Of a chain, by its first activity."""
    asked, got = solved.request.activities[index], solved.result.activities[index]
    problem, timeline, words = solved.plan.problem, solved.plan.timeline, solved.words
    is_at_release = timeline.not_before(asked.release) > timeline.status_time and (
        problem.network.first_starts(problem.releases)[index] == solved.starts[index]
    )
    date = words.date(got.start_at, got.start)
    if asked.actual_start is not None:
        return say("{}, which began {}", label(got), words.on(date))
    if asked.fixed_start is not None:
        return say("{}, which is fixed to start {}", label(got), words.on(date))
    if is_at_release:
        return say("{}, which may not start {}", label(got), words.phrase("before", date))
    return say("{}, which starts {}", label(got), words.on(date))


def _waiting(solved: Solved) -> Sentence:
    shares = []
    for index, share in solved.bottlenecks.items():
        resource = solved.request.resources[index]
        capacity = "varies" if resource.availability else number(resource.capacity)
        named = say("{} (capacity {})", label(solved.result.resources[index]), capacity)
        shares.append(say("{} is for {}", percent(share), named) if share < 1 else named)
    is_much = len(solved.warnings) < len(solved.result.warnings)
    check = " Check that these limits are meant." * is_much
    if 1 in solved.bottlenecks.values():
        return say("The chain that sets the end waits only for {}.{}", shares[0], check)
    return say("Of the waiting on the chain that sets the end, {}.{}", joined(shares), check)


def _chain(solved: Solved) -> Iterator[Sentence]:
    words, steps = solved.words, [solved.result.activities[index] for index in solved.chain]
    first = beginning(solved, solved.chain[0])
    if len(steps) == 1:
        yield say("The last to finish is {}.", first)
        return
    yield say("The chain runs from {}, to {}.", first, label(steps[-1]))
    longest = sorted(steps, key=lambda each: each.start - each.finish)[:_MOST_NAMED]
    parts = [(each.finish - each.start, label(each)) for each in longest]
    between = sum(max(after.start - before.finish, 0) for before, after in pairwise(steps))
    ranked = sorted([*parts, (between, "lags and other gaps")], key=lambda part: -part[0])
    named = [say("{} ({})", name, words.span(n)) for n, name in ranked[:_MOST_NAMED] if n]
    if named and (len(steps) > _MOST_NAMED or between):
        yield say("Its longest parts: {}.", joined(named))
