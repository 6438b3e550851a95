"""Carrying out a schedule with other durations than the planned ones.

A run decodes the schedule's own list, so links, releases and resources all hold. Work starts as
soon as it can, unless the schedule itself has it wait for no such reason.
"""

from copy import copy
from typing import NamedTuple

import numpy as np

from solver.compiled import intrinsics
from solver.compiled.arrays import Ints, Rows, ints, rows, zeros
from solver.compiled.jit import kernel
from solver.explain.critical_in_runs import Tally, count_critical, new_tally
from solver.explain.uncertainty import PARTS, Uncertainty
from solver.kernels.bit_packing import pack
from solver.kernels.decoders import Decoder, decode_serial
from solver.kernels.objective import complete
from solver.kernels.pauses import for_steps, most_pieces
from solver.kernels.profile import new_profile, own_copy
from solver.model import graph, stages
from solver.model.calendars import Calendars
from solver.model.links import Links
from solver.model.problem import Problem


class Policy(NamedTuple):
    """What a run takes from a schedule: the order of the activities, and their release times."""

    order: Ints
    release: Ints


class Runs:
    """Simulates schedules with no start after `last_start`, on one thread. Times are in `PARTS`.

    Runs keep the problem's `precedences`, since an offset says nothing of other durations.
    """

    def __init__(self, problem: Problem, uncertainty: Uncertainty, last_start: int) -> None:
        self._problem, done = problem, uncertainty.done
        self._done, self._planned = done, ints([(problem.durations - done) * PARTS])
        self.releases = (problem.releases + done) * PARTS
        links = problem.precedences.by_successor()
        lag = links.lag - done[links.before] * (1 - links.from_finish)
        links = links._replace(lag=lag * PARTS)
        longest = np.ceil((uncertainty.pessimistic - done) * PARTS)
        reach = int(longest.sum() + np.maximum(links.lag, 0).sum()) + 1
        self.horizon = max(problem.horizon, last_start) * PARTS + reach
        """Every run ends by then, unless an activity misses its last window."""
        self._links, self._reach, self._pessimistic = links, reach, uncertainty.pessimistic
        self._decoder = self._new_decoder()
        listed = stages.members(problem)
        self._members = listed._replace(first=np.append(listed.first, listed.first[-1:]))
        self._start, self._no_tally = zeros(problem.size), new_tally(0, zeros(0))

    def for_another_thread(self) -> "Runs":
        other, decoder = copy(self), self._decoder
        duration = decoder.profile.duration.copy()
        working = decoder.pauses.working._replace(duration=duration)
        other._decoder = Decoder(
            decoder.release.copy(),
            decoder.predecessors._replace(value=zeros(self._links.size)),
            own_copy(decoder.profile)._replace(duration=duration),
            decoder.pauses._replace(working=working),
            duration if self._problem.calendars is None else duration.copy(),
        )
        other._start = zeros(len(duration))
        return other

    def policy(self, starts: Ints) -> Policy:
        """Derive a schedule's policy: what would start early even as planned gets a release."""
        policy = Policy(graph.order_by(self._problem.successors, starts), self.releases.copy())
        starts, links = (starts + self._done) * PARTS, self._decoder.predecessors
        for _ in range(10):
            self.completions(policy, self._planned)
            if not (early := self._start < starts).any():
                return policy
            # Only the first of a row of early starters waits by choice.
            early[links.owners()[early[links.item]]] = False
            policy.release[early] = starts[early]
        return policy._replace(release=starts)

    def completions(self, policy: Policy, durations: Ints, tally: Tally | None = None) -> Ints:
        """Return each milestone's completion, then the project's, for each row of durations."""
        orders = policy.order[np.newaxis]
        return ints(self.of_lists(orders, durations, policy.release, tally)[0])

    def of_lists(
        self, orders: Ints, durations: Ints, release: Ints, tally: Tally | None = None
    ) -> Ints:
        """Return the `completions` for each of several activity lists."""
        found = zeros(len(orders), len(durations), len(self._members.first) - 1)
        self._decoder.release[:] = release
        model = self._decoder, self._links, self._members, tally or self._no_tally
        _run(*model, orders, durations, self._start, found)
        return found

    def new_tally(self) -> Tally:
        fixed = np.full(self._problem.size, -1)
        fixed[self._problem.fixed[:, 0]] = self.releases[self._problem.fixed[:, 0]]
        return new_tally(self._problem.size, fixed)

    def _new_decoder(self) -> Decoder:
        problem, links, horizon = self._problem, self._links, self.horizon
        # A fixed start can be missed like any other, so here it is a release.
        movable = problem.but(fixed=())
        packing = pack(movable, for_steps=True)
        times = packing.reserved[:, 1:3]
        times[:] = np.where(
            times * movable.tick == movable.horizon, horizon, times * movable.tick * PARTS
        )
        duration, pieces = self._planned[0].copy(), None
        pauses = for_steps(problem.network.working, zeros(0))
        if problem.calendars is not None:
            working = _in_parts(problem.calendars, horizon).for_kernels(duration, links)
            pieces = most_pieces(problem, packing, working, ints(np.ceil(self._pessimistic)) + 1)
            pauses = for_steps(working, pieces)
        profile = new_profile(packing, duration, horizon + self._reach, stepped=True, pieces=pieces)
        predecessors = rows(problem.size, links.after, links.before, zeros(links.size))
        length = duration if problem.calendars is None else duration.copy()
        return Decoder(self.releases.copy(), predecessors, profile, pauses, length)


def _in_parts(calendars: Calendars, horizon: int) -> Calendars:
    """Convert calendars to parts. Work waits for the horizon if they end, as with a resource."""
    extent = calendars.extent * PARTS
    spans = [
        (np.append(begin * PARTS, extent), np.append(end * PARTS, horizon))
        for begin, end in map(calendars.spans, range(calendars.count))
    ]
    followed = list(calendars.followed)
    for activity in calendars.ending:
        followed[activity] += (len(spans),)
    return Calendars([*spans, (ints([0]), ints([extent]))], horizon, followed, calendars.counting)


@kernel
def _run(
    decoder: Decoder,
    links: Links,
    members: Rows,
    tally: Tally,
    orders: Ints,
    durations: Ints,
    start: Ints,
    completions: Ints,
) -> None:
    """Decode each list with each row of durations. `links` must be in the decoder's order."""
    duration = decoder.profile.duration
    for run in range(len(durations)):
        intrinsics.copy(durations[run], duration)
        for link, lag in enumerate(links.lag):
            offset = lag + links.from_finish[link] * duration[links.before[link]]
            offset -= links.to_finish[link] * duration[links.after[link]]
            decoder.predecessors.value[link] = offset
        for place in range(len(orders)):
            decode_serial(decoder, orders[place], start)
            complete(members, start, decoder.length, completions[place, run])
            if len(tally.counts):
                count_critical(tally, decoder, members, start, completions[place, run])
