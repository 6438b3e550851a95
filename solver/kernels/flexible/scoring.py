"""Scoring what the flexible decoder has made, where a change of mode or team is a move."""

from solver.compiled.arrays import Ints
from solver.compiled.jit import inline
from solver.kernels.flexible.tables import RESOURCE, SIZE, UNKNOWN, Tables
from solver.kernels.objective import Objective, score
from solver.model.levels import Score


@inline
def judge(
    tables: Tables, objective: Objective, choice: Ints, start: Ints, length: Ints, missed: float
) -> Score:
    """`missed` is what `decode` gave."""
    for entry in range(len(objective.baseline)):
        activity = objective.baseline[entry, 0]
        objective.baseline[entry, 2] = is_reassigned(tables, choice, activity)
    return score(objective, start, length, missed)


@inline
def is_reassigned(tables: Tables, choice: Ints, activity: int) -> bool:
    if tables.baseline[activity] != choice[activity]:
        return bool(tables.baseline[activity] != UNKNOWN)
    differs, first, who = False, tables.first_slot[activity], tables.candidates[:, RESOURCE]
    for slot in range(first, first + tables.rosters[choice[activity], SIZE]):
        before = tables.baseline[slot]
        differs |= before != UNKNOWN and who[before] != who[choice[slot]]
    return differs
