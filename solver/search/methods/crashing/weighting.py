"""Local search on a schedule with conflicts, which weigh more the longer they last.

A conflict is a broken link, a resource overloaded in one tick, or an exceeded budget. A sweep moves
each activity in one to the mode and the start with the least weight of conflicts. Then those that
remain get heavier, and all others lighter. (This is the breakout method of Morris, 1993.)
"""

from typing import NamedTuple

import numpy as np

from solver.compiled.arrays import Ints, Rows, entries, ints, unsigned
from solver.compiled.jit import inline, kernel
from solver.compiled.random_numbers import below, uniform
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

_REACH, _LANES = 12, 32
"""How far a start can move in one step. Loops over ticks run in whole vectors of the second."""
_RESTLESS, _RESTLESS_OVER_BUDGET = 0.1, 0.55
"""The share of the activities without a conflict of their own that a sweep moves as well."""
_FADING = np.float32(0.02)
_THRIFT = 0.35
"""The share of a budget's weight that costs have even while it holds."""
_NOISE = 1e-3
"""It breaks ties."""
_ZERO = np.float32(0)


class State(NamedTuple):
    windows: Ints
    mode: Ints
    ends: Ints
    free: Singles
    """By resource and tick. Below 0, it is overloaded."""
    left: Ints
    """Of each budget."""
    tick_weight: Singles
    link_weight: Singles
    budget_weight: Singles
    order: Ints
    by_tick: Singles
    by_start: Singles
    noise: Singles
    rng: Ints


def new_state(crashable: Crashable, windows: Ints, mode: Ints, start: Ints, rng: Ints) -> State:
    """With these modes and starts, as far as the windows allow."""
    model, (earliest, latest, latest_finish) = crashable.model, windows.T
    mode = np.where(earliest + model.duration[mode] > latest_finish, crashable.shortest_mode, mode)
    start = np.clip(start, earliest, np.minimum(latest, latest_finish - model.duration[mode]))
    finish = start + model.duration[mode]

    changes = np.zeros((len(crashable.resources), latest_finish.max() + _LANES), dtype=np.int64)
    user, resource, amount = _of_modes(model.demands, mode)
    np.add.at(changes, (resource, start[user]), amount)
    np.subtract.at(changes, (resource, finish[user]), amount)
    free, left = (
        crashable.capacities(changes.shape[1]) - changes.cumsum(1),
        crashable.budgets.copy(),
    )
    np.subtract.at(left, *_of_modes(model.costs, mode)[1:])
    return State(
        windows,
        mode,
        ints(np.column_stack([start, finish]).ravel()),
        free.astype(np.float32),
        left,
        np.repeat(model.demand_weight[:, None], free.shape[1], axis=1),
        np.ones(len(model.links), dtype=np.float32),
        model.cost_weight.copy(),
        np.arange(len(mode)),
        np.zeros(model.duration.max() + 2 * _LANES, dtype=np.float32),
        np.zeros(_LANES, dtype=np.float32),
        _NOISE * np.random.default_rng(0).random(_LANES**2, dtype=np.float32),
        rng,
    )


def _of_modes(lists: Rows, mode: Ints) -> tuple[Ints, Ints, Ints]:
    """The activity, the item and the value of each entry that these modes have."""
    owner = lists.owners()
    is_taken = np.isin(owner, mode)
    return np.searchsorted(mode, owner[is_taken]), lists.item[is_taken], lists.value[is_taken]


@kernel
def resolve(model: Model, state: State, sweeps: int) -> int:
    """Gives how many sweeps it made. Fewer than were asked for mean that no conflict is left."""
    order, rng = state.order, state.rng
    for done in range(sweeps):
        share = _RESTLESS_OVER_BUDGET if _is_over_budget(state) else _RESTLESS
        for place in range(len(order)):
            other = unsigned(place + below(rng, len(order) - place))
            activity, order[other] = unsigned(order[other]), order[place]
            order[place] = activity
            if uniform(rng) < share or _is_in_conflict(model, state, activity):
                _move(model, state, activity)
        if not _reweigh(model, state):
            return done
    return sweeps


@inline
def _is_over_budget(state: State) -> bool:
    is_over = False
    for left in state.left:
        is_over |= left < 0
    return is_over


@inline
def _broken_by(model: Model, state: State, link: int) -> int:
    tail, head = unsigned(model.links[link, TAIL]), unsigned(model.links[link, HEAD])
    return int(state.ends[tail] + model.links[link, LAG] - state.ends[head])


@inline
def _is_in_conflict(model: Model, state: State, activity: int) -> bool:
    has_conflict, demands = False, model.demands
    for entry in entries(model.links_at, activity):
        has_conflict |= _broken_by(model, state, model.links_at.item[entry]) > 0
    for entry in entries(demands, unsigned(state.mode[activity])):
        for tick in range(state.ends[2 * activity], state.ends[2 * activity + 1]):
            has_conflict |= state.free[demands.item[entry], unsigned(tick)] < 0
    return has_conflict


