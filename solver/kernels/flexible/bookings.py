"""Finding and booking room for the rows of `tables.py`, in either direction of time."""

from typing import NamedTuple

import numpy as np

from solver.compiled.arrays import NEVER, Ints, Rows, ints, rows, unsigned, zeros
from solver.compiled.jit import helper, inline
from solver.kernels.bit_packing import Packing, pack
from solver.kernels.flexible.tables import RESOURCE, SIZE, Layout, Tables
from solver.kernels.pauses import (
    Pauses,
    can_tabulate,
    for_grid,
    for_steps,
    most_pieces,
)
from solver.kernels.placing import earliest_fit
from solver.kernels.profile import (
    Profile,
    has_long_activities,
    needs_steps,
    new_profile,
    own_copy,
)
from solver.model.calendars import ALWAYS, mirrored
from solver.model.problem import Problem
from solver.model.working_time import WorkingTime

_MOST_PIECES, _FEWEST_PIECES = 300_000, 16
"""Pieces in all, and for each booking. With fewer, cutting bookings up costs more than it gains."""
_MOST_SHARES, _SPARE_TEAMS = 4, 200
"""A profile of steps has room for a person in so many fair shares of teams, and so many more."""


class Bookings(NamedTuple):
    profile: Profile
    pauses: Pauses
    horizon: int
    extent: int
    """Work has to finish by the horizon, and by the extent if its calendars end."""
    most_teams: Ints
    teams: Ints
    """For each resource, how many teams it may be booked in, and how many it is booked in."""
    joins_calendars: bool
    """Whether anything reads the calendars of the joint row. A grid needs only its kinds."""


def new_bookings(layout: Layout) -> tuple[Bookings, Bookings, int]:
    """Make forward and backward bookings, and return the time from which the latter count."""
    problem = layout.problem
    of_rows = _rows_as_activities(layout)
    calendars = of_rows.calendars
    horizon = max(problem.horizon, of_rows.horizon)
    # Backward, the lags can add up in another way than `Problem.reach` allows for.
    reach = problem.reach + 1 + int(problem.all_precedences.lag.clip(0).sum())
    pivot = horizon + reach

    stepped = has_long_activities(layout.durations[: len(layout.modes)])
    stepped |= calendars is not None and not can_tabulate(calendars, pivot + reach)
    packing = pack(of_rows, for_steps=stepped, overnight=problem.is_held_overnight)
    packing.reserved[packing.reserved[:, 2] == of_rows.horizon, 2] = horizon
    packing.is_used_in_pauses[packing.needs.item[packing.needs.first[-2] :]] = True  # by any team
    stepped |= needs_steps(packing, layout.durations, pivot + reach)
    most_teams = _most_teams(layout) if stepped else np.full(len(problem.capacities), NEVER)
    pieces = _pieces(layout, of_rows, packing, most_teams) if stepped else None

    links = problem.all_precedences
    has_other_types = (links.to_finish == 1).any() or (links.from_finish == 0).any()
    joins_calendars = bool(stepped or layout.choices.weeks or has_other_types)

    def assemble(working: WorkingTime, packing: Packing, room: int, is_forward: bool) -> Bookings:
        profile = new_profile(packing, layout.durations, room, stepped=stepped, pieces=pieces)
        if calendars and not stepped:
            pauses = for_grid(working, calendars.kind, room, int(layout.rosters[:, SIZE].max()) + 1)
        else:
            pauses = for_steps(working, zeros(len(layout.durations)) if pieces is None else pieces)
        last = horizon if is_forward else NEVER
        extent = calendars.extent if is_forward and calendars and layout.choices.weeks else NEVER
        return Bookings(
            profile, pauses, last, extent, most_teams, zeros(len(most_teams)), joins_calendars
        )

    working = _working_time(layout)
    # The annealing looks for a place after work that may end as late as the pivot.
    beyond = int(layout.durations.max() + links.lag.max(initial=0))
    forward = assemble(working, packing, pivot + beyond, True)
    backward = assemble(mirrored(working, pivot), packing.mirrored(pivot), pivot + reach, False)
    return forward, backward, pivot


def own_bookings(model: Bookings) -> Bookings:
    """Copy the bookings for another thread, which gets its own joint row."""
    profile, working = own_copy(model.profile), model.pauses.working
    duration = profile.duration.copy()
    needs, calendars, kinds = (
        Rows(*(each.copy() for each in lists))
        for lists in (profile.needs, working.calendars, model.pauses.kinds)
    )
    working = working._replace(duration=duration, calendars=calendars, links=working.links.copy())
    return model._replace(
        profile=profile._replace(duration=duration, needs=needs),
        pauses=Pauses(working, model.pauses.pieces.copy(), kinds, model.pauses.works),
        teams=zeros(len(model.teams)),
    )


def _rows_as_activities(layout: Layout) -> Problem:
    """Make a problem whose activities are the rows. The joint row takes all that a team can, so it
    fits any and no resource seems never to bind. Only choiceless fixed work has true durations."""
    problem, count = layout.problem, len(layout.durations)
    fixed = problem.fixed[~np.isin(problem.fixed[:, 0], layout.to_reserve[:, 0])]
    fixed[:, 0], durations = layout.first_mode[fixed[:, 0]], np.minimum(layout.durations, 1)
    durations[fixed[:, 0]] = layout.durations[fixed[:, 0]]
    row, resource, _ = layout.demands.T
    is_in_teams = np.append(layout.rosters[:, SIZE] > 0, np.ones(count - len(layout.modes), bool))
    used = np.unique(resource[is_in_teams[row]])
    joint = np.column_stack([np.full(len(used), count - 1), used, problem.capacities[used]])
    followed = [each or (ALWAYS,) for each in layout.calendars]
    return Problem(
        durations,
        capacities=problem.capacities,
        demands=np.concatenate([layout.demands, joint]),
        absences=problem.absences,
        fixed=fixed,
        calendars=problem.calendars and problem.calendars.followed_by(followed),
    )


