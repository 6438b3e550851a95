"""The resources that a file lists or that its tasks name, with their skills and capacities."""

from collections import defaultdict
from fractions import Fraction

from app.faults import BadInputError, fault, listing, quoted, suggestion
from app.formats.capacities import named_capacities, skill_refusal
from app.formats.table.draft import Draft, Task
from app.formats.table.notation.lists import Known
from app.schemas.fields import plain
from app.schemas.kinds import Document

_MOST_NAMED = 5
_MOST_COMPARED = 30
_LONGEST_SKILL = 180


class Roster:
    def __init__(self, resources: list[Document], capacities: str) -> None:
        self.listed = {each["id"]: each for each in resources}
        self.known = Known.among(resources)
        self.holders: dict[str, list[str]] = defaultdict(list)
        for each in resources:
            for skill in dict.fromkeys(each.get("skills", ())):
                self.holders[skill].append(each["id"])
        self.skills = Known(self.holders)
        names = (str(each.get("name", each["id"])) for each in resources)
        self._listed_names = [*self.holders, *names]
        self._unlisted: list[str] = []
        self._users: dict[str, dict[Task, Fraction]] = defaultdict(dict)
        self._shared: dict[frozenset[str], str] = {}
        for name, capacity in named_capacities(capacities):
            if self.skills.find(name) and not self.known.find(name):
                raise skill_refusal(name)
            self._resource(name)["capacity"] = capacity

    def use(self, name: str, task: Task, amount: Fraction) -> str:
        """Gives the resource's id."""
        if not self.known.find(name):
            self._unlisted.append(name)
        id_: str = self._resource(name)["id"]
        self._users[id_][task] = max(amount, self._users[id_].get(task, amount))
        return id_

    def is_budget(self, name: str) -> bool:
        return self.listed.get(self.known.find(name), {}).get("renewable") is False

    def shared_skill(self, label: str, ids: list[str]) -> str:
        """One that just these have, in whichever order they are named."""
        if (key := frozenset(ids)) not in self._shared:
            is_fit = len(label) <= _LONGEST_SKILL and label not in self.holders
            skill = label if is_fit else f"{label[:_LONGEST_SKILL]} #{len(self._shared) + 1}"
            self._shared[key], self.holders[skill] = skill, ids
            for each in ids:
                self.listed[each].setdefault("skills", []).append(skill)
        return self._shared[key]

    def assume_capacities(self, draft: Draft) -> None:
        lacking = [name for name, each in self.listed.items() if "capacity" not in each]
        if budgets := list(filter(self.is_budget, lacking)):
            details = (f"The budget {quoted(each)} needs a capacity: its size." for each in budgets)
            raise BadInputError(fault((), each) for each in details)
        users = self._users
        for name in lacking:
            capacity = plain(max([Fraction(1), *users[name].values()]))
            self.listed[name] |= {"capacity": capacity, "assumed_capacity": capacity}
        if used := [name for name in lacking if users[name] or "skills" in self.listed[name]]:
            sentence = (
                f"No capacity is given for {listing([each[:60] for each in used], _MOST_NAMED)}, "
                "so each has 1, or its largest demand."
            )
            draft.notice("no_capacity", sentence, *(task for name in used for task in users[name]))

    def notice_near_misses(self, draft: Draft) -> None:
        """A slip of the pen would otherwise add a person to the team."""
        for name in self._unlisted[:_MOST_COMPARED]:
            if hint := suggestion(name, self._listed_names):
                sentence = f"{quoted(name, 60)} is not listed, and became one more resource.{hint}"
                draft.notice("unlisted_resource", sentence, *self._users[name])

    def _resource(self, name: str) -> Document:
        id_ = self.known.find(name) or self.known.add(name)
        return self.listed.setdefault(id_, {"id": id_})
