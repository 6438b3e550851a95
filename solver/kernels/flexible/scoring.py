"""Telling the objective which activities have another mode or team than in the baseline."""

from solver.compiled.arrays import Ints
from solver.compiled.jit import inline
from solver.kernels.flexible.tables import RESOURCE, SIZE, UNKNOWN, Tables
from solver.kernels.objective import Objective


@inline
def note_reassignments(tables: Tables, objective: Objective, choice: Ints) -> None:
    for entry in range(len(objective.baseline)):
        objective.baseline[entry, 2] = is_reassigned(tables, choice, objective.baseline[entry, 0])


@inline
def is_reassigned(tables: Tables, choice: Ints, activity: int) -> bool:
    if tables.baseline[activity] != choice[activity]:
        return bool(tables.baseline[activity] != UNKNOWN)
    differs, first, who = False, tables.first_slot[activity], tables.candidates[:, RESOURCE]
    for slot in range(first, first + tables.rosters[choice[activity], SIZE]):
        before = tables.baseline[slot]
        differs |= before != UNKNOWN and who[before] != who[choice[slot]]
    return differs
