"""A schedule as a fresh XER file."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date

from app.formats.planner.calendars import Calendar
from app.formats.planner.model import FilePlan, Group, Link, Resource, Task, unique
from app.formats.planner.tools import P6
from app.formats.xer.rows import activity_fields, assignment_fields, calendar_fields
from app.formats.xer.tables import OUR_NAME, SIGN
from app.formats.xer.values import table
from app.schemas.kinds import Document

_PROJECT = _OBS = _CURRENCY = _TOPIC = _TOP = 1
_LONGEST_CODE = 20


def write_xer(plan: FilePlan) -> bytes:
    """Write XER in windows-1252, which P6 reads on most machines, or else in UTF-8."""
    head = [SIGN, "8.0", str(date.today()), "Project", OUR_NAME, OUR_NAME, "dbxDatabaseNoName"]
    tables = _Writer(plan).tables()
    lines = (line for name, rows in tables.items() for line in table(name, rows))
    text = "\r\n".join(["\t".join([*head, "Project Management", "USD"]), *lines, "%E", ""])
    with suppress(UnicodeEncodeError):
        return text.encode("cp1252")
    return text.encode()


class _Writer:
    def __init__(self, plan: FilePlan) -> None:
        self._plan, self._data_date = plan, plan.status_time or plan.start
        own = (each.calendar for each in plan.resources if each.calendar)
        self._calendars = list(dict.fromkeys([*plan.calendars, *own]))
        self._keys: dict[object, int] = {None: _TOP}
        for listed in (self._calendars, plan.resources, plan.groups, plan.tasks):
            self._keys |= {each: key for key, each in enumerate(listed, start=_TOP + 1)}
        self._codes: dict[object, str] = {}
        for items in (plan.resources, plan.groups, plan.tasks):
            short = [P6.fit(each.id, _LONGEST_CODE) for each in items]
            codes = unique(short, range(1, len(short) + 1))
            self._codes |= {
                each: code if len(code) <= _LONGEST_CODE else f"#{self._keys[each]}"
                for each, code in zip(items, codes, strict=True)
            }

    def tables(self) -> dict[str, Iterable[Document]]:
        """Return the tables in P6's order, where each comes after those that it refers to."""
        plan, keys, outline = self._plan, self._keys, [None, *self._plan.groups]
        return {
            "CURRTYPE": [{"curr_id": _CURRENCY}],
            "MEMOTYPE": [{"memo_type_id": _TOPIC, "memo_type": OUR_NAME}],
            "OBS": [{"obs_id": _OBS}],
            "PROJECT": [self._project()],
            "CALENDAR": map(self._calendar, self._calendars),
            "SCHEDOPTIONS": [self._options()],
            "PROJWBS": map(self._heading, outline),
            "RSRC": map(self._resource, plan.resources),
            "RSRCRATE": _numbered("rsrc_rate_id", self._rates()),
            "TASK": map(self._task, plan.tasks),
            "WBSMEMO": _numbered(
                "wbs_memo_id", (self._memo("wbs", keys[g], g or plan) for g in outline)
            ),
            "TASKMEMO": _numbered("memo_id", (self._memo("task", keys[t], t) for t in plan.tasks)),
            "TASKPRED": _numbered("task_pred_id", map(self._link, plan.links)),
            "TASKRSRC": _numbered("taskrsrc_id", self._assignments()),
        }

    def _project(self) -> Document:
        plan = self._plan
        return {
            "proj_id": _PROJECT,
            "proj_short_name": P6.fit(plan.name or "", _LONGEST_CODE),
            "clndr_id": self._keys[plan.calendar],
            "last_recalc_date": self._data_date,
            "plan_start_date": plan.start,
            "scd_end_date": plan.group_spans()[None][1],
            "add_date": plan.start,
        }

    def _options(self) -> Document:
        return {
            "proj_id": _PROJECT,
            "sched_retained_logic": "Y" if self._plan.retains_logic else "N",
            "sched_progress_override": "N" if self._plan.retains_logic else "Y",
        }

    def _calendar(self, calendar: Calendar) -> Document:
        base = calendar.base and self._keys[calendar.base]
        return {"clndr_id": self._keys[calendar], "base_clndr_id": base} | calendar_fields(calendar)

    def _heading(self, group: Group | None) -> Document:
        return {
            "wbs_id": self._keys[group],
            "proj_id": _PROJECT,
            "obs_id": _OBS,
            "seq_num": self._keys[group],
            "proj_node_flag": "N" if group else "Y",
            "wbs_short_name": self._codes.get(group)
            or P6.fit(self._plan.name or "", _LONGEST_CODE),
            "wbs_name": (group or self._plan).name,
            "parent_wbs_id": group and self._keys[group.parent],
        }

    def _resource(self, resource: Resource) -> Document:
        return {
            "rsrc_id": self._keys[resource],
            "clndr_id": self._keys[resource.calendar],
            "rsrc_seq_num": self._keys[resource],
            "rsrc_name": resource.name,
            "rsrc_short_name": self._codes[resource],
            "curr_id": _CURRENCY,
            "rsrc_notes": resource.note and resource.note.line(),
        }

    def _rates(self) -> Iterator[Document]:
        for each in self._plan.resources:
            for since, units in each.steps:
                first = max(since, self._plan.start)
                yield {"rsrc_id": self._keys[each], "max_qty_per_hr": units, "start_date": first}

    def _task(self, task: Task) -> Document:
        return {
            "task_id": self._keys[task],
            "proj_id": _PROJECT,
            "wbs_id": self._keys[task.group],
            "clndr_id": self._keys[task.calendar or self._plan.calendar],
            "task_code": self._codes[task],
            **activity_fields(self._plan, task),
        }

    def _memo(self, kind: str, key: int, owner: Task | Group | FilePlan) -> Document:
        note = owner.note and owner.note.line()
        return {
            f"{kind}_id": key,
            "memo_type_id": _TOPIC,
            "proj_id": _PROJECT,
            f"{kind}_memo": note,
        }

    def _link(self, link: Link) -> Document:
        return {
            "task_id": self._keys[link.after],
            "pred_task_id": self._keys[link.before],
            "proj_id": _PROJECT,
            "pred_proj_id": _PROJECT,
            "pred_type": f"PR_{link.type}",
            "lag_hr_cnt": link.lag / 60,
        }

    def _assignments(self) -> Iterator[Document]:
        for task in self._plan.tasks:
            for each in task.assignments:
                keys = {"task_id": self._keys[task], "rsrc_id": self._keys[each.resource]}
                yield keys | {"proj_id": _PROJECT} | assignment_fields(task, each.units)


def _numbered(key: str, rows: Iterable[Document]) -> Iterator[Document]:
    return ({key: number} | row for number, row in enumerate(rows, start=1))
