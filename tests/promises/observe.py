"""What the running version shows. The recorder and the tests both look through these functions."""

import json
import re
import subprocess
import sys
from functools import cache

from prometheus_client.parser import text_string_to_metric_families

from tests.promises.releases import ok
from tests.support.processes import LEEWAY, environment

REPORTING_TABLES = ("solves", "schedules", "milestone_results")
EXPORTS = {"csv": "csv", "xlsx": "xlsx", "msproject": "xml", "xer": "xer"}
"""Each format's suffix."""


def leeway(*arguments, cwd=None, **settings):
    return _run([*LEEWAY, *arguments], cwd, settings)


def output_of(process):
    assert process.returncode == 0, process.stderr
    return process.stdout


def program_output(release):
    return json.loads(output_of(_run([sys.executable, release / "program.py"], None, {})))


@cache
def commands():
    """By command: its arguments, and for each flag whether it takes a value, and its default."""
    listing = output_of(leeway("--help")).partition("Commands:")[2]
    names = re.findall(r"^  ([\w-]+)", listing, re.MULTILINE)
    return {" ".join(["leeway", *words]): _help(words) for words in [[], *zip(names)]}


def metrics(api):
    """By family: its type, and its series without their values."""
    return {
        family.name: {"type": family.type, "series": sorted(set(map(_series, family.samples)))}
        for family in text_string_to_metric_families(ok(api.get("/metrics")).text)
    }


def engine_of(fleet):
    return "sqlite" if fleet.url.startswith("sqlite") else "postgres"


def columns(fleet):
    """Of each reporting table, with their types."""
    query = {
        "sqlite": "SELECT name, type FROM pragma_table_info('{}')",
        "postgres": "SELECT column_name, data_type FROM information_schema.columns "
        "WHERE table_schema = current_schema() AND table_name = '{}' ORDER BY ordinal_position",
    }[engine_of(fleet)]
    return {table: dict(fleet.query(query.format(table))) for table in REPORTING_TABLES}


def reported(fleet, solve_id):
    """What a reporting tool reads of a solve."""
    rows = fleet.query(
        "SELECT s.owner, s.name, s.status, r.method, r.weighting, r.f, r.makespan, "
        "r.deadlines_met, m.milestone_id, m.name, m.deadline, m.completion, m.reserve, m.work, "
        "m.protection, m.weight, m.contribution FROM solves AS s "
        "LEFT JOIN schedules AS r ON r.solve_id = s.id "
        "LEFT JOIN milestone_results AS m ON m.solve_id = s.id "
        f"WHERE s.id = '{solve_id}' ORDER BY m.position"
    )
    return [list(row) for row in rows]


def _run(command, cwd, settings):
    env = environment(**settings)
    return subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True, timeout=300)


def _help(words):
    text = output_of(leeway(*words, "--help"))
    flags = {}
    for entry in re.split(r"\n  (?=--?\w)", text.partition("Commands:")[0])[1:]:
        spelling = re.split(r"  |\n", entry)[0].replace(",", " ").split()
        flag = {"takes_value": not spelling[-1].startswith("-")}
        if default := re.search(r"\[default:\s+([^;\]]+)", entry):
            flag["default"] = default[1]
        flags |= {word: flag for word in spelling if word.startswith("-")}
    return {"arguments": text.splitlines()[0].partition("[OPTIONS]")[2].split(), "flags": flags}


def _series(sample):
    labels = (name if name == "le" else f"{name}={value}" for name, value in sample.labels.items())
    return " ".join([sample.name, *sorted(labels)])
