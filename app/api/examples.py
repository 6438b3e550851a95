"""The examples on the documentation page."""

from typing import Any

GARAGE: dict[str, Any] = {
    "name": "Garage",
    "resources": [{"id": "crew", "capacity": 3}],
    "activities": [
        {"id": "dig", "duration": 3, "demands": {"crew": 2}},
        {"id": "pour", "duration": 2, "demands": {"crew": 2}},
        {"id": "fence", "duration": 4, "demands": {"crew": 2}},
    ],
    "precedences": [{"predecessor": "dig", "successor": "pour"}],
    "milestones": [
        {"id": "foundation", "deadline": 7, "weight": 3, "activities": ["pour"]},
        {"id": "handover", "deadline": 10, "weight": 1},
    ],
}

GATE: dict[str, Any] = {
    "name": "A gate, with skills, modes and a budget",
    "calendar": {"start": "2027-03-01"},
    "resources": [
        {"id": "ada", "capacity": 1, "skills": ["welding"]},
        {"id": "ben", "capacity": 1, "skills": ["welding", "rigging"]},
        {"id": "cash", "capacity": 500, "renewable": False},
    ],
    "activities": [
        {"id": "weld", "duration": 3, "skills": {"welding": 1}},
        {"id": "set posts", "duration": 3, "skills": {"rigging": 1}},
        {
            "id": "hang",
            "modes": [
                {"id": "crane", "duration": 1, "skills": {"rigging": 1}, "demands": {"cash": 400}},
                {"id": "by hand", "duration": 3, "skills": {"rigging": 1, "welding": 1}},
            ],
        },
    ],
    "precedences": [
        {"predecessor": "weld", "successor": "hang"},
        {"predecessor": "set posts", "successor": "hang"},
    ],
    "milestones": [{"id": "handover", "deadline": "2027-03-05"}],
    "options": {"simulations": 1000},
}

GARAGE_REPLANNED = GARAGE | {
    "name": "The garage, keeping to an earlier plan",
    "baseline": [
        {"id": "fence", "start": 0},
        {"id": "dig", "start": 4},
        {"id": "pour", "start": 7},
    ],
    "milestones": [{"id": "foundation", "deadline": 10, "activities": ["pour"]}],
    "options": {"move_cost": 2},
}

GARAGE_SCHEDULED = GARAGE | {
    "schedule": [{"id": "dig", "start": 0}, {"id": "pour", "start": 3}, {"id": "fence", "start": 4}]
}

GARAGE_TABLE = """id,name,duration,predecessors,resources,deadline,weight
1,Dig,3d,,Crew[2],,
2,Pour,2d,1,Crew[2],7,3
3,Fence,4d,,Crew[2],10,1
"""

GARAGE_A_WEEK_ON: dict[str, Any] = {
    "status_time": 2,
    "activities": [{"id": "dig", "actual_start": 0, "remaining": 2}],
    "milestones": [{"id": "handover", "deadline": 12}],
}

FINISHED: dict[str, Any] = {
    "projects": [
        {
            "activities": [
                {"id": "dig", "duration": 10, "actual_start": 0, "actual_finish": dug},
                {"id": "build", "duration": 30, "actual_start": dug + 2, "actual_finish": built},
            ],
            "precedences": [{"predecessor": "dig", "successor": "build"}],
        }
        for dug, built in ((10, 45), (13, 52), (9, 40))
    ]
}
