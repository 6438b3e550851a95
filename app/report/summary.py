"""When the work ends, why then, and what changed, in sentences for the page and the terminal."""

from collections.abc import Iterator
from itertools import islice, pairwise

from app.report import choices, moves
from app.report.solved import Solved
from app.report.wording import Name, Sentence, count, joined, label, number, percent, say, shortened
from app.results.levelling_cost import Bottleneck, Skill

_MOST_NAMED = 3


def headline(solved: Solved) -> str:
    return f"Work ends {solved.words.on(solved.end)}"


def cost(solved: Solved) -> Sentence:
    """Of levelling. With other modes or people, it might end earlier still."""
    words, delay = solved.words, solved.delay
    limits = (
        "With these modes and people, resource limits" if solved.has_choices else "Resource limits"
    )
    unlimited = words.on(words.finish(solved.levelling.unlimited_end))
    if not (len(solved.plan.problem.demands) or choices.budgets(solved)):
        return say("No resource limits the work.")
    if solved.levelling.end <= solved.levelling.unlimited_end:
        if solved.has_choices:
            return say("With these modes and people, no wait for a resource delays the end.")
        return say("Resource limits do not delay the end.")
    added = words.span(delay) if delay else "time outside the project's own calendar"
    if solved.bottlenecks:
        if solved.chain and solved.is_kept(solved.chain[0]):
            limits += " and starts kept from the baseline"
        return say("{} add {}: without them it would end {}.", limits, added, unlimited)
    return say("Links and dates alone would let it end {}, earlier by {}.", unlimited, added)


def main_reason(solved: Solved) -> Sentence:
    if solved.bottlenecks:
        return say("Waiting for {}", joined(awaited(solved, each) for each in solved.bottlenecks))
    if len(solved.chain) == 1:
        return say("{} alone sets the end", label(solved.result.activities[solved.chain[0]]))
    if solved.chain:
        is_idle = sum(_gaps(solved)) > sum(_lengths_ahead(solved))
        form = "A chain of {}, mostly lags and gaps" if is_idle else "A chain of {}"
        return say(form, count(len(solved.chain), "activity"))
    return say("The work that sets the end is finished")


def reasons(solved: Solved) -> Iterator[Sentence]:
    if solved.bottlenecks:
        yield _waiting(solved)
    if solved.chain:
        yield from _chain(solved)
        yield from islice(choices.modes_beyond_budget(solved), 1)
    best = max(solved.result.what_if or (), key=solved.gain, default=None)
    if best and solved.gain(best) > 0:
        is_skilled = any(r.skills for r in solved.request.resources if r.id == best.resource)
        more = say("like {}" if is_skilled else "of {}", label(solved.resources[best.resource]))
        yield say(
            "With one more {}, it would end {} earlier.", more, solved.words.span(solved.gain(best))
        )


def awaited(solved: Solved, bottleneck: Bottleneck) -> Name:
    if isinstance(bottleneck, Skill):
        return shortened(bottleneck.name)
    return label(solved.result.resources[bottleneck])


def changes(solved: Solved) -> Iterator[Sentence]:
    if solved.result.moved is None:
        return
    if not solved.moved:
        yield say("Nothing moved from the baseline.")
        return
    reassigned = sum(bool(m.baseline_mode or m.baseline_assigned) for m in solved.result.moved)
    sentence = say(
        "{} of {} moved from the baseline{}.",
        number(len(solved.moved)),
        count(len(solved.result.activities), "activity"),
        f", {number(reassigned)} to another mode or other people" * bool(reassigned),
    )
    activity, move, *_ = solved.moved[0]
    if move.shift:
        by = f"{solved.words.span(move.shift)} {'earlier' if move.shift < 0 else 'later'}"
        sentence += say(" {} moved the most: {}.", label(activity), by)
        sentence += say(" {}", moves.reason(solved, move)) if move.cause else []
    yield sentence


def beginning(solved: Solved, index: int) -> Sentence:
    """Of a chain, by its first activity."""
    asked, got = solved.plan.project.activities[index], solved.result.activities[index]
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
    if (lacked := solved.levelling.unavailable(index)) is not None:
        resource = label(solved.result.resources[lacked])
        return say("{}, which waits for {} {}", label(got), resource, words.phrase("until", date))
    if solved.is_kept(index):
        how = "is frozen at" if solved.is_frozen(index) else "keeps"
        return say("{}, which {} its baseline start {}", label(got), how, words.on(date))
    return say("{}, which starts {}", label(got), words.on(date))


def _waiting(solved: Solved) -> Sentence:
    shares = []
    for each, share in solved.bottlenecks.items():
        named = say("{} ({})", awaited(solved, each), _supply(solved, each))
        shares.append(say("{} is for {}", percent(share), named) if share < 1 else named)
    check = " Check that these limits are meant." * solved.warnings.doubts_the_limits
    if 1 in solved.bottlenecks.values():
        return say("The chain that sets the end waits only for {}.{}", shares[0], check)
    return say("Of the waiting on the chain that sets the end, {}.{}", joined(shares), check)


def _supply(solved: Solved, bottleneck: Bottleneck) -> Sentence:
    if isinstance(bottleneck, Skill):
        names = [label(solved.result.resources[each]) for each in bottleneck.people[:_MOST_NAMED]]
        more = len(bottleneck.people) - len(names)
        return joined([*names, *[f"{number(more)} more"] * bool(more)])
    resource = solved.request.resources[bottleneck]
    return say("capacity {}", "varies" if resource.availability else number(resource.capacity))


def _chain(solved: Solved) -> Iterator[Sentence]:
    words, steps = solved.words, [solved.result.activities[index] for index in solved.chain]
    first = beginning(solved, solved.chain[0])
    if len(steps) == 1:
        yield say("The last to finish is {}.", first)
        return
    yield say("The chain runs from {}, to {}.", first, label(steps[-1]))
    gaps, lengths = _gaps(solved), _lengths_ahead(solved)
    if len(steps) <= _MOST_NAMED and not any(gaps):
        return
    parts = []
    for step, length in zip(steps, lengths, strict=True):
        form = "{} ({} to go)" if length < step.finish - step.start else "{} ({})"
        parts.append((length, say(form, label(step), words.span(length))))
    after_longest = label(steps[1 + gaps.index(max(gaps))])
    where = say(", the longest before {}" if sum(gaps) > max(gaps) else " before {}", after_longest)
    parts.append((sum(gaps), say("lags and other gaps ({}{})", words.span(sum(gaps)), where)))
    ranked = sorted(parts, key=lambda part: -part[0])[:_MOST_NAMED]
    if named := [sentence for length, sentence in ranked if length]:
        yield say("Its longest parts: {}.", joined(named))


def _lengths_ahead(solved: Solved) -> list[int]:
    """Of the activities on the chain, from the status time on."""
    return [finish - start for start, finish in _times_ahead(solved)]


def _gaps(solved: Solved) -> list[int]:
    """Between each activity on the chain and the next."""
    return [max(start - end, 0) for (_, end), (start, _) in pairwise(_times_ahead(solved))]


def _times_ahead(solved: Solved) -> list[tuple[int, int]]:
    now = solved.plan.timeline.number(solved.plan.timeline.status_time)
    steps = (solved.result.activities[index] for index in solved.chain)
    return [(max(each.start, now), max(each.finish, now)) for each in steps]
