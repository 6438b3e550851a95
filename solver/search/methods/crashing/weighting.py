"""Local search on a schedule with conflicts, which weigh more the longer they last.

A conflict is a broken link, a resource overloaded in one period, or an exceeded budget. A sweep
moves each activity in one to the mode, the team and the start with the least weight of conflicts.
Then those that remain get heavier, and all others lighter. (This is the breakout method of Morris,
1993.)
"""

from typing import NamedTuple

import numpy as np

from solver.compiled.arrays import Ints, entries, unsigned, zeros
from solver.compiled.intrinsics import WINDOW, copy, lowest_bit
from solver.compiled.jit import helper, inline, kernel
from solver.compiled.random_numbers import below, uniform
from solver.kernels.flexible.tables import END, FIRST, ONE_UNIT, SIZE, SKILLS, team_slots
from solver.kernels.pauses import worked
from solver.search.methods.crashing.model import (
    EARLIEST_START,
    HEAD,
    LAG,
    LATEST_FINISH,
    LATEST_START,
    TAIL,
    Crashable,
    Model,
    Singles,
)

_REACH, _SUBSTITUTES = 12, 6
"""How far a start can move in one step, and how many other people a step tries."""
_RESTLESS, _RESTLESS_OVER_BUDGET, _MOST_RESTLESS = 0.1, 0.55, 25
"""The share of the activities without a conflict that a sweep moves as well, and their number."""
_FADING, _FEW_CONFLICTS = np.float32(0.01), 4
"""With more conflicts, each gains less weight, or they would breed ever more in a dense plan."""
_MARGIN = 8 * WINDOW
"""Periods after the last window. They allow for pauses, and for loops over whole vectors."""
_THRIFT = 0.35
"""The share of a budget's weight that costs have even while it holds."""
_NOISE = 1e-3
"""It breaks ties."""
_ZERO = np.float32(0)


class State(NamedTuple):
    windows: Ints
    choice: Ints
    ends: Ints
    periods: Ints
    """By activity: the periods in which it works."""
    free: Singles
    """By resource and period. Below 0, it is overloaded."""
    left: Ints
    """Of each budget."""
    period_weight: Singles
    link_weight: Singles
    budget_weight: Singles
    order: Ints
    scratch: Singles
    """Its rows are room to weigh an activity's periods, starts and finishes."""
    worked: Ints
    team: Ints
    """Room for the team on trial, and for the best one."""
    noise: Singles
    rng: Ints
    conflicts: Ints
    """How many the last sweep left."""


_OF_THE_MODE, _OF_THE_TEAM, _BY_START, _BY_FINISH = range(4)


def new_state(crashable: Crashable, windows: Ints, choice: Ints, start: Ints, rng: Ints) -> State:
    """With this choice and these starts. An activity that is outside its window is in conflict."""
    model, size = crashable.model, len(start)
    last = max(windows[:, LATEST_FINISH].max(), start.max())
    periods = int(last + model.duration.max()) + _MARGIN
    state = State(
        windows,
        choice.copy(),
        np.repeat(start, 2),
        zeros(size, model.duration.max()),
        crashable.capacities(periods),
        model.tables.budgets.copy(),
        np.repeat(model.demand_weight[:, None], periods, axis=1),
        np.ones(len(model.links), dtype=np.float32),
        model.cost_weight.copy(),
        np.arange(size),
        np.zeros((4, periods), dtype=np.float32),
        zeros(periods),
        zeros(2, model.tables.rosters[:, SIZE].max()),
        _NOISE * np.random.default_rng(0).random(WINDOW**2, dtype=np.float32),
        rng,
        zeros(1),
    )
    _settle_all(model, state)
    return state


@kernel
def _settle_all(model: Model, state: State) -> None:
    for activity in state.order:
        _settle(model, state, activity, state.ends[2 * activity])


