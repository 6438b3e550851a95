"""Large projects, made up from a seed."""

import random
from typing import Any

from app.limits import Limits
from app.scheduling.generated_milestones import generated_milestones
from app.validation.reading import read_request


def project(
    size: int, *, resources: int = 4, reach: int = 200, milestones: int = 4, seed: int = 0
) -> dict[str, Any]:
    """An activity uses up to three resources, and follows up to three of the `reach` before it."""
    rng = random.Random(seed)
    capacity = 30 if resources <= 10 else 12
    document: dict[str, Any] = {
        "resources": [{"id": f"R{index}", "capacity": capacity} for index in range(resources)],
        "activities": [
            {
                "id": str(index),
                "duration": rng.randint(1, 10),
                "demands": {
                    f"R{used}": rng.randint(1, 10)
                    for used in rng.sample(range(resources), rng.randint(1, 3))
                },
            }
            for index in range(size)
        ],
        "precedences": [
            {
                "predecessor": str(rng.randrange(max(index - reach, 0), index)),
                "successor": str(index),
            }
            for index in range(1, size)
            for _ in range(rng.randint(0 if index < reach else 1, 3))
        ],
    }
    if milestones:
        request = read_request(document, Limits())
        document["milestones"] = generated_milestones(request, milestones, seed=seed, weighted=True)
    return document


def in_minutes(document: dict[str, Any], seed: int = 0) -> dict[str, Any]:
    """The same plan with 480 periods to the day, and jitter that leaves no common divisor."""
    rng = random.Random(seed)
    return document | {
        "activities": [
            each | {"duration": 480 * each["duration"] + rng.randint(-60, 60)}
            for each in document["activities"]
        ],
        "milestones": [
            each | {"deadline": 480 * each["deadline"]} for each in document.get("milestones", [])
        ],
    }
