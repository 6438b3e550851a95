"""Listing solves: what a page holds, and how much the database reads for it."""

from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path

import sqlalchemy as sa

from app.store import migrating, solves
from tests.support import stored_solves
from tests.support.stored_solves import OTHER_OWNER, OWNER, START, searches


def filled(fleet, count, **options):
    migrating.upgrade(fleet.database)
    stored_solves.store(fleet.database, count, **options)
    return fleet.database


def filters_of(search):
    return solves.Filters(**{key.replace("parent", "parent_id"): search[key] for key in search})


def matches(row, owner, filters):
    wanted = {key: getattr(filters, key) for key in ("status", "name", "parent_id")}
    return (
        all(value in (None, row[key]) for key, value in (wanted | {"owner": owner}).items())
        and (filters.created_after is None or row["created_at"] > filters.created_after)
        and (filters.created_before is None or row["created_at"] < filters.created_before)
    )


@contextmanager
def counting_work(database):
    """Gives a list with each query's work: pages of 8 kB on PostgreSQL, and steps on SQLite."""
    counts = []

    def step():
        counts[-1] += 1

    def count(_connection, cursor, statement, parameters, *_):
        if database.is_postgres:
            cursor.execute(f"EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) {statement}", parameters)
            plan = cursor.fetchone()[0][0]["Plan"]
            counts.append(plan["Shared Hit Blocks"] + plan["Shared Read Blocks"])
        else:
            counts.append(0)
            cursor.connection.set_progress_handler(step, 1)

    with database.read() as connection:
        engine = connection.engine
    sa.event.listen(engine, "before_cursor_execute", count)
    yield counts
    sa.event.remove(engine, "before_cursor_execute", count)


def test_the_pages_of_every_mix_of_filters_hold_just_what_matches(fleet):
    database, rows = filled(fleet, 400), [stored_solves.solve(number) for number in range(400)]
    rows.sort(key=lambda row: (row["created_at"], row["id"]), reverse=True)
    found = 0
    for number, filters in enumerate(map(filters_of, searches(400))):
        owner, listed, place = OTHER_OWNER if number % 5 == 4 else OWNER, [], None
        while page := solves.newest(database, owner, 25, filters, place):
            listed += [each.id for each in page]
            place = page[-1].created_at, page[-1].id

        assert listed == [row["id"] for row in rows if matches(row, owner, filters)], filters
        found += bool(listed)
    assert found > 80


def test_a_page_of_five_takes_little_work_whatever_its_filters_and_its_place(fleet):
    database = filled(fleet, 4000)
    halfway = START + timedelta(seconds=1000), ""
    # Planners choose differently before and after they have gathered statistics.
    for place in (None, halfway):
        with counting_work(database) as work:
            for search in searches(4000):
                solves.newest(database, OWNER, 5, filters_of(search), place)
        fleet.query("ANALYZE")
        database.close()

        assert max(work) < (150 if database.is_postgres else 1500), work


def test_a_page_leaves_the_results_on_the_disk(sqlite_fleet):
    def bytes_read():
        return int(Path("/proc/thread-self/io").read_text().split()[1])

    database = filled(sqlite_fleet, 20, document=" " * 1_000_000)
    before = bytes_read()
    page = solves.newest(database, OWNER, 20, solves.Filters("succeeded"))

    assert {(each.f, each.makespan, each.deadlines_met) for each in page} == {(7, 9, True)}
    assert bytes_read() - before < 1_000_000