@kernel
def resolve(model: Model, state: State, sweeps: int) -> int:
    """Gives how many sweeps it made. Fewer than were asked for mean that no conflict is left."""
    order, rng = state.order, state.rng
    usual = min(_RESTLESS, _MOST_RESTLESS / len(order))
    for done in range(sweeps):
        share = _RESTLESS_OVER_BUDGET if _is_over_budget(state) else usual
        outside = 0
        for place in range(len(order)):
            other = unsigned(place + below(rng, len(order) - place))
            activity, order[other] = unsigned(order[other]), order[place]
            order[place] = activity
            if uniform(rng) < share or _is_in_conflict(model, state, activity):
                _move(model, state, activity)
                outside += _is_outside(state, activity)
        if not _reweigh(model, state) and not outside:
            return done
    return sweeps


@inline
def _is_over_budget(state: State) -> bool:
    is_over = False
    for left in state.left:
        is_over |= left < 0
    return is_over


@inline
def _is_outside(state: State, activity: int) -> bool:
    is_late = state.ends[2 * activity] > state.windows[activity, LATEST_START]
    return bool(is_late | (state.ends[2 * activity + 1] > state.windows[activity, LATEST_FINISH]))


@inline
def _broken_by(links: Ints, ends: Ints, link: int) -> int:
    return int(
        ends[unsigned(links[link, TAIL])] + links[link, LAG] - ends[unsigned(links[link, HEAD])]
    )


@inline
def _row(model: Model, mode: int, team: Ints, member: int) -> int:
    """The mode's own row comes before those of the members."""
    return unsigned(
        mode if member < 0 else model.tables.candidates[unsigned(team[member]), ONE_UNIT]
    )


@inline
def _is_in_conflict(model: Model, state: State, activity: int) -> bool:
    has_conflict, demands, at = _is_outside(state, activity), model.demands, model.links_at
    for entry in range(at.first[2 * activity], at.first[2 * activity + 2]):
        has_conflict |= _broken_by(model.links, state.ends, at.item[entry]) > 0
    mode, team = (
        unsigned(state.choice[activity]),
        state.choice[team_slots(model.tables, state.choice, activity)],
    )
    for member in range(-1, len(team)):
        for entry in entries(demands, _row(model, mode, team, member)):
            for period in state.periods[activity, : model.duration[mode]]:
                has_conflict |= state.free[demands.item[entry], unsigned(period)] < 0
    return has_conflict


@helper
def _book(model: Model, state: State, activity: int, sign: int) -> None:
    demands, costs = model.demands, model.tables.costs
    mode, team = (
        unsigned(state.choice[activity]),
        state.choice[team_slots(model.tables, state.choice, activity)],
    )
    for member in range(-1, len(team)):
        for entry in entries(demands, _row(model, mode, team, member)):
            amount = np.float32(sign * demands.value[entry])
            for period in state.periods[activity, : model.duration[mode]]:
                state.free[demands.item[entry], unsigned(period)] -= amount
    for entry in entries(costs, mode):
        state.left[costs.item[entry]] -= sign * costs.value[entry]


@helper
def _settle(model: Model, state: State, activity: int, start: int) -> None:
    """Book the activity from this start on, with its present choice."""
    mode, team = (
        unsigned(state.choice[activity]),
        state.choice[team_slots(model.tables, state.choice, activity)],
    )
    duration = model.duration[mode]
    _list_worked(model, mode, team, start, state.free.shape[1], duration, state.worked)
    for place in range(duration):
        state.periods[activity, place] = start + state.worked[place]
    state.ends[2 * activity] = start
    state.ends[2 * activity + 1] = state.periods[activity, duration - 1] + 1 if duration else start
    _book(model, state, activity, 1)


@inline
def _list_worked(
    model: Model, mode: int, team: Ints, first: int, end: int, wanted: int, listed: Ints
) -> int:
    """The periods before the end in which they work, counted from the first. Gives how many.

    It may stop once it has as many as are wanted.
    """
    tables, count = model.tables, 0
    if not len(model.pauses.works):
        count = min(wanted, end - first)
        for place in range(count):
            listed[place] = place
        return count
    for time in range(first, end, WINDOW):
        works, has_own = (1 << min(end - time, WINDOW)) - 1, len(team) == 0
        for member in range(-1, len(team)):
            row = _row(model, mode, team, member)
            works &= worked(model.pauses, row, time)
            has_own |= tables.has_own_calendar[row]
        if not has_own:
            works &= worked(model.pauses, len(tables.weeks) - 2, time)
        while works:
            listed[unsigned(count)] = time - first + lowest_bit(works)
            works, count = works & (works - 1), count + 1
        if count >= wanted:
            break
    return count


