"""Rows that head a section of the task table, where no outline says so."""

from functools import partial
from itertools import pairwise, takewhile

from app.formats.table.draft import Draft, Task
from app.formats.table.notation import words
from app.formats.table.tasks.rows import CONTENT

_MOST_BELOW = 100


def add_titles(draft: Draft, parents: dict[Task, Task]) -> list[Task]:
    """A title holds the rows down to the next one."""
    summaries = set(parents.values())
    tops = [each for each in draft.tasks if each not in parents]
    marked = [at for at, each in enumerate(tops) if _is_marked(draft, each)]
    titles = []
    for at, end in pairwise([*marked, len(tops)]):
        title, below = tops[at], tops[at + 1 : end]
        if title not in summaries and _is_title(draft, title, below):
            titles.append(title)
            parents |= dict.fromkeys(below, title)
    return titles


def name_likely_summaries(draft: Draft) -> None:
    """In a table with no outline, a row may just span those below it. It stays a task."""
    tasks = draft.activities
    for at, task in enumerate(tasks) if len(tasks) == len(draft.tasks) else ():
        inside = list(takewhile(partial(_lies_in, task), tasks[at + 1 : at + _MOST_BELOW]))
        differ = len({(each.start, each.finish) for each in inside}) > 1
        if differ and _spans(task, inside) and not draft.has(task, "resources"):
            sentence = 'These span the rows below. If they are summaries, add an "outline level".'
            draft.notice("likely_summary", sentence, task)


def _lies_in(outer: Task, inner: Task) -> bool:
    ends = [outer.start, inner.start, inner.finish, outer.finish]
    days = [each.toordinal() for each in ends if each]
    return len(days) == len(ends) and days == sorted(days)


def _is_marked(draft: Draft, task: Task) -> bool:
    """Whether it stands out as a title might."""
    if _is_called_a_phase(draft, task):
        return True
    if _is_unnumbered(draft, task) and not draft.has(task, *CONTENT):
        return True
    is_phase = words.simplified(task.name).partition(" ")[0] in words.PHASE - {"project"}
    is_loud = task.row.is_bold or task.name.isupper()
    return (is_phase or is_loud) and not draft.has(task, "resources", "predecessors")


def _is_title(draft: Draft, task: Task, below: list[Task]) -> bool:
    if _is_called_a_phase(draft, task):
        return True
    if not draft.has(task, *CONTENT):
        return bool(below) or _is_unnumbered(draft, task)
    return _spans(task, below)


def _spans(task: Task, below: list[Task]) -> bool:
    starts = [each.start.isoformat() for each in below if each.start]
    finishes = [each.finish.isoformat() for each in below if each.finish]
    if not (task.start and task.finish and starts and finishes):
        return False
    return (min(starts), max(finishes)) == (task.start.isoformat(), task.finish.isoformat())


def _is_called_a_phase(draft: Draft, task: Task) -> bool:
    return words.simplified(draft.cell(task, "type")) in words.PHASE


def _is_unnumbered(draft: Draft, task: Task) -> bool:
    """Or alone in its row."""
    has_no_number = draft.table.has("id", "wbs") and not draft.has(task, "id", "wbs")
    return has_no_number or len(set(task.row.filled())) == 1
