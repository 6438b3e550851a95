"""The best schedule with its choices, and the evolution that improves both."""

from collections.abc import Callable
from functools import cached_property
from threading import Lock

import numpy as np

from solver.compiled.arrays import Ints, zeros
from solver.compiled.random_numbers import new_rng
from solver.kernels.flexible.decoder import own_decoder
from solver.kernels.flexible.prepared import Flexible
from solver.kernels.objective import Objective, new_objective
from solver.model.resolving import chosen
from solver.running.budget import Budget
from solver.schedule import Draft
from solver.search.incumbent import Decoded, Incumbent
from solver.search.methods.evolution.method import Breeder, Evolution
from solver.search.methods.evolution.offspring_with_choices import Breeding, breed
from solver.search.methods.evolution.population import new_population
from solver.search.workspace import Workspace, for_a_thread


class FlexibleIncumbent(Incumbent):
    def __init__(
        self,
        flexible: Flexible,
        objective: Objective,
        starts: Ints,
        choice: Ints,
        is_ideal: Callable[[Decoded], bool],
    ) -> None:
        super().__init__(flexible.problem, objective, starts, is_ideal)
        self.flexible = flexible
        _, _, lag, from_finish, to_finish, _ = flexible.problem.all_precedences
        overtaking = bool(((lag < 0) | (from_finish == 0) | (to_finish == 1)).any())
        self.workspace = self.workspace._replace(
            pivot=flexible.pivot, overtaking=overtaking, at_once=1
        )
        self.schedule = self.schedule._replace(choice=choice)
        self.schedule = self._with_choice(self.as_chosen(), choice)

    def draft(self) -> Draft:
        best = self.schedule
        return Draft(best.starts.copy(), self.flexible.layout.selection(best.choice))

    def as_chosen(self) -> Incumbent:
        """For the plain search, which leaves the choices as they are."""
        (starts, selection), own = self.draft(), self.objective
        problem = chosen(self.problem, selection)
        objective = new_objective(problem)._replace(
            deadline=own.deadline, work=own.work, by_protection=own.by_protection, weight=own.weight
        )

        def is_ideal(found: Decoded) -> bool:
            return self._is_ideal(found._replace(completion=found.completion * problem.tick))

        return Incumbent(problem, objective, starts, is_ideal)

    def take_back(self, plain: Incumbent) -> None:
        self.offer(self._with_choice(plain, self.schedule.choice))

    def under(self, objective: Objective) -> "FlexibleIncumbent":
        starts, choice = self.starts(), self.schedule.choice
        return FlexibleIncumbent(self.flexible, objective, starts, choice, self._is_ideal)

    def report(self, budget: Budget) -> None:
        budget.report_draft(self.draft)

    def _with_choice(self, plain: Incumbent, choice: Ints) -> Decoded:
        score, starts, order, completion, _ = plain.schedule
        score = score._replace(overrun=score.overrun + self.flexible.excess(choice))
        return Decoded(score, starts, order, completion * plain.problem.tick, choice)


class FlexibleEvolution(Evolution):
    _best: FlexibleIncumbent

    def __init__(self, best: FlexibleIncumbent, seed: int, budget: Budget) -> None:
        super().__init__(best, seed, budget)
        self._decoding = Lock()

    def try_list(self, order: Ints, choice: Ints) -> Decoded:
        """Decode and justify it with these modes and teams. Any thread may call it."""
        best = self._best
        population = new_population(1, 1, len(order), len(best.problem.milestones), len(choice))
        initial = self._initial._replace(best=order)
        with self._decoding:
            passes = breed(*self._for_lists, choice, initial, population, 1, 0, 1)
        self._budget.spend(min(self._budget.schedules_left, passes))
        best.offer(found := self._decoded(population, 1))
        return found

    @cached_property
    def _for_lists(self) -> tuple[Workspace, Breeding]:
        return self._for_a_thread(new_rng(self._seed))

    def _new_breeder(self, rng: Ints) -> Breeder:
        workspace, breeding = self._for_a_thread(rng)
        return lambda *rest: breed(workspace, breeding, self._best.schedule.choice, *rest)

    def _for_a_thread(self, rng: Ints) -> tuple[Workspace, Breeding]:
        best, flexible = self._best, self._best.flexible
        return for_a_thread(best.workspace, rng), Breeding(
            (own_decoder(flexible.forward, rng), own_decoder(flexible.backward, rng)),
            flexible.with_modes,
            zeros(len(best.schedule.choice)),
            np.zeros(len(flexible.forward.tables.budgets)),
        )
