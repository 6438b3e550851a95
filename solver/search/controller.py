"""The controller, which finds out which methods pay on a project and gives them the time.

Evolution and annealing plan by the length of their grant, so many short grants would waste them.
The controller therefore makes few. The general method begins, and each specialist gets a short
trial from the schedule that it reached. The rest of the time is divided by what each has gained.
"""

from collections.abc import Collection, Sequence
from functools import partial
from itertools import count

from solver.model.levels import MAIN_LEVELS, Score
from solver.running.budget import Budget
from solver.search.incumbent import Incumbent
from solver.search.method import Grant, Method, MethodStats

# Shares of what is left of the budget at the time.
_OPENING, _WARM_UP, _GENERAL_TRIAL = 0.98, 0.015, 0.06
_SHORTEST_TRIAL, _LONGEST_TRIAL = 0.025, 0.06
_FIRST_ROUND = 0.4
_LEAST_GENERAL, _MOST_GENERAL, _UNRIVALLED, _WITH_CHOICES = 0.1, 0.5, 0.75, 0.45
"""For the general method's long grant."""

_PASSES_PER_TRIAL = 150
_PASSES_TO_CONVERGE = 400
"""For each activity. With fewer in reach, the general method gets less than its most."""
_HEAD_START = 0.6
"""What the general method's gain counts for, since its trial is longer and comes earlier."""
_EVENING_OUT = 0.3
"""Each specialist that gains is credited with this share of the best gain, as trials are noisy."""

_UNREADY = "It was still being compiled, as the service had only just started."
_NOT_NEEDED = "The search ended before its turn."


class Controller:
    """One serves a whole solve, so that its statistics cover all searches and subproblems."""

    def __init__(self, methods: Sequence[Method], unready: Collection[str] = ()) -> None:
        self._methods = [each for each in methods if each.name not in unready]
        self.stats = {
            each.name: MethodStats(
                each.name, skipped=_UNREADY if each.name in unready else _NOT_NEEDED
            )
            for each in methods
        }

    def improve(self, best: Incumbent, budget: Budget, seed: int, patience: float = 1) -> bool:
        """Gives whether there seems to be nothing more to find."""
        return _Search(self._methods, self.stats, patience).run(best, budget, seed)


class _Search:
    """The controller at work on one problem."""

    def __init__(
        self, methods: Sequence[Method], stats: dict[str, MethodStats], patience: float
    ) -> None:
        self._methods, self._stats, self._patience = methods, stats, patience
        self._settled_at: dict[Method, Score] = {}
        """For each method that had nothing more to find, the score at which it said so."""

    def run(self, best: Incumbent, budget: Budget, seed: int) -> bool:
        self._best, self._budget, self._seeds = best, budget, count(1000 * seed)
        for method in self._suited("opening"):
            self._grant(method, _OPENING)
        for general in self._suited("general")[:1]:
            if specialists := self._suited("specialist"):
                self._divide(general, specialists)
            self._grant(general, 1)
            return best.is_ideal() or self._is_settled(general)
        return best.is_ideal()

    def _divide(self, general: Method, specialists: list[Method]) -> None:
        self._grant(general, _WARM_UP)
        own = _HEAD_START * self._grant(general, _GENERAL_TRIAL)
        start, passes = self._best.schedule, self._budget.schedules_in_reach(by_last_slice=True)
        share = min(max(_PASSES_PER_TRIAL / max(passes, 1), _SHORTEST_TRIAL), _LONGEST_TRIAL)
        gains = {each: self._grant(each, share, self._best.branch(start)) for each in specialists}
        self._grant(general, self._general_share(own, max(gains.values()), passes))
        if len(gains) > 1 and sum(map(bool, gains.values())) != 1:
            gains = self._share_out(gains, _FIRST_ROUND)
        if any(gains.values()) or len(gains) == 1:
            self._share_out(gains, 1)

    def _general_share(self, own_gain: float, best_gain: float, passes: float) -> float:
        """Where there are choices, only it changes all of them at once, which no trial shows."""
        problem = self._best.problem
        if not best_gain or problem.choices:
            return _WITH_CHOICES if best_gain else _UNRIVALLED
        by_gain = own_gain**2 / (own_gain**2 + best_gain**2)
        share = min(by_gain, passes / problem.size / _PASSES_TO_CONVERGE, _MOST_GENERAL)
        return share if share >= _LEAST_GENERAL else 0

    def _share_out(self, gains: dict[Method, float], whole: float) -> dict[Method, float]:
        """Among those that have gained, or among all if none has. Gives the new gains."""
        credit = _EVENING_OUT * max(gains.values())
        weights = {
            each: gain + credit if credit else 1
            for each, gain in gains.items()
            if gain or not credit
        }
        left, total = 1.0, sum(weights.values())
        for method, weight in weights.items():
            part = whole * weight / total
            weights[method], left = self._grant(method, min(part / left, 1)) / part, left - part
        return weights

    def _grant(self, method: Method, share: float, trial: Incumbent | None = None) -> float:
        """Gives what it gains, as the sum over the main levels."""
        best, budget = trial or self._best, self._budget.share(share)
        lacks_a_schedule = method.role != "general" and best.schedule.score.overrun
        if (
            self._best.is_ideal()
            or budget.is_over()
            or self._is_settled(method)
            or lacks_a_schedule
        ):
            return 0
        began, before, stats = budget.seconds, best.schedule.score, self._stats[method.name]
        own = best if method.makes_choices else best.with_choices_made()
        improvements, search = own.improvements, partial(self._without, method)
        if method.run(own, Grant(budget, next(self._seeds), search, bool(trial), self._patience)):
            self._settled_at[method] = own.schedule.score
        stats.seconds += budget.seconds - began
        stats.improvements += own.improvements - improvements
        stats.skipped = None
        levels = zip(before[:MAIN_LEVELS], best.schedule.score, strict=False)
        return float(sum(max(old - new, 0) for old, new in levels))

    def _without(self, method: Method, best: Incumbent, budget: Budget, seed: int) -> bool:
        others = [each for each in self._methods if each is not method]
        return _Search(others, self._stats, self._patience).run(best, budget, seed)

    def _is_settled(self, method: Method) -> bool:
        return self._settled_at.get(method) == self._best.schedule.score

    def _suited(self, role: str) -> list[Method]:
        best, suited = self._best, []
        for method in (each for each in self._methods if each.role == role):
            if best.is_ideal() or not self._budget.can_set_up():
                break
            if not (reason := method.reason_to_skip(best)):
                suited.append(method)
            elif self._stats[method.name].skipped:
                self._stats[method.name].skipped = reason
        return suited
