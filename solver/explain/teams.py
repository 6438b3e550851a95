"""The tables with which a risk run can give work to other people than the planned ones.

A run's profile has a *row* for each activity with its planned team. Further rows hold the parts of
which other teams are made: a mode's own demands, one unit of a person, the usual calendar, and the
end of the calendars. After those come spare rows, in which a run writes the teams that it forms.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.compiled.arrays import Ints, Rows, ints, zeros
from solver.explain.uncertainty import PARTS, Uncertainty
from solver.kernels.bit_packing import Packing, pack
from solver.kernels.pauses import most_pieces
from solver.model import stages
from solver.model.calendars import ALWAYS
from solver.model.modes import Choices, Mode
from solver.model.problem import Problem

FIRST_MEMBER, FIRST, END, MODE_ROW, LATEST_START, LATEST_FINISH = range(6)
"""The columns of `Teams.activities`."""
RESOURCE, SKILLS, ROW = range(3)
"""The columns of `Teams.candidates`."""
OWNER, HOLDER, AMOUNT, MEMBER, SKILL = range(5)
"""The columns of `Teams.holds`."""

_WORD = 62
_SPARE_PIECES, _FEWEST_PIECES = 250_000, 16
"""The room in the profile for the bookings of all substitutes, and for each of those bookings."""


class Teams(NamedTuple):
    """Who is planned for what, and who else could do it. Empty if nobody else could."""

    activities: Ints
    """For each activity: where its team begins in `holds`, where its candidates begin and end, the
    row of its mode, and the latest start and finish that links and deadlines allow."""
    candidates: Ints
    """Each with its resource, a bit for each skill that it can fill, and the row of one unit."""
    holds: Ints
    """What each activity is planned to hold of the candidates: first by name, and then as its team.
    A member of the team has its place in `candidates` and the skill that it fills."""
    first_hold: Ints
    capacities: Ints
    has_windows: Ints
    unit: int
    room: Ints
    """For each resource, how many pieces of other people's work the profile has room for."""
    has_own_calendar: Ints
    weeks: Ints
    """For each row, `Choices.weeks` in words."""
    usual_row: int
    """The row of the usual calendar. Next come that of the calendars' end and the spare ones."""


