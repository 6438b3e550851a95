"""Justification, which polishes each schedule of the search.

To justify a schedule is to push every activity as late as its milestones' present completions
allow, and then as early as it can go again. Gaps close up, and no milestone gets later.
"""

from solver.compiled.arrays import Floats, Ints, entries, unsigned
from solver.compiled.intrinsics import copy
from solver.compiled.jit import helper, inline
from solver.compiled.sorting import sort_by
from solver.kernels.decoders import decode_serial, ready_time
from solver.kernels.objective import score
from solver.search.workspace import FORWARD, Workspace


def most_passes(workspace: Workspace) -> int:
    """What one justified schedule can cost: forward, backward, and forward again."""
    return 3 + 2 * workspace.guesses * workspace.overtaking


@helper
def decode_forward(
    workspace: Workspace, order: Ints, start: Ints, completion: Ints, outcome: Floats
) -> None:
    if not (workspace.overtaking and _decodes_as_it_stands(workspace, order, start)):
        decode_serial(workspace.forward, order, start)
        workspace.passes[0] += 1
    judge_forward(workspace, start, completion, outcome)


@inline
def judge_forward(workspace: Workspace, start: Ints, completion: Ints, outcome: Floats) -> None:
    scored = score(workspace.objective, start, workspace.forward.length, 0.0)
    tick = workspace.objective.tick
    for level, value in enumerate(scored):
        outcome[level] = value
    for milestone, time in enumerate(workspace.objective.completion):
        completion[milestone] = time // tick
    completion[-1] = int(scored.makespan) // tick


@inline
def _decodes_as_it_stands(workspace: Workspace, order: Ints, start: Ints) -> bool:
    """Try a list that may have an activity ahead of its predecessor, or else make the list valid.

    The best schedule can need such a list. The decoder then goes by a guess at the predecessor's
    start: first its earliest, then that of the pass before, until all links hold.
    """
    copy(workspace.forward.release, start)
    copy(workspace.forward.profile.duration, workspace.forward.length)
    for _ in range(workspace.guesses):
        decode_serial(workspace.forward, order, start)
        workspace.passes[0] += 1
        broken = end = 0
        for activity in order:
            broken += start[activity] < ready_time(workspace.forward, activity, start)
            end = max(end, start[activity] + workspace.forward.length[activity])
        if end > workspace.horizon:  # guesses can push each other on without limit
            break
        if not broken:
            return True
    for place, activity in enumerate(order):
        workspace.key[activity] = place
    sort_validly(workspace, FORWARD, order)
    return False


@inline
def decode_backward(workspace: Workspace, order: Ints, start: Ints, completion: Ints) -> None:
    """Each activity as late as it can be, if the milestones are to complete at these times."""
    hold_back(workspace, completion, workspace.backward.release)
    decode_serial(workspace.backward, order, start)
    workspace.passes[0] += 1


@inline
def hold_back(workspace: Workspace, completion: Ints, release: Ints) -> None:
    """In the mirror, a time to finish by is a time not to start before."""
    objective, members = workspace.objective, workspace.objective.members
    release[:] = workspace.pivot - completion[-1]
    for milestone in range(len(completion) - 1):
        for entry in entries(members, milestone):
            activity = members.item[entry]
            release[activity] = max(release[activity], workspace.pivot - completion[milestone])
    for limited, _, finish in objective.limits:
        release[limited] = max(release[limited], workspace.pivot - finish // objective.tick)


@inline
def turn_around(
    workspace: Workspace, order: Ints, start: Ints, length: Ints, turned: Ints, mirrored: Ints
) -> None:
    """The same schedule for the other direction, where the last to finish comes first.

    Its starts are the decoder's guess for any predecessor that the new list has too late.
    """
    last = len(order) - 1
    for place in range(len(order)):
        turned[place] = order[unsigned(last - place)]
    for activity in range(len(order)):
        mirrored[activity] = workspace.pivot - start[activity] - length[activity]
    sort_by(workspace.sorter, turned, mirrored)


@helper
def sort_validly(workspace: Workspace, direction: int, order: Ints) -> None:
    """List the activities by `workspace.key`, but none ahead of a predecessor."""
    links, key = (
        workspace.backward.predecessors if direction else workspace.forward.predecessors,
        workspace.key,
    )
    for place, activity in enumerate(workspace.topological[:: -1 if direction else 1]):
        order[place] = activity
        for link in entries(links, activity):
            key[activity] = max(key[activity], key[links.item[link]])
    sort_by(workspace.sorter, order, key)