def _working_time(layout: Layout) -> WorkingTime:
    problem, count = layout.problem, len(layout.durations)
    if (calendars := problem.calendars) is None:
        return problem.network.working._replace(calendars=rows(count, *zeros(3, 0)))
    tables = calendars.tables_of(layout.calendars)
    # The joint row has room for the tables of a mode, of each member, and of the usual calendar.
    room = int(tables.lengths().max()) * (int(layout.rosters[:, SIZE].max()) + 2)
    entry = np.append(np.arange(len(tables.item)), np.full(room, len(tables.item) - 1))
    tables = rows(count, tables.owners()[entry], tables.item[entry], tables.value[entry])
    return calendars.for_kernels(layout.durations, problem.all_precedences)._replace(
        calendars=tables
    )


def _most_teams(layout: Layout) -> Ints:
    possible, (first, end, _) = zeros(len(layout.candidates) + 1), layout.rosters.T
    np.add.at(possible, first, 1)
    np.subtract.at(possible, end, 1)
    shares = layout.prices.fair_shares
    everywhere = np.bincount(layout.candidates[:, RESOURCE], np.cumsum(possible)[:-1], len(shares))
    return ints(np.minimum(everywhere, _MOST_SHARES * shares + _SPARE_TEAMS))


def _pieces(layout: Layout, of_rows: Problem, packing: Packing, most_teams: Ints) -> Ints:
    """Return the most pieces to book for each mode, and for each resource in its first row."""
    pieces = np.ones(len(layout.durations), dtype=np.int64)
    if of_rows.calendars:
        pieces = most_pieces(of_rows, packing, of_rows.network.working, layout.durations)
    if of_rows.calendars and layout.units:
        affordable = _MOST_PIECES // (most_teams.sum() + len(layout.demands))
        in_teams = np.flatnonzero(layout.rosters[:, SIZE])
        most = affordable if affordable >= _FEWEST_PIECES else 1
        pieces[in_teams] = np.clip(layout.durations[in_teams], 1, most)
        pieces[len(layout.modes) :] = pieces[in_teams].max()
    first_rows = {units.resource: row for units, row in layout.units.items()}
    pieces[list(first_rows.values())] = pieces[-1] * most_teams[list(first_rows)]
    return pieces


@inline
def first_stretch(bookings: Bookings, row: int, ready: int) -> tuple[int, int]:
    return earliest_fit(bookings.profile, bookings.pauses, row, ready)


@helper
def join(bookings: Bookings, tables: Tables, mode: int, team: Ints, column: int) -> int:
    """Write the joint row from a mode and a column of each member's rows, and return its number."""
    profile, pauses, joint = bookings.profile, bookings.pauses, unsigned(len(tables.weeks) - 1)
    needs, calendars, kinds = profile.needs, pauses.working.calendars, pauses.kinds
    needs_end, calendars_end, kinds_end = needs.first[joint], calendars.first[joint], joint
    profile.duration[joint], pauses.pieces[joint] = profile.duration[mode], pauses.pieces[mode]
    row, has_own, place = unsigned(mode), 0, 0
    while True:
        needs_end = merge_entries(needs, row, needs.first[joint], needs_end, 1)
        if len(pauses.works):
            kinds.value[kinds_end], kinds_end = kinds.value[row], unsigned(kinds_end + 1)
        if bookings.joins_calendars:
            calendars_end = merge_entries(calendars, row, calendars.first[joint], calendars_end, 0)
            _narrow_the_week(tables.weeks, row, place == 0)
        has_own |= tables.has_own_calendar[row]
        if place < len(team):
            row = unsigned(tables.candidates[unsigned(team[place]), column])
        elif has_own:
            break
        else:
            row = unsigned(joint - 1)
        place += 1
    needs.first[joint + 1], calendars.first[joint + 1] = needs_end, calendars_end
    kinds.first[joint + 1] = kinds_end if len(pauses.works) else 0
    return joint


@inline
def merge_entries(lists: Rows, row: int, first: int, end: int, adds_up: int) -> int:
    """Merge a row's entries into those from `first` to `end`, and return the new end."""
    entry, last = lists.first[row], lists.first[row + 1]
    while entry < last:
        item, value, known = lists.item[entry], lists.value[entry], unsigned(first)
        while known < end and lists.item[known] != item:
            known = unsigned(known + 1)
        lists.value[known] = adds_up * value + lists.value[known] if known < end else value
        lists.item[known], end, entry = item, max(end, known + 1), unsigned(entry + 1)
    return end


@inline
def _narrow_the_week(weeks: Ints, row: int, is_first: bool) -> None:
    for word in range(weeks.shape[1]):
        weeks[-1, word] = weeks[row, word] & (-1 if is_first else weeks[-1, word])


@inline
def overrun(bookings: Bookings, tables: Tables, row: int, finish: int) -> int:
    """Return by how much the row finishes after its resources or its calendars have ended."""
    if finish > bookings.extent:
        week = 0
        for word in tables.weeks[row]:
            week |= word
        if not week:
            return finish - bookings.extent
    return max(finish - bookings.horizon, 0)
