"""Putting a comparison together. The route and the command both come through here."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, get_args

from app.calendars.clock import latest
from app.comparison.causes import Causes, Target, completion, members_of
from app.comparison.changes import Changes
from app.comparison.notices import about_the_plans, notice
from app.comparison.scope import GroupScope
from app.comparison.versions import Version, Versions
from app.schemas.comparison import (
    Cause,
    CauseKind,
    Change,
    ChangeKind,
    Comparison,
    MilestoneShift,
    Shifted,
)
from app.schemas.request import SolveRequest
from app.schemas.result import Result

Solve = tuple[SolveRequest, Result]

MOST_OF_A_KIND = 1000
_MOST_MILESTONE_ACTIVITIES = 1000
_MOST_CULPRITS = 100
_DATES_TIMES_ACTIVITIES = 600_000
"""Naming a date's activities takes a walk along its critical chains, so large plans get fewer."""


class Compared:
    """Two solves and their `comparison`. With a `group`, that names nothing of other groups."""

    def __init__(self, old: Solve, new: Solve, group: str | None = None) -> None:
        self.versions = versions = Versions(old, new)
        self.scope = scope = None if group is None else GroupScope(versions, group)
        own = scope.activities if scope else None
        self.causes, self.changes = Causes(versions), Changes(versions, own)
        self.culprits: dict[CauseKind, list[str]] = {}
        """The activities that moved the end, with the ids that they have in `versions`."""
        self._notices = list(about_the_plans(versions, scope, self.causes.passed_over))

        self._end = end = Target(members=own)
        stages = {field: self._stages(field) for field in ("milestones", "checkpoints")}
        instants = self._instants()
        self._named = self._worth_naming([*stages["milestones"], *stages["checkpoints"], *instants])
        differences = (x for x in self.changes.differences() if scope is None or scope.shows(x))
        changes = list(self.changes.told(differences))
        counts = Counter(each.kind for each in changes)
        self.flagged_by_kind = Counter(each.kind for each in changes if each.flag)
        self.comparison = Comparison(
            group=group,
            end=Shifted(**self._dates(end)),
            causes=self._causes(end),
            milestones=list(map(self._shift, stages["milestones"])),
            checkpoints=list(map(self._shift, stages["checkpoints"])),
            milestone_activities=list(map(self._shift, instants)),
            changes=list(self._first_of_each_kind(changes)),
            change_counts={kind: counts[kind] for kind in get_args(ChangeKind) if counts[kind]},
            flag_counts=Counter(each.flag for each in changes if each.flag),
            renumbered={
                after: before
                for before, after in versions.matches["activities"].items()
                if before != after and self.shows("activities", after)
            },
            notices=self._notices,
        )

    def shows(self, field: str, name: str) -> bool:
        return self.scope is None or self.scope.has(field, name)

    def _stages(self, field: str) -> list[Target]:
        names = self.versions.new.items[field] | self.versions.old.items[field]
        return [Target(field, name) for name in names if self.shows(field, name)]

    def _instants(self) -> list[Target]:
        old, new = (each.items["activities"] for each in (self.versions.old, self.versions.new))
        found = [
            Target(None, name, (name,))
            for name, each in new.items()
            if name in old and self.shows("activities", name)
            if not (each.duration or each.modes or each.spanning)
        ]
        kept = set(sorted(found, key=self._distance, reverse=True)[:_MOST_MILESTONE_ACTIVITIES])
        return [each for each in found if each in kept]

    def _distance(self, target: Target) -> int:
        before, after = completion(self.causes.old, target), completion(self.causes.new, target)
        return 0 if before is None or after is None else abs(after - before)

    def _worth_naming(self, targets: list[Target]) -> set[Target]:
        most = max(_DATES_TIMES_ACTIVITIES // len(self.versions.new.scheduled), 10)
        moved = sorted(filter(self.causes.of, targets), key=self._distance, reverse=True)
        if len(moved) > most:
            message = (
                f"The causes name their activities only for the end and for the {most:,} "
                "milestones that moved furthest."
            )
            self._notices.append(notice("causes_unnamed", message))
        return set(moved[:most])

    def _dates(self, target: Target) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for side, version, dated in (
            ("before", self.versions.old, self.causes.old),
            ("after", self.versions.new, self.causes.new),
        ):
            found[side] = completion(dated, target)
            if found[side] is not None:
                among, finish = dated.among(members_of(dated, target)), dated.times.finish
                last = among[finish[among] == finish[among].max()]
                dates = (version.result.activities[index].finish_at for index in last)
                found[f"{side}_at"] = latest(dates) or None
        is_in_both = found["before"] is not None and found["after"] is not None
        return found | {"shift": found["after"] - found["before"] if is_in_both else None}

    def _shift(self, target: Target) -> MilestoneShift:
        field, dates = target.list or "activities", self._dates(target)
        old, new = self.versions.old, self.versions.new
        return MilestoneShift(
            id=self.versions.shown_id(field, target.id),
            name=self.versions.item(field, target.id).name,
            **dates,
            reserve_before=self._reserve(old, target, dates["before"]),
            reserve_after=self._reserve(new, target, dates["after"]),
            causes=[] if dates["shift"] is None else self._causes(target),
        )

    def _reserve(self, version: Version, target: Target, completed: int | None) -> int | None:
        if target.list != "milestones" or completed is None:
            return None
        dated = self.causes.old if version is self.versions.old else self.causes.new
        deadline = dated.plan.problem.milestones[dated.stages["milestones"][target.id][0]].deadline
        return int(dated.periods([deadline])[0]) - completed

    def _causes(self, target: Target) -> list[Cause]:
        found, by_kind = [], self.causes.of(target)
        for kind in get_args(CauseKind):
            if not (shift := sum(own for _, own in by_kind[kind])):
                continue
            names = []
            if target is self._end or target in self._named:
                effect, own = max(by_kind[kind], key=lambda each: each[1] * shift)
                names = effect.culprits(target, own)
            shown = [name for name in names if self.shows("activities", name)]
            if target is self._end:
                self.culprits[kind] = shown[:_MOST_CULPRITS]
            ids = [self.versions.shown_id("activities", x) for x in shown[:_MOST_CULPRITS]]
            other_work = len(shown) < len(names) or None
            found.append(Cause(kind=kind, activities=ids, shift=shift, other_work=other_work))
        return found

    def _first_of_each_kind(self, changes: list[Change]) -> Iterator[Change]:
        """Flagged changes come first, and then those of the activities that moved the end."""
        for kind in get_args(ChangeKind):
            culprits = {
                self.versions.shown_id("activities", x) for x in self.culprits.get(kind, ())
            }
            own = [each for each in changes if each.kind == kind]
            own.sort(key=lambda x: (x.flag is None, culprits.isdisjoint(x.activities or culprits)))
            if len(own) > MOST_OF_A_KIND:
                message = (
                    f'Of the {len(own):,} changes of the kind "{kind}", only {MOST_OF_A_KIND:,} '
                    "are listed. The causes take all of them into account."
                )
                self._notices.append(notice("more_changes", message))
            yield from own[:MOST_OF_A_KIND]
