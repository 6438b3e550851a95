"""Who has which skill, and whether there are enough of them."""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

from app.faults import listing, quoted
from app.schemas.fields import exact
from app.schemas.project import Activity, Project, Resource
from app.translation.picks import Way, headcounts, ways
from solver.facade import short_skills


class Holder(NamedTuple):
    resource: int
    skills: int
    """A bit for each of the skills that were asked about."""


def most_capacity(resource: Resource) -> float:
    return max([resource.capacity, *(each.capacity for each in resource.availability)])


class Workforce:
    def __init__(self, project: Project) -> None:
        self._resources = project.resources
        self._by_id = {each.id: each for each in project.resources}
        self.by_skill = defaultdict[str, list[int]](list)
        for index, resource in enumerate(project.resources):
            for skill in dict.fromkeys(resource.skills):
                self.by_skill[skill].append(index)
        self.holders, self._short = cache(self._holders), cache(self._short_skills)

    def obstacle(self, way: Way) -> tuple[str, str, str] | None:
        """Why it can never be had: a field, a key in that, and the cause as a predicate."""
        for name, amount in way.demands.items():
            resource = self._by_id.get(name)
            most = most_capacity(resource) if resource and resource.renewable else amount
            if way.duration and amount > most:
                cause = f"demands {amount} of {quoted(name)}, whose capacity is {most}"
                return "demands", name, cause
        needs = headcounts(way)
        taken = tuple(
            each
            for each in way.demands.items()
            if each[0] in self._by_id and self._by_id[each[0]].skills
        )
        if not (short := self._short(tuple(needs.items()), taken if way.duration else ())):
            return None
        holders = [self._resources[each.resource].id for each in self.holders(short)]
        units = sum(self.units(self._by_id[name], dict(taken)) for name in holders)
        needed = sum(needs[skill] for skill in short)
        who = f": {listing(holders)}" * bool(holders)
        return (
            "skills",
            short[0],
            f"needs {needed} with {listing(short)}, but can have only {units}{who}",
        )

    def possible_ways(self, activity: Activity) -> list[Way]:
        return [each for each in ways(activity) if self.obstacle(each) is None]

    @staticmethod
    def units(resource: Resource, demands: dict[str, float]) -> int:
        """The whole ones that these demands leave."""
        return max(int(exact(most_capacity(resource)) - exact(demands.get(resource.id, 0))), 0)

    def _holders(self, skills: tuple[str, ...]) -> tuple[Holder, ...]:
        bits = defaultdict[int, int](int)
        for place, skill in enumerate(skills):
            for index in self.by_skill.get(skill, ()):
                bits[index] |= 1 << place
        return tuple(Holder(*each) for each in sorted(bits.items()))

    def _short_skills(
        self, needs: tuple[tuple[str, int], ...], taken: tuple[tuple[str, float], ...]
    ) -> tuple[str, ...]:
        skills = tuple(skill for skill, _ in needs)
        supply = (
            (each.skills, self.units(self._resources[each.resource], dict(taken)))
            for each in self.holders(skills)
        )
        short = short_skills([count for _, count in needs], supply)
        return tuple(skill for place, skill in enumerate(skills) if short >> place & 1)
