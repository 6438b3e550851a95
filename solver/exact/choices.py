"""The activities of the CP-SAT model, where they have modes and teams.

Each activity has one of its *variants*: a mode, with the kinds of calendar that its team has.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations, islice, product
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from solver.compiled.arrays import Ints, ints
from solver.exact.variables import Group, Load, Pacer, TooLargeError, Variables, variables_for
from solver.kernels.bit_packing import resource_units
from solver.model.modes import Candidate, Choice, Draft, Mode, calendars_followed
from solver.model.problem import Problem
from solver.model.resolving import modes_by_activity

_MOST_VARIANTS = 20_000
"""CP-SAT would prove nothing on a model with more variants than this."""


class _Variant(NamedTuple):
    activity: int
    place: int
    mode: Mode
    kinds: tuple[tuple[Candidate, ...], ...]
    """The candidates that it may have, by their calendars. It has at least one of each kind."""


class ChoiceVariables(Variables):
    """The variables of a problem with choices. Their `problem` has an activity for each variant."""

    def __init__(
        self, cp: cp_model.CpModel, problem: Problem, windows: list[list[int]], in_time: Pacer
    ) -> None:
        assert problem.choices
        self._cp, self._in_time, self._whole, self._choices = cp, in_time, problem, problem.choices
        self._variants = list(islice(_variants(problem), _MOST_VARIANTS + 1))
        if len(self._variants) > _MOST_VARIANTS:
            raise TooLargeError
        self._of_activity = defaultdict[int, list[int]](list)
        for number, variant in enumerate(self._variants):
            self._of_activity[variant.activity].append(number)
        self._present = [cp.new_bool_var("") for _ in self._variants]
        self._units = list(map(self._staff, self._variants, self._present))
        """For each variant, the variables that count its team's units by skill and resource."""

        self.problem = self._of_variants()
        low, high = ints([windows[each.activity] for each in self._variants]).T
        own = np.column_stack([low, np.maximum(high, self.problem.network.first_starts(low))])
        self._inner = variables_for(problem)(cp, self.problem, own.tolist(), in_time, self._present)
        self.starts = [cp.new_int_var(low, max(high, low), "") for low, high in windows]
        self.finishes = [cp.new_int_var(low, problem.horizon, "") for low, _ in windows]
        self._tie_to_variants()
        self._add_budgets()
        self._add_plain_links()

    def overrun(self, completion: cp_model.IntVar, deadline: int) -> cp_model.LinearExprT:
        return self._inner.overrun(completion, deadline)

    def counted(self, start: cp_model.IntVar) -> cp_model.LinearExprT:
        return self._inner.counted(start)

    def units(self) -> Ints:
        direct = [each for variant in self._variants for each in variant.mode.demands]
        units = np.gcd(resource_units(self.problem), self._choices.unit)
        np.gcd.at(units, *ints(direct).reshape(-1, 2).T)
        return units

    def groups(self, resource: int, users: Ints, horizon: int) -> Iterator[Group]:
        return self._inner.groups(resource, users, horizon)

    def load(self, user: int, resource: int, amount: int, unit: int) -> Load:
        span, is_used = self._inner.intervals[user], self._present[user]
        load: cp_model.LinearExprT = amount // unit
        if members := [n for (_, who), n in self._units[user].items() if who == resource]:
            direct = dict(self._variants[user].mode.demands).get(resource, 0)
            taken = (direct // unit) * is_used + sum(members) * (self._choices.unit // unit)
            is_used, load = self._cp.new_bool_var(""), self._cp.new_int_var(1, amount // unit, "")
            self._cp.add(taken == load).only_enforce_if(is_used)
            self._cp.add(taken == 0).only_enforce_if(~is_used)
        ends: tuple[Any, Any, Any] = span.start_expr(), span.size_expr(), span.end_expr()
        return self._cp.new_optional_interval_var(*ends, is_used, ""), load

    def keep_choice(self, activity: int, unless: cp_model.IntVar) -> None:
        if activity in self._whole.reassigned:
            self._cp.add_bool_or(unless)
        if (before := self._choices.baseline.get(activity)) is None:
            return
        for number in self._of_activity[activity]:
            variant, units = self._variants[number], self._units[number]
            wanted = _headcounts(variant.mode, before)
            can_have_team = len(before.team) in (0, wanted.total()) and wanted.keys() <= set(units)
            if variant.place != before.mode or not can_have_team:
                self._cp.add_implication(self._present[number], unless)
                continue
            for key, count in units.items() if before.team else ():
                self._cp.add(count == wanted[key]).only_enforce_if(self._present[number], ~unless)

    def hints(self, draft: Draft) -> list[tuple[cp_model.IntVar, int]]:
        hints = super().hints(draft)
        for variant, present, units in zip(self._variants, self._present, self._units, strict=True):
            choice = draft.selection.get(variant.activity, Choice(0))
            wanted = _headcounts(variant.mode, choice)
            is_it = variant.place == choice.mode and wanted.keys() <= units.keys()
            is_it &= all(
                any(each.resource in choice.team for each in kind) for kind in variant.kinds
            )
            hints += [(present, is_it), *((n, wanted[key] * is_it) for key, n in units.items())]
        return hints

    def draft(self, values: Ints) -> Draft:
        selection = {
            variant.activity: Choice(
                variant.place,
                tuple(who for (_, who), n in sorted(units.items()) for _ in range(values[n.index])),
            )
            for variant, present, units in zip(
                self._variants, self._present, self._units, strict=True
            )
            if values[present.index] and variant.activity in self._choices.modes
        }
        return Draft(super().draft(values).starts, selection)

    def _staff(
        self, variant: _Variant, present: cp_model.IntVar
    ) -> dict[tuple[int, int], cp_model.IntVar]:
        cp, units = self._cp, dict[tuple[int, int], cp_model.IntVar]()
        for kind in self._in_time(variant.kinds):
            own = {
                (skill, each.resource): cp.new_int_var(0, count, "")
                for each in kind
                for skill, count in enumerate(variant.mode.headcounts)
                if each.skills >> skill & 1
            }
            cp.add(sum(own.values()) >= present)
            units |= own
        for skill, count in enumerate(variant.mode.headcounts):
            cp.add(sum(n for (own, _), n in units.items() if own == skill) == count * present)
        return units

    def _of_variants(self) -> Problem:
        """Make a problem with an activity for each variant, which demands the most it may take."""
        whole, demands, followed = self._whole, [], []
        for number, (_, _, mode, kinds) in enumerate(self._variants):
            own = dict(mode.demands) if mode.duration else {}
            for each in (each for kind in kinds for each in kind):
                own[each.resource] = whole.capacities[each.resource]
            demands += [(number, *each) for each in own.items()]
            if whole.calendars:
                followed.append(
                    calendars_followed(mode, [kind[0] for kind in kinds], whole.calendars.counting)
                )
        links = [
            (*pair, lag, from_finish, to_finish, calendar)
            for before, after, lag, from_finish, to_finish, calendar in self._in_time(
                whole.all_precedences.rows()
            )
            if whole.calendars and (lag or to_finish)
            for pair in product(self._of_activity[before], self._of_activity[after])
        ]
        ending = [number for number, own in enumerate(followed) if not self._choices.week_of(own)]
        return Problem(
            [each.mode.duration for each in self._variants],
            capacities=whole.capacities,
            demands=demands,
            absences=whole.absences,
            precedences=links,
            calendars=whole.calendars and whole.calendars.followed_by(followed, ending),
        )

    def _tie_to_variants(self) -> None:
        """Make each activity take exactly one of its variants, and start and finish with it."""
        cp, inner, latest = self._cp, self._inner, self.problem.latest_starts.tolist()
        ending = set(self.problem.calendars.ending.tolist() if self.problem.calendars else ())
        for activity, own in self._in_time(self._of_activity.items()):
            start, finish = self.starts[activity], self.finishes[activity]
            cp.add_exactly_one(self._present[each] for each in own)
            if not self._whole.calendars:
                lengths = (self._variants[each].mode.duration * self._present[each] for each in own)
                cp.add(finish == start + sum(lengths))
            for number in own:
                present = self._present[number]
                cp.add(start == inner.starts[number]).only_enforce_if(present)
                cp.add(finish == inner.finishes[number]).only_enforce_if(present)
                if activity in self._choices.modes and number in ending:
                    cp.add(start <= latest[number]).only_enforce_if(present)

    def _add_budgets(self) -> None:
        spent = [list[cp_model.LinearExprT]() for _ in self._choices.budgets]
        for variant, present in self._in_time(zip(self._variants, self._present, strict=True)):
            for budget, amount in variant.mode.costs:
                spent[budget].append(amount * present)
        self.spent = [cp_model.LinearExpr.sum(costs) for costs in spent]
        for total, most in zip(self.spent, self._choices.budgets, strict=True):
            self._cp.add(total <= most)

    def _add_plain_links(self) -> None:
        """Add the links that no calendar bears on. The others are added between variants."""
        ends, links = (self.starts, self.finishes), self._whole.all_precedences.rows()
        for before, after, lag, from_finish, to_finish, _ in self._in_time(links):
            if not (self._whole.calendars and (lag or to_finish)):
                self._cp.add(ends[to_finish][after] >= ends[from_finish][before] + lag)


def _variants(problem: Problem) -> Iterator[_Variant]:
    for activity, modes in enumerate(modes_by_activity(problem)):
        for place, mode in enumerate(modes):
            kinds = defaultdict[tuple[int, bool], list[Candidate]](list)
            for each in mode.candidates:
                kinds[each.calendar, each.has_own_calendar].append(each)
            for size in range(bool(kinds), min(sum(mode.headcounts), len(kinds)) + 1):
                for together in combinations(map(tuple, kinds.values()), size):
                    yield _Variant(activity, place, mode, together)


def _headcounts(mode: Mode, choice: Choice) -> Counter[tuple[int, int]]:
    """Count the members of a choice's team by skill and resource."""
    skills = [skill for skill, count in enumerate(mode.headcounts) for _ in range(count)]
    return Counter(zip(skills, choice.team, strict=False))