@inline
def _move(model: Model, state: State, activity: int) -> None:
    """Put the activity in the mode, with the team and at the start that weigh least."""
    tables, window, choice = model.tables, state.windows[activity], state.choice
    own, start = unsigned(choice[activity]), state.ends[2 * activity]
    own_team = choice[team_slots(tables, choice, activity)]
    _book(model, state, activity, -1)
    last = min(window[LATEST_START], start + _REACH)
    first = max(window[EARLIEST_START], min(start, last) - _REACH)
    _weigh_links(model, state, 2 * activity, first, last - first + 1, state.scratch[_BY_START])
    best_mode, best_start, least = own, start, np.float32(np.inf)
    copy(own_team, state.team[1])
    for mode in range(tables.first_mode[activity], tables.first_mode[activity + 1]):
        duration, costs = model.duration[mode], _weight_of_costs(model, state, mode)
        for_pauses = (duration + _REACH) * (len(model.pauses.works) > 0)
        end, size = (
            min(window[LATEST_FINISH], last + duration + for_pauses),
            tables.rosters[mode, SIZE],
        )
        keeps_team = size == 0 or (
            tables.rosters[mode, FIRST] == tables.rosters[own, FIRST] and size == len(own_team)
        )
        if first + duration <= end and costs < least and (keeps_team or size == 1):
            finishes = end - first - duration + 1
            _weigh_links(
                model,
                state,
                2 * activity + 1,
                first + duration,
                finishes,
                state.scratch[_BY_FINISH],
            )
            weight, time = _best_team(
                model, state, mode, own_team[: size * keeps_team], (first, last, end), least - costs
            )
            if time >= 0:
                least, best_mode, best_start = costs + weight, mode, first + time
    choice[activity] = best_mode
    team = choice[team_slots(tables, choice, activity)]
    copy(state.team[1, : len(team)], team)
    _settle(model, state, activity, best_start)


@inline
def _best_team(
    model: Model, state: State, mode: int, own: Ints, times: tuple[int, int, int], least: np.float32
) -> tuple[np.float32, int]:
    """Try its `own` team, and a few substitutes for one member. If one weighs less than `least`,
    write that team, and give its weight and its start. Else the start is -1.

    The `times` are the first start, the last start and the last finish.
    """
    (first, last, end), tables, best = times, model.tables, -1
    roster, duration = tables.rosters[mode], model.duration[mode]
    team, slot = state.team[0, : roster[SIZE]], below(state.rng, roster[SIZE])
    copy(own, team)
    state.scratch[_OF_THE_MODE, : (end - first + WINDOW - 1) & -WINDOW] = 0
    for member in range(-1, len(team)):
        if member != slot:
            _add_overloads(model, state, _row(model, mode, team, member), first, end, _OF_THE_MODE)
    candidates, tried = roster[END] - roster[FIRST], 0
    offset, wanted = below(state.rng, candidates), last - first + max(duration, 1)
    for turn in range(-1 if len(own) == len(team) else 0, candidates):
        if turn >= 0:
            team[slot] = roster[FIRST] + (offset + turn) % candidates
            if tried == _SUBSTITUTES or not _can_step_in(model, mode, own, slot, team[slot]):
                continue
            tried += 1
        if len(team):
            _add_overloads(model, state, _row(model, mode, team, slot), first, end, _OF_THE_TEAM)
        count = _list_worked(model, mode, team, first, end + (duration == 0), wanted, state.worked)
        weights = state.scratch[_OF_THE_TEAM if len(team) else _OF_THE_MODE]
        weight, time = _best_start(state, weights, count, last - first, duration)
        if weight < least:
            least, best = weight, time
            copy(team, state.team[1])
    return least, best


@inline
def _can_step_in(model: Model, mode: int, team: Ints, slot: int, candidate: int) -> bool:
    skill = model.slot_skill.item[model.slot_skill.first[mode] + slot]
    is_able = model.tables.candidates[candidate, SKILLS] >> skill & 1
    for member in team:
        is_able &= member != candidate
    return bool(is_able)


