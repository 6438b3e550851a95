"""P6's relationships, the calendars of their lags, and what WBS summaries span."""

from collections import defaultdict
from collections.abc import Mapping

from app.formats.planner.calendars import ALL_THE_TIME, Calendar
from app.formats.planner.importing import check_count
from app.formats.planner.model import Bound, FilePlan, Group, Link, Task
from app.formats.planner.oddities import leave_out_unknown_link
from app.formats.xer.calendars import Calendars
from app.formats.xer.projects import Project
from app.formats.xer.tables import Row, Table
from app.limits import Limits

_TYPES = {f"PR_{kind}": kind for kind in ("FS", "SS", "FF", "SF")}


def read_links(
    plan: FilePlan,
    table: Table,
    rows: Mapping[str, Row],
    projects: Mapping[Task, Project],
    calendars: Calendars,
) -> None:
    """Read the relationships. `rows` has the activities of all the file's projects."""
    tasks = {task.source: task for task in plan.tasks}
    for row in table.require("task_id", "pred_task_id"):
        if (after := tasks.get(row["task_id"])) is None:
            continue
        if (kind := _TYPES.get(row["pred_type"].rstrip("1") or "PR_FS")) is None:
            leave_out_unknown_link(plan, after)
            continue
        before, lag = rows.get(row["pred_task_id"]), row.minutes("lag_hr_cnt") or 0
        if before is None:
            after.doubt = "that waits for an activity that is not in the file"
            sentence = "A link from an activity that is not in the file was left out."
            plan.notice("link_left_out", sentence, after)
            continue
        project = projects[after]
        counted = _lag_calendar(project, before, rows[after.source], calendars) or plan.calendar
        if before["task_id"] in tasks:
            plan.links.append(Link(tasks[before["task_id"]], after, kind, lag, counted))
        elif project.option("outer_depend_type") != "SD_None":
            _hold_from_outside(plan, before, Link(after, after, kind, lag, counted))


def _lag_calendar(
    project: Project, before: Row, after: Row, calendars: Calendars
) -> Calendar | None:
    choice = project.option("calendar_on_relationship_lag")
    if choice == "rcal_24Hour":
        return ALL_THE_TIME
    owner = {"rcal_Successor": after, "rcal_ProjDefault": project.row}.get(choice, before)
    return calendars.get(owner["clndr_id"])


def _hold_from_outside(plan: FilePlan, before: Row, link: Link) -> None:
    """Turn a link from another project into a date, as P6 does if that project is not open."""
    end = "end" if link.type[0] == "F" else "start"
    time = before.moment(f"act_{end}_date") or before.moment(f"early_{end}_date")
    if time is None:
        sentence = "A link from another project's activity that has no dates was left out."
        plan.notice("link_left_out", sentence, link.after)
    elif link.calendar and not link.after.actual_finish:
        time = link.calendar.shifted(time, link.lag)
        link.after.bounds.append(Bound("earliest", time, link.type[1] == "F"))
        sentence = "A link from another project became an earliest start, at the date in the file."
        plan.notice("link_from_outside", sentence, link.after)


def span_summaries(plan: FilePlan, summaries: list[Task], limits: Limits) -> None:
    """Link each WBS summary so that it lasts as long as all the work under its heading."""
    of_group: dict[Group | None, list[Task]] = defaultdict(list)
    for each in summaries:
        of_group[each.group].append(each)
    above = {None: of_group[None]} | dict[Group | None, list[Task]]()
    for group in plan.groups:
        inherited = above[group.parent]
        above[group] = inherited + of_group[group] if of_group[group] else inherited
    for task in (each for each in plan.tasks if not each.is_spanning):
        for summary in above[task.group]:
            plan.links += [Link(task, summary, kind, is_implied=True) for kind in ("SS", "FF")]
        check_count(len(plan.links), "links", "max_precedences", limits)
