"""Requests for the tests."""

import random
from copy import deepcopy
from pathlib import Path

from app.api.examples import GARAGE
from app.limits import Limits
from app.scheduling.solving import solve_request
from app.validation.reading import read_request

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"


def garage(**options):
    return deepcopy(GARAGE) | ({"options": options} if options else {})


def crowded(size=60, seed=0, **options):
    """A project whose resources are so tight that no solve of it ends early on a bound."""
    rng = random.Random(seed)
    return {
        "resources": [{"id": name, "capacity": 12} for name in "abc"],
        "activities": [
            {
                "id": str(index),
                "duration": rng.randint(1, 10),
                "demands": {name: rng.randint(1, 8) for name in "abc"},
            }
            for index in range(size)
        ],
        "precedences": [
            {"predecessor": str(rng.randrange(index)), "successor": str(index)}
            for index in range(1, size)
            if rng.random() < 0.7
        ],
        "milestones": [
            {"id": "some", "deadline": 4 * size, "weight": 2, "activities": ["1", str(size // 2)]},
            {"id": "all", "deadline": 10 * size, "weight": 1},
        ],
        "options": options,
    }


def endless():
    """A solve that runs until it is stopped."""
    return crowded(300, time_limit=300)


def solved(document):
    return solve_request(read_request(document, Limits())).model_dump(mode="json")
