"""What the annealing keeps: a schedule that stays booked, and the few activities that a step frees.

A step never decodes the whole schedule. It takes the freed activities out of the profile and puts
them in again, and if the result is not kept, it puts just those back where they were.
"""

from typing import NamedTuple

from solver.compiled.arrays import Floats, Ints, Rows, unsigned
from solver.compiled.intrinsics import copy
from solver.compiled.jit import inline
from solver.kernels.flexible.decoder import FlexibleDecoder
from solver.kernels.flexible.spending import change_mode
from solver.kernels.flexible.tables import RESOURCE, UNKNOWN, Tables, team_slots
from solver.model.levels import Score

CURRENT, TRIAL, BEST = range(3)
"""The rows of a state's schedules. Between two steps, the trial equals the current schedule."""

OVERRUN, YIELDED, FROZEN_MOVED, FROZEN_REASSIGNED, SCORE = range(5)
"""The levels of the annealing. Fixed and frozen starts come before the whole of a `Score`: by how
much fixed starts give way in all, how many frozen activities have another start, and how many of
the rest have another mode or team."""
SPENDING = SCORE + len(Score._fields)
"""The last level. The priorities are compared just before it."""

UNTOUCHED, WAITING, PLACED = range(3)
"""The values of `status`: what the step has done with an activity so far."""
EARLIEST, ON_TARGET, AS_IN_BASELINE = range(3)
"""The values of `aim`: the first fit from `since` on; its target with any mode and team; or its
target with those of the baseline. An activity that misses one aim goes on to the next lower."""
TOUCHED, QUEUED, MISPLACED, SAVINGS_TRIED, WORK = range(5)
"""The entries of `counts`. Work is counted in attempts to place an activity."""

BITS = 63
_SCANNED_PER_ATTEMPT = 200


class Context(NamedTuple):
    """What all threads read of the problem."""

    predecessors: Rows
    successors: Rows
    movable: Ints
    """The activities that are not load from the outset."""
    is_movable: Ints
    keeps_target: Ints
    """Marks the movable activities that are fixed or frozen, and so always try their targets."""
    latest_start: Ints
    last_finish: int
    """The profile has no room for work that finishes later."""
    baseline_entry: Ints
    """Each activity's row in `Objective.baseline`, or -1."""
    mode_bits: Ints
    """For each mode, the two words that `held_bits` gives for its own demands."""
    resources: Ints
    """For each activity, the first of those words for all the resources that it may use."""
    yielding: Ints
    frozen: Ints
    priority: Ints
    by_priority: Ints
    """The activities from the highest priority down. Empty if all are equal."""
    budget_shares: Floats
    savings: Ints
    """Rows of (activity, mode) that spend less, for the first steps to try in turn."""
    mean_duration: float
    rates: Floats
    """What each level counts for, when a worse schedule is weighed against the heat."""
    first_traded: int
    """A loss on a level before this one is not made up for by gains on later levels."""
    stays_near: float
    """The share of the steps in which moved work stays near its target, and does not go early."""


class State(NamedTuple):
    """One thread's search. The first three fields have the rows `CURRENT`, `TRIAL` and `BEST`."""

    start: Ints
    choice: Ints
    score: Floats
    finish: Ints
    completion: Ints
    is_loose: Ints
    """These three are of the current schedule. A loose activity has found no room to be booked."""
    is_booked: Ints
    missed: Ints
    held: Ints
    """These three are of the trial. `held` has each activity's `held_bits`."""
    misplaced: Ints
    place_in_misplaced: Ints
    """The activities that are off their baseline or too late, and where that list has each."""
    touched: Ints
    queue: Ints
    """The activities that the step has freed, and those of them that still wait for a place."""
    status: Ints
    key: Ints
    aim: Ints
    since: Ints
    pushes: Ints
    """How many other activities one may still push out of its way."""
    may_choose: Ints
    """Whether it has yet to use the decoder's `freedom` for its present aim."""
    neighbours: Ints
    counts: Ints
    rng: Ints


@inline
def free(state: State, activity: int, key: int, aim: int, since: int, pushes: int) -> None:
    """Queue an activity to be placed anew. Lower keys go first."""
    counts = state.counts
    if state.status[activity] == UNTOUCHED:
        state.touched[counts[TOUCHED]] = activity
        counts[TOUCHED] += 1
    if state.status[activity] != WAITING:
        state.queue[counts[QUEUED]] = activity
        counts[QUEUED] += 1
    state.status[activity], state.key[activity], state.aim[activity] = WAITING, key, aim
    state.since[activity], state.pushes[activity], state.may_choose[activity] = since, pushes, 1


@inline
def adopt(decoder: FlexibleDecoder, choice: Ints, source: Ints, activity: int) -> None:
    """Give an activity the mode and the team that another choice has for it, if it has any."""
    tables = decoder.tables
    if source[activity] >= 0:
        change_mode(tables, choice, decoder.spent, activity, source[activity])
        first, end = tables.first_slot[activity], tables.first_slot[activity + 1]
        if first < end and source[first] != UNKNOWN:
            copy(source[first:end], choice[first:end])


@inline
def held_bits(tables: Tables, context: Context, choice: Ints, activity: int) -> tuple[int, int]:
    """Return two words with a bit for each resource that the activity holds.

    A resource's bits are the last two digits of its number to the base `BITS`. So activities that
    share a resource have a common bit in both words, and others seldom do.
    """
    mode = unsigned(choice[activity])
    low, high = context.mode_bits[mode, 0], context.mode_bits[mode, 1]
    for member in choice[team_slots(tables, choice, activity)]:
        resource = unsigned(tables.candidates[member, RESOURCE])
        low, high = low | 1 << resource % BITS, high | 1 << resource // BITS % BITS
    return low, high


@inline
def count_scans(state: State, scans: int) -> None:
    """Count the work of looking at every activity so many times."""
    state.counts[WORK] += scans * len(state.key) // _SCANNED_PER_ATTEMPT