class TeamLayout:
    """Numbers the rows for a problem whose choices are made. See `has_substitutes`."""

    def __init__(self, problem: Problem, uncertainty: Uncertainty) -> None:
        self._problem, self._uncertainty = problem, uncertainty
        self._choices = uncertainty.choices or Choices({})
        self._open = dict(_open_teams(problem, uncertainty))
        self._rows: dict[tuple[tuple[tuple[int, int], ...], tuple[int, ...], bool], int] = {}
        """The further rows, by their demands, their calendars and whether one is their own."""
        self._rosters: dict[int, tuple[int, int]] = {}
        self._candidates: list[tuple[int, int, int]] = []
        self._activities = zeros(problem.size, LATEST_FINISH + 1)
        for activity, mode in self._open.items():
            row = self._row(mode.demands, mode.calendars, mode.has_own_calendar)
            self._activities[activity, FIRST : MODE_ROW + 1] = *self._roster(mode), row
        self._usual_row = problem.size + len(self._rows)
        self.of_rows = self._rows_as_activities()
        self.spare_rows = len(self._open)
        self.packing = self._packing()
        self.pieces, self._room = self._pieces()

    def teams(self) -> Teams:
        problem, network, done = self._problem, self._problem.network, self._uncertainty.done
        holds = self._holds()
        first_hold = ints(np.searchsorted(holds[:, OWNER], np.arange(problem.size + 1)))
        in_teams = np.bincount(holds[holds[:, MEMBER] >= 0, OWNER], minlength=problem.size)
        ceiling = network.starts_to_finish_by(stages.due_times(problem))
        latest = network.latest_starts(np.minimum(ceiling, problem.latest_starts))
        activities = self._activities.copy()
        activities[:, FIRST_MEMBER] = first_hold[1:] - in_teams
        activities[:, LATEST_START] = (latest + done) * PARTS
        activities[:, LATEST_FINISH] = network.finishes(latest) * PARTS

        counting = problem.calendars.counting if problem.calendars else ALWAYS
        weeks = [self._choices.week_of(own) for _, own, _ in self._rows]
        weeks.append(self._choices.week_of([counting]))
        shifts = range(0, max(max(weeks).bit_length(), 1), _WORD)
        words = zeros(self._usual_row + 1, len(shifts))
        words[problem.size :] = [[each >> at & (1 << _WORD) - 1 for at in shifts] for each in weeks]
        is_own = ints([0] * problem.size + [is_own for _, _, is_own in self._rows])
        return Teams(
            activities,
            ints(self._candidates),
            holds,
            first_hold,
            problem.capacities,
            ints(np.bincount(problem.absences[:, 0], minlength=len(problem.capacities)) > 0),
            self._choices.unit,
            self._room,
            is_own,
            words,
            self._usual_row,
        )

    def with_spare_rows(self, lists: Rows) -> Rows:
        """Append the spare rows to the rows' needs or calendars, with room for any teams."""
        lengths = lists.lengths()
        of_one = int(lengths[self._problem.size : self._usual_row + 2].max())
        room = sum(
            of_one * (min(sum(mode.headcounts), len(mode.candidates)) + 3)
            for mode in self._open.values()
        )
        first = np.append(lists.first, lists.first[-1:].repeat(self.spare_rows))
        return Rows(first, np.pad(lists.item, (0, room)), np.pad(lists.value, (0, room)))

    def _row(
        self, demands: tuple[tuple[int, int], ...], calendars: tuple[int, ...], is_own: bool
    ) -> int:
        key = demands, calendars, is_own
        return self._rows.setdefault(key, self._problem.size + len(self._rows))

    def _roster(self, mode: Mode) -> tuple[int, int]:
        """List the mode's candidates in the order of preference, unless another mode has them."""
        if id(mode.candidates) not in self._rosters:
            first, unit = len(self._candidates), self._choices.unit
            rank = self._uncertainty.preference or range(len(self._problem.capacities))
            self._candidates += [
                (resource, skills, self._row(((resource, unit),), (calendar,), is_own))
                for resource, skills, calendar, is_own in sorted(
                    mode.candidates, key=lambda each: rank[each.resource]
                )
                if self._problem.capacities[resource] >= unit
            ]
            self._rosters[id(mode.candidates)] = first, len(self._candidates)
        return self._rosters[id(mode.candidates)]

    def _rows_as_activities(self) -> Problem:
        """The first spare row takes all that a team can, so that any of its resources can bind."""
        problem, usual = self._problem, self._usual_row
        demands = [(row, *each) for (own, _, _), row in self._rows.items() for each in own]
        used = {resource for _, resource, _ in demands}
        demands += [(usual + 2, each, problem.capacities[each]) for each in used]
        if calendars := problem.calendars:
            further = [own or (ALWAYS,) for _, own, _ in self._rows]
            followed = [*calendars.followed, *further, (calendars.counting,), (ALWAYS,), (ALWAYS,)]
            calendars = calendars.followed_by(followed, [*calendars.ending, usual + 1])
        return Problem(
            np.ones(usual + 3),
            capacities=problem.capacities,
            demands=np.concatenate([problem.demands, ints(demands)]),
            absences=problem.absences,
            calendars=calendars,
        )

    def _packing(self) -> Packing:
        overnight = self._problem.but(choices=self._choices).is_held_overnight
        packing = pack(self.of_rows, for_steps=True, overnight=overnight)
        of_any_team = packing.needs.item[packing.needs.first[-2] :]
        packing.is_used_in_pauses[of_any_team] = self._problem.calendars is not None
        return packing

    def _pieces(self) -> tuple[Ints, Ints]:
        """Return the most pieces to book for each row, and each resource's room for substitutes."""
        of_rows, size, listed = self.of_rows, self._problem.size, ints(list(self._open))
        pieces = np.ones(of_rows.size, dtype=np.int64)
        if of_rows.calendars:
            longest = pieces.copy()
            longest[:size] += ints(np.ceil(self._uncertainty.longest))
            pieces = most_pieces(of_rows, self.packing, of_rows.network.working, longest)
            pieces[listed] = np.maximum(pieces, np.minimum(longest, _FEWEST_PIECES))[listed]
        booked = pieces[listed] * ints([sum(each.headcounts) for each in self._open.values()])
        possible = zeros(len(self._candidates) + 1)
        np.add.at(possible, self._activities[listed, FIRST], booked)
        np.subtract.at(possible, self._activities[listed, END], booked)
        resource, _, row = ints(self._candidates).T
        room = ints(np.bincount(resource, np.cumsum(possible)[:-1], len(of_rows.capacities)))
        room = np.minimum(room, max(_SPARE_PIECES, 2 * booked.sum()) // np.count_nonzero(room))
        first = np.unique(resource, return_index=True)[1]
        pieces[row[first]] = room[resource[first]]
        return pieces, room

    def _holds(self) -> Ints:
        people = {resource for resource, _, _ in self._candidates}
        holds = [
            (activity, resource, amount, -1, -1)
            for activity, resource, amount in self._problem.demands.tolist()
            if resource in people and activity not in self._open
        ]
        places = {
            key: {self._candidates[place][RESOURCE]: place for place in range(*roster)}
            for key, roster in self._rosters.items()
        }
        for activity, mode in self._open.items():
            holds += [(activity, *each, -1, -1) for each in mode.demands if each[0] in people]
            skills = (skill for skill, count in enumerate(mode.headcounts) for _ in range(count))
            team = zip(self._uncertainty.selection[activity].team, skills, strict=True)
            holds += (
                (activity, each, self._choices.unit, places[id(mode.candidates)][each], skill)
                for each, skill in team
            )
        table = ints(holds)
        return ints(table[np.lexsort(table.T[[MEMBER, SKILL, OWNER]])])


def has_substitutes(problem: Problem, uncertainty: Uncertainty) -> bool:
    """Tell whether any work could go to other people than the planned ones."""
    return any(_open_teams(problem, uncertainty))


def no_teams() -> Teams:
    table, row = zeros(0, 0), zeros(0)
    return Teams(table, table, table, row, row, row, 1, row, row, table, 0)


def _open_teams(problem: Problem, uncertainty: Uncertainty) -> Iterator[tuple[int, Mode]]:
    """Yield the activities whose people Leeway picked among several, each with its mode."""
    modes = uncertainty.choices.modes if uncertainty.choices else {}
    for activity, own in modes.items():
        place, team = uncertainty.selection.get(activity, (0, ()))
        if team and problem.durations[activity] and len(own[place].candidates) > 1:
            yield activity, own[place]
