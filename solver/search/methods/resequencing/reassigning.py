"""Resequencing that also hands activities to other people or machines that do one thing at a time.

The graph knows neither time off nor pooled resources, so the flexible decoder has the last word.
"""

from collections.abc import Iterator

import numpy as np

from solver.compiled.arrays import Ints, ints
from solver.kernels.flexible import tables
from solver.model.modes import Mode
from solver.running.budget import Budget
from solver.search.incumbent import Decoded, Incumbent
from solver.search.justification import forward_decoder
from solver.search.methods.resequencing.breeding import Breeding
from solver.search.methods.resequencing.disjunctive_graph import Graph, new_graph, rows_by_resource
from solver.search.methods.resequencing.substitutes import ACTIVITY, LENGTH, RESOURCE, ROW
from solver.search.methods.resequencing.tabu import Tabu, new_tabu
from solver.search.methods.resequencing.timing import Timing, new_timing

_CELL, _VALUE = 4, 5
"""Further columns of the options: where each one writes into a choice, and what."""


class Reassigning(Breeding):
    """Breeding that also reassigns work. A member's `choice` has the options that it takes."""

    def __init__(self, best: Incumbent, seed: int, budget: Budget) -> None:
        super().__init__(best, seed, budget)
        self._layout, self._choice = best.flexible.layout, best.schedule.choice
        self._options = ints(list(self._all_options())).reshape(-1, _VALUE + 1)
        self._options[:, LENGTH] = -(-self._options[:, LENGTH] // self._plain.tick)

    def _new_graph(self) -> Graph:
        return new_graph(self._plain, self._tails, least_users=1)

    def _new_search(self, rng: Ints) -> tuple[Graph, Timing, Tabu]:
        own, timing = self._new_graph(), new_timing(self._plain.derived(forward_decoder))
        tabu = new_tabu(own, self._ends, rng, ints(self._options[:, :_CELL]))
        return own, timing._replace(has_time_off=False), tabu

    def _inherit(
        self, own: Graph, father: Decoded, mother: Decoded, rng: np.random.Generator
    ) -> None:
        is_fathers = rng.integers(2, size=len(own.order))[self._options[father.choice, ACTIVITY]]
        taken = self._options[np.where(is_fathers, father.choice, mother.choice)]
        own.resource[taken[:, ROW]] = taken[:, RESOURCE]
        own.length[taken[:, ACTIVITY]] = taken[:, LENGTH]

    def _child(self, tabu: Tabu) -> Decoded:
        options, choice = self._options, self._choice.copy()
        taken = np.flatnonzero(tabu.best_resource[options[:, ROW]] == options[:, RESOURCE])
        choice[options[taken, _CELL]] = options[taken, _VALUE]
        self._layout.sort_teams(choice)
        return self._best.try_list(ints(tabu.best_order), self._budget, choice)._replace(
            choice=taken
        )

    def _all_options(self) -> Iterator[tuple[int, ...]]:
        graph = self._new_graph()
        for activity in sorted(self._layout.choices.modes):
            if rows := rows_by_resource(graph, activity):
                has_team = self._layout.modes[self._choice[activity]].headcounts
                options = self._other_members if has_team else self._other_modes
                yield from ((activity, *each) for each in options(activity, rows))

    def _other_members(self, activity: int, rows: dict[int, int]) -> Iterator[tuple[int, ...]]:
        """Yield, for each team member who has a row, all who have the skill and would have one."""
        layout, mode = self._layout, self._layout.modes[self._choice[activity]]
        first, end, _ = layout.rosters[self._choice[activity]]
        who, can = layout.candidates[first:end, [tables.RESOURCE, tables.SKILLS]].T
        is_exclusive = 2 * layout.choices.unit > layout.problem.capacities[who]
        skills = np.repeat(np.arange(len(mode.headcounts)), mode.headcounts)
        for slot, skill in enumerate(skills, start=layout.first_slot[activity]):
            if is_exclusive[own := self._choice[slot] - first]:
                for place in np.flatnonzero(is_exclusive & (can >> skill & 1 == 1)).tolist():
                    yield rows[who[own]], who[place], mode.duration, slot, first + place

    def _other_modes(self, activity: int, rows: dict[int, int]) -> Iterator[tuple[int, ...]]:
        """Yield each resource's shortest mode that costs no more and differs only in that."""
        layout, own = self._layout, self._choice[activity]
        spent, others = dict(layout.modes[own].costs), dict[int, dict[int, int]]()
        by_duration = sorted(
            range(*layout.first_mode[activity : activity + 2]), key=layout.durations.__getitem__
        )
        for number in by_duration:
            mode = layout.modes[number]
            if mode.headcounts or any(cost > spent.get(each, 0) for each, cost in mode.costs):
                continue
            held = self._exclusive(mode)
            if len(held) == len(rows) and len(gone := rows.keys() - held) == 1:
                [left], [joined] = gone, held - rows.keys()
                others.setdefault(left, {left: own}).setdefault(joined, number)
        # A mode is one cell of a choice, so only one of its rows can be open.
        for left in sorted(others, key=lambda each: -len(others[each]))[:1]:
            for resource, number in others[left].items():
                yield rows[left], resource, layout.durations[number], activity, number

    def _exclusive(self, mode: Mode) -> set[int]:
        capacities = self._layout.problem.capacities
        return {
            each for each, amount in mode.demands if mode.duration and 2 * amount > capacities[each]
        }
