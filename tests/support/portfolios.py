"""Portfolios made of random plans, and the one plan that each stands for."""

from copy import deepcopy

OWN = ("activities", "precedences", "milestones", "checkpoints", "groups", "risks")
KEYS = ("id", "predecessor", "successor", "group", "parent")


def by_hand(portfolio):
    """The merged plan, written without the product's knowledge of which fields are references."""
    whole = {key: deepcopy(value) for key, value in portfolio.items() if key != "projects"}
    lists = {field: [] for field in OWN}
    lists["groups"] = [{"id": plan["id"]} for plan in portfolio["projects"]]
    for plan in deepcopy(portfolio["projects"]):
        work = [each["id"] for each in plan["activities"]]
        for field in OWN:
            for item in plan.get(field, ()):
                item |= {x: f"{plan['id']}/{item[x]}" for x in KEYS if item.get(x) is not None}
                if field in ("milestones", "checkpoints", "risks"):
                    own = item.get("activities", work)
                    item["activities"] = [f"{plan['id']}/{each}" for each in own]
                if key := {"activities": "group", "groups": "parent"}.get(field):
                    item[key] = item.get(key) or plan["id"]
                lists[field].append(item)
    return whole | {field: lists[field] + whole.get(field, []) for field in OWN}


def portfolio_of(plan, names=("O1", "2027/014")):
    """The plan once for each name, on its one set of resources."""
    shared = {key: value for key, value in plan.items() if key not in OWN}
    for field in ("baseline", "baseline_milestones"):
        shared[field] = [x | {"id": f"{names[0]}/{x['id']}"} for x in plan.get(field, ())]
    own = {field: plan[field] for field in OWN if field in plan}
    return shared | {"projects": [{"id": name} | deepcopy(own) for name in names]}
