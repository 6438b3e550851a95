"""Starts and finishes that somebody has changed in an export."""

from contextlib import suppress

from app.formats.table.draft import Draft, Task
from app.formats.table.grid import CellError


def keep_edited_starts(draft: Draft) -> None:
    """Keep starts edited in an export, whose column "solved" shows the original dates."""
    if not any(draft.table.cells("solved")):
        sentence = (
            'The columns "start" and "finish" of an export are results, and were not read. To '
            'keep a start that you changed, put it under "release" or "fixed start".'
        )
        draft.notice("results_not_read", sentence)
        return
    for task in draft.activities:
        solved = " ".join(str(draft.cell(task, "solved")).split())
        was_start, _, was_finish = solved.partition(" to ")
        if not _is_edited(draft, task, "start", was_start):
            if _is_edited(draft, task, "finish", was_finish):
                sentence = "A changed finish was not read. Change the duration instead."
                draft.notice("finish_edited", sentence, task)
        elif {"fixed_start", "actual_start"} & task.fields.keys():
            sentence = "A changed start was not read where there is a fixed or an actual start."
            draft.notice("start_edited", sentence, task)
        elif (start := draft.table.read(task.row, "start", draft.times.point)) is not None:
            task.fields["release"] = start
            sentence = "A changed start was taken as a release: the task starts then or later."
            draft.notice("start_edited", sentence, task)


def _is_edited(draft: Draft, task: Task, name: str, was: str) -> bool:
    now = draft.cell(task, name)
    if now is None or str(now).removesuffix(".0") == was:
        return False
    with suppress(CellError):
        return draft.times.moment(now) != draft.times.moment(was)
    return True