@inline
def _best_start(
    state: State, weights: Singles, count: int, last: int, duration: int
) -> tuple[np.float32, int]:
    """The least weight and its start, among the `count` periods in `state.worked`."""
    periods, by_start, by_finish = state.worked, state.scratch[_BY_START], state.scratch[_BY_FINISH]
    noise = state.noise[below(state.rng, len(state.noise) - 4 * WINDOW) :]
    weight, least, best = _ZERO, np.float32(np.inf), 0
    for period in periods[: min(duration - 1, count) * (duration > 0)]:
        weight += weights[unsigned(period)]
    for place in range(count - max(duration, 1) + 1):
        time = unsigned(periods[place])
        if time > last:
            break
        final = unsigned(periods[unsigned(place + max(duration, 1) - 1)])
        weight += weights[final]
        total = (
            weight
            + by_start[time]
            + by_finish[unsigned(final + 1 - max(duration, 1))]
            + noise[place]
        )
        if total < least:
            least, best = total, time
        weight -= weights[time]
    return least, best


@inline
def _weight_of_costs(model: Model, state: State, mode: int) -> np.float32:
    weight, costs = 0.0, model.tables.costs
    for entry in entries(costs, mode):
        budget, cost = costs.item[entry], costs.value[entry]
        excess = min(max(cost - state.left[budget], 0), cost)
        weight += state.budget_weight[budget] * (excess + _THRIFT * cost)
    return np.float32(weight)


@inline
def _add_overloads(model: Model, state: State, row: int, first: int, end: int, target: int) -> None:
    """To a row of the scratch, what the row would overload in each period from the first on."""
    demands, count = model.demands, (end - first + WINDOW - 1) & -WINDOW
    total = state.scratch[target]
    if target == _OF_THE_TEAM:
        copy(state.scratch[_OF_THE_MODE, :count], total)
    for entry in entries(demands, row):
        resource, amount = demands.item[entry], np.float32(demands.value[entry])
        free, weight = state.free[resource, first:], state.period_weight[resource, first:]
        for period in range(count):
            total[period] += weight[period] * min(max(amount - free[period], _ZERO), amount)


@inline
def _weigh_links(
    model: Model, state: State, own: int, first: int, count: int, total: Singles
) -> None:
    """What one end of an activity would break, at each of so many times from the first on."""
    links_at, padded = model.links_at, (count + WINDOW - 1) & -WINDOW
    for place in range(padded):
        total[place] = 0
    for entry in entries(links_at, own):
        link, side = links_at.item[entry], unsigned(links_at.value[entry])
        step, other = 1 - 2 * side, state.ends[unsigned(model.links[link, unsigned(1 - side)])]
        broken = step * (first - other) + model.links[link, LAG]
        if max(broken, broken + step * (count - 1)) > 0:
            weight, base, slope = state.link_weight[link], np.float32(broken), np.float32(step)
            for place in range(padded):
                total[place] += weight * max(base + slope * np.float32(np.int32(place)), _ZERO)


@inline
def _reweigh(model: Model, state: State) -> bool:
    """Gives whether there is a conflict."""
    conflicts, gain = 0, np.float32(min(1, _FEW_CONFLICTS / (state.conflicts[0] + 1)))
    for resource, least in enumerate(model.demand_weight):
        free, weight = state.free[resource], state.period_weight[resource]
        for period in range(len(free) - _MARGIN + WINDOW):
            conflicts += free[period] < 0
            weight[period] = _reweighed(weight[period], least, gain if free[period] < 0 else _ZERO)
    for link, present in enumerate(state.link_weight):
        is_broken = _broken_by(model.links, state.ends, link) > 0
        conflicts += is_broken
        state.link_weight[link] = _reweighed(present, np.float32(1), gain if is_broken else _ZERO)
    for budget, least in enumerate(model.cost_weight):
        is_over, weight_now = state.left[budget] < 0, state.budget_weight[budget]
        conflicts += is_over
        state.budget_weight[budget] = _reweighed(weight_now, least, gain if is_over else _ZERO)
    state.conflicts[0] = conflicts
    return conflicts > 0


@inline
def _reweighed(weight: np.float32, least: np.float32, gain: np.float32) -> np.float32:
    return weight + _FADING * (least - weight) + gain * least
