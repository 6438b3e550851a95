"""Answering a query for a result's agendas."""

import json
from collections.abc import Collection
from contextlib import suppress
from datetime import date
from functools import cache
from itertools import islice

from app.faults import BadInputError, ParameterError, TooLargeError, fault
from app.results.queries import TO_BEFORE_FROM, chosen_resources, local_time
from app.results.runs import Run, runs_of_work
from app.results.times import plan_and_starts
from app.schemas.agenda import AgendaItem, AgendaQuery, AgendaTable
from app.schemas.fields import Time
from app.schemas.project import Activity, Resource
from app.schemas.request import SolveRequest
from app.schemas.result import Result
from solver.facade import NEVER

MOST_ITEMS = 100_000
MOST_TEXT = 20_000_000
"""In bytes. Every item repeats the ids and names of its activity and its resource."""

_ADVICE = 'Ask for a part with "resource", "group", "from" or "to".'


class Agenda:
    def __init__(
        self,
        request: SolveRequest,
        result: Result,
        activities: Collection[str] | None = None,
        name: str | None = None,
    ) -> None:
        """For a group's view, these are the ids of its `activities` and its `name`."""
        self.plan, self._starts = plan_and_starts(request, result)
        self.activities = set(self.plan.index if activities is None else activities)
        self.name = name or request.name

    def table(self, query: AgendaQuery) -> AgendaTable:
        if query.replaces is not None:
            raise ParameterError("replaces", '"replaces" cancels events, so it needs format=ics.')
        runs = self.runs(self.resources(query.resource), self.window(query), split=query.split)
        return AgendaTable(items=self.items(runs))

    def resources(self, asked: Collection[str]) -> list[str]:
        """Check the ids that a query names. A view suggests none that only other work uses."""
        project = self.plan.project
        known = project.resources
        if len(self.activities) < len(project.activities):
            own = (each for each in project.activities if each.id in self.activities)
            named = set(asked).union(*(each.demands for each in own))
            known = [each for each in known if each.id in named]
        return chosen_resources(asked, known, "agenda") if asked else [*self.plan.resource_index]

    def window(self, query: AgendaQuery) -> tuple[int, int]:
        """Convert `from` and `to` to the periods on the solver's axis that they touch."""
        begin = 0 if query.begin is None else self._time("from", query.begin)
        end = NEVER if query.end is None else self._time("to", query.end)
        is_reversed = query.begin is not None and end < begin
        with suppress(TypeError):  # times of one kind can be compared outside working time too
            is_reversed = query.end < query.begin  # type: ignore[operator]
        if is_reversed:
            raise BadInputError([fault((), TO_BEFORE_FROM)])
        return begin, end

    def runs(
        self,
        resources: Collection[str],
        window: tuple[int, int] = (0, NEVER),
        *,
        split: bool,
        among: Collection[str] | None = None,
        most: int = MOST_ITEMS,
    ) -> list[Run]:
        """List the runs by resource and time. `among` has the only activities that are wanted."""
        plan = self.plan
        activities = self.activities if among is None else self.activities.intersection(among)
        found = runs_of_work(
            plan,
            self._starts,
            [plan.resource_index[each] for each in resources if each in plan.resource_index],
            [plan.index[each] for each in activities],
            window,
            split=split,
        )
        runs = sorted(islice(found, most + 1))
        if len(runs) > most:
            raise TooLargeError(f"The agenda has more items than the limit of {most:,}. {_ADVICE}")
        of_activity = cache(lambda index: _size(plan.project.activities[index]))
        of_resource = cache(lambda index: _size(plan.project.resources[index]))
        if (
            sum(of_activity(each.activity) + of_resource(each.resource) for each in runs)
            > MOST_TEXT
        ):
            raise TooLargeError(
                f"The ids and names in the agenda's {len(runs):,} items have more bytes than the "
                f"limit of {MOST_TEXT:,}. {_ADVICE}"
            )
        return runs

    def items(self, runs: list[Run]) -> list[AgendaItem]:
        plan, timeline, units = self.plan, self.plan.timeline, cache(self.plan.amount)
        begins, ends = [each.begin for each in runs], [each.end for each in runs]
        starts, finishes = timeline.numbers([begins, ends]).tolist()
        axis = timeline.axis if runs else None
        dates = axis and (axis.starts_at(begins), axis.finishes_at(ends))
        return [
            AgendaItem(
                activity=plan.project.activities[run.activity].id,
                name=plan.project.activities[run.activity].name,
                resource=plan.project.resources[run.resource].id,
                units=units(run.amount),
                start=starts[at],
                finish=finishes[at],
                duration=run.duration,
                start_at=dates[0][at] if dates else None,
                finish_at=dates[1][at] if dates else None,
            )
            for at, run in enumerate(runs)
        ]

    def _time(self, parameter: str, time: Time) -> int:
        timeline, is_end = self.plan.timeline, parameter == "to"
        if not isinstance(time, date):
            return timeline.deadline(time)
        local = local_time(parameter, time, self.plan.project)
        return timeline.period(local, up=is_end, whole_day=is_end)


def _size(item: Activity | Resource) -> int:
    return len(json.dumps([item.id, item.name], ensure_ascii=False).encode())
