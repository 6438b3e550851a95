"""Many solves, written straight into a database, and the searches that are hardest among them.

Each name, parent and status is either common or rare. Some common ones seldom come together, so a
search that reads by one filter and checks the others passes over a large share of the solves.
"""

from datetime import UTC, datetime, timedelta
from itertools import islice, product
from uuid import UUID, uuid5

from app.store.tables import callbacks, schedules, solves

OWNER, OTHER_OWNER = "", "ben"
"""The first is the caller of a service without keys."""
START = datetime(2026, 1, 1, tzinfo=UTC)
LONG_NAMES = ["".join(chr(0x20000 + 7919 * n % 40_000) for n in range(1999)) + end for end in "ab"]
"""They differ only in their last characters, and take 8 kB that no compression shortens."""


def id_of(number):
    return str(uuid5(UUID(int=0), str(number)))


def solve(number):
    """The row of the solve with this number. Two solves are created in each second."""
    name, parent, status = [
        ("Weekly", id_of(0), "succeeded"),
        ("Weekly", id_of(1), "failed"),
        ("Daily", id_of(0), "failed"),
        ("Daily", id_of(1), "succeeded"),
        ("Monthly", id_of(2), "cancelled"),
        (f"Order {number}", id_of(number - 1), "succeeded"),
        (None, None, "succeeded"),
    ][number % 7]
    if number < 300 and number % 5 == 0:  # the rare ones are old, and so are the last to be met
        name, parent = LONG_NAMES[number % 20 == 0], id_of(3)
    if number < 300 and number % 5 == 1:
        name, parent, status = "Weekly", id_of(0), "failed"
    created_at = START + timedelta(seconds=number // 2)
    return {
        "id": id_of(number),
        "owner": OTHER_OWNER if number % 11 == 0 else OWNER,
        "name": name,
        "parent_id": parent,
        "status": status,
        "callback_url": None if number % 3 else "https://example.com/ended",
        "created_at": created_at,
        "finished_at": created_at,
    }


def store(database, count, document="{}"):
    rows = map(solve, range(count))
    result = {"method": "optimize", "weighting": "given", "f": 7, "makespan": 9}
    result |= {"deadlines_met": True, "document": document}
    event = {"receiver": "", "status": "delivered", "attempts": 1}
    while batch := list(islice(rows, 2000)):
        solved = [{"solve_id": each["id"]} for each in batch if each["status"] == "succeeded"]
        called = [{"solve_id": each["id"]} for each in batch if each["callback_url"]]
        with database.write() as connection:
            connection.execute(solves.insert(), batch)
            connection.execute(schedules.insert(), [each | result for each in solved])
            connection.execute(callbacks.insert(), [each | event for each in called])


def searches(count):
    """Every mix of filters for that many stored solves, each as query parameters."""
    times = [START + timedelta(seconds=count // 2 * share) for share in (0.1, 0.5, 0.9)]
    choices = {
        "status": [None, "succeeded", "failed", "queued"],
        "name": [None, "Weekly", "Monthly", LONG_NAMES[0]],
        "parent": [None, id_of(0), id_of(3)],
        "created_after": [None, times[0]],
        "created_before": [None, times[2]],
    }
    return [
        {key: value for key, value in zip(choices, values, strict=True) if value is not None}
        for values in product(*choices.values())
    ]
