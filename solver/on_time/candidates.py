"""From rows of keys to planned schedules, and to the lists that the runs take from those."""

from functools import partial
from typing import NamedTuple

import numpy as np

from solver.compiled.arrays import Floats, Ints, ints, zeros
from solver.compiled.jit import helper, kernel
from solver.model.levels import Score
from solver.on_time.trials import Trials, slices
from solver.search.justification import (
    decode_backward,
    decode_forward,
    most_passes,
    sort_validly,
    turn_around,
)
from solver.search.workspace import FORWARD, Workspace


class Candidates(NamedTuple):
    """A row for each schedule. Times are in ticks."""

    starts: Ints
    orders: Ints
    """By start, as the runs take them."""
    completions: Ints
    scores: Floats

    def at(self, rows: Ints | slice) -> "Candidates":
        return Candidates._make(each[rows] for each in self)

    def joined(self, other: "Candidates") -> "Candidates":
        return Candidates._make(map(np.concatenate, zip(self, other, strict=True)))


def planned(trials: Trials, workspace: Workspace, keys: Ints, justified: int = 0) -> Candidates:
    """Decode the list that each row of keys gives, and justify the first so many."""
    count, size = keys.shape
    completions = zeros(count, len(trials.problem.milestones) + 1)
    scores = np.zeros((count, len(Score._fields)))
    found = Candidates(ints(keys), zeros(count, size), completions, scores)
    for part in slices(count, trials.per_slice):
        trials.require(len(keys[part]) * most_passes(workspace))
        trials.budget.run_slice(partial(_plan, workspace, found.at(part), justified - part.start))
    return found


@kernel
def _plan(workspace: Workspace, found: Candidates, justified: int) -> int:
    """The starts are keys at first. Gives the passes spent."""
    workspace.passes[0], turned, mirrored = 0, workspace.father, workspace.mother
    for row in range(len(found.starts)):
        start, order, completion = found.starts[row], found.orders[row], found.completions[row]
        _sort(workspace, start, order)
        decode_forward(workspace, order, start, completion, found.scores[row])
        if row < justified:
            turn_around(workspace, order, start, workspace.forward.length, turned, mirrored)
            decode_backward(workspace, turned, mirrored, completion)
            turn_around(workspace, turned, mirrored, workspace.backward.length, order, start)
            decode_forward(workspace, order, start, completion, found.scores[row])
        _sort(workspace, start, order)
    return int(workspace.passes[0])


@helper
def _sort(workspace: Workspace, times: Ints, order: Ints) -> None:
    """Of equal times, the lower index goes first."""
    for activity, time in enumerate(times):
        workspace.key[activity] = time * len(times) + activity
    sort_validly(workspace, FORWARD, order)