@inline
def _book(model: Model, state: State, mode: int, start: int, sign: int) -> None:
    demands, costs = model.demands, model.costs
    for entry in entries(demands, mode):
        amount = np.float32(sign * demands.value[entry])
        for tick in range(start, start + model.duration[mode]):
            state.free[demands.item[entry], unsigned(tick)] -= amount
    for entry in entries(costs, mode):
        state.left[costs.item[entry]] -= sign * costs.value[entry]


@inline
def _move(model: Model, state: State, activity: int) -> None:
    own, start = unsigned(state.mode[activity]), state.ends[2 * activity]
    window, by_tick, by_start = state.windows[activity], state.by_tick, state.by_start
    _book(model, state, own, start, -1)
    best_mode, best_start, least = own, start, np.float32(np.inf)
    for number in range(model.first_mode[activity], model.first_mode[activity + 1]):
        mode = unsigned(number)
        duration = model.duration[mode]
        first = max(window[EARLIEST_START], start - _REACH)
        last = min(window[LATEST_START], window[LATEST_FINISH] - duration, start + _REACH)
        weight = _weight_of_costs(model, state, mode)
        if last < first or weight >= least:
            continue
        starts = last - first + 1
        _weigh_ticks(model, state, mode, first, starts + duration)
        _weigh_links(model, state, activity, first, starts, duration)
        for tick in range(duration):
            weight += by_tick[tick]
        noise = state.noise[below(state.rng, len(state.noise) - _LANES) :]
        for place in range(starts):
            total = weight + by_start[place] + noise[place]
            if total < least:
                least, best_mode, best_start = total, mode, first + place
            weight += by_tick[unsigned(place + duration)] - by_tick[place]
    state.mode[activity], state.ends[2 * activity] = best_mode, best_start
    state.ends[2 * activity + 1] = best_start + model.duration[best_mode]
    _book(model, state, best_mode, best_start, 1)


@inline
def _weight_of_costs(model: Model, state: State, mode: int) -> np.float32:
    weight, costs = 0.0, model.costs
    for entry in entries(costs, mode):
        budget, cost = costs.item[entry], costs.value[entry]
        excess = min(max(cost - state.left[budget], 0), cost)
        weight += state.budget_weight[budget] * (excess + _THRIFT * cost)
    return np.float32(weight)


@inline
def _weigh_ticks(model: Model, state: State, mode: int, first: int, count: int) -> None:
    """What it would overload in each tick from the first on."""
    by_tick, demands = state.by_tick, model.demands
    count = (count + _LANES - 1) & -_LANES
    for tick in range(count):
        by_tick[tick] = 0
    for entry in entries(demands, mode):
        resource, amount = demands.item[entry], np.float32(demands.value[entry])
        free, weight = state.free[resource, first:], state.tick_weight[resource, first:]
        for tick in range(count):
            by_tick[tick] += weight[tick] * min(max(amount - free[tick], _ZERO), amount)


@inline
def _weigh_links(
    model: Model, state: State, activity: int, first: int, count: int, duration: int
) -> None:
    """What it would break from each start from the first on."""
    by_start, links_at = state.by_start, model.links_at
    for place in range(len(by_start)):
        by_start[place] = 0
    for entry in entries(links_at, activity):
        link, side = links_at.item[entry], unsigned(links_at.value[entry])
        step, own = 1 - 2 * side, first + (model.links[link, side] & 1) * duration
        other = state.ends[unsigned(model.links[link, unsigned(1 - side)])]
        broken = step * (own - other) + model.links[link, LAG]
        if max(broken, broken + step * (count - 1)) > 0:
            weight, base, slope = state.link_weight[link], np.float32(broken), np.float32(step)
            for place in range(len(by_start)):
                by_start[place] += weight * max(base + slope * np.float32(np.int32(place)), _ZERO)


@inline
def _reweigh(model: Model, state: State) -> bool:
    """Gives whether there is a conflict."""
    conflicts = 0
    for resource, least in enumerate(model.demand_weight):
        free, weight = state.free[resource], state.tick_weight[resource]
        for tick in range(len(free)):
            conflicts += free[tick] < 0
            weight[tick] = _reweighed(weight[tick], least, free[tick] < 0)
    for link, present in enumerate(state.link_weight):
        is_broken = _broken_by(model, state, link) > 0
        conflicts += is_broken
        state.link_weight[link] = _reweighed(present, np.float32(1), is_broken)
    for budget, least in enumerate(model.cost_weight):
        is_over = state.left[budget] < 0
        conflicts += is_over
        state.budget_weight[budget] = _reweighed(state.budget_weight[budget], least, is_over)
    return conflicts > 0


@inline
def _reweighed(weight: np.float32, least: np.float32, is_conflict: bool) -> np.float32:
    return weight + _FADING * (least - weight) + (least if is_conflict else _ZERO)
