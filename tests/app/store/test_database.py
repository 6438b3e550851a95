import subprocess
from threading import Event

import pytest

from app.store.database import Database
from app.store.notifications import Notifications
from tests.support.processes import LEEWAY, ForkedFleet, environment, eventually
from tests.support.projects import garage


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("ada:a%20b@one/db?application_name=a%20b", {"password": "a b", "application_name": "a b"}),
        ("ada:a b,c@one:7/db", {"password": "a b,c", "host": "one", "port": 7}),
        ("ada:a,b@one:7,two/db", {"password": "a,b", "host": "one,two", "port": "7,5432"}),
        ("[::1]:7,[::2]/db", {"host": "::1,::2", "target_session_attrs": "read-write"}),
        ("one,two/db?target_session_attrs=any", {"dbname": "db", "target_session_attrs": "any"}),
        ("/db?host=one:7&host=two:8", {"host": "one,two", "port": "7,8"}),
    ],
)
def test_a_url_gives_the_driver_what_it_says(url, expected):
    database = Database(f"postgresql://{url}")
    _, options = database.engine.dialect.create_connect_args(database.url)

    assert {name: options[name] for name in expected} == expected


def test_hints_arrive_although_the_url_has_spaces(postgres):
    url = postgres.new_database().replace("leeway@", "leeway:a%20b@") + "?application_name=a%20b"
    databases, heard = [Database(url), Database(url)], Event()
    sender, listener = map(Notifications, databases)
    listener.on("ended", lambda _: heard.set())

    def is_heard():
        with sender.write() as (_, hint):
            hint("ended", "42")
        return heard.is_set()

    eventually(is_heard, 10)
    for each in (sender, listener, *databases):
        each.close()


def test_of_two_hosts_the_one_that_answers_is_used(postgres, tmp_path):
    nobody = f"{tmp_path}".replace("/", "%2F")
    with ForkedFleet(tmp_path, postgres.new_database().replace("@", f"@{nobody}:5432,")) as fleet:
        process = fleet.serve().ready()

        assert process.client.post("/solve?wait=30", json=garage()).json()["result"]["F"] == 7
        assert {line["level"] for line in process.lines()} == {"info"}


@pytest.mark.parametrize("encoding", ["SQL_ASCII", "LATIN1"])
def test_a_database_that_is_not_utf8_is_refused_at_the_start(postgres, encoding):
    url = postgres.new_database(f"ENCODING '{encoding}' LOCALE 'C' TEMPLATE template0")
    ran = subprocess.run(
        [*LEEWAY, "serve"],
        env=environment(database_url=url),
        capture_output=True,
        text=True,
        timeout=60,
    )

    assert (ran.returncode, "Traceback" in ran.stderr) == (1, False)
    assert f"has the encoding {encoding}" in ran.stderr
