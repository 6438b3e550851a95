import json
import os
import signal
import subprocess

import pytest
from click.testing import CliRunner

from app.cli.main import leeway
from tests.app.formats.test_benchmark_sets import SAMPLES
from tests.support.checking import assert_valid
from tests.support.processes import LEEWAY
from tests.support.projects import EXAMPLES, crowded, endless, garage


def run(*args, document=None):
    return CliRunner().invoke(leeway, list(map(str, args)), input=json.dumps(document))


def test_solve_prints_the_breakdown():
    lines = [line.split() for line in run("solve", "-", document=garage()).stdout.splitlines()]

    assert lines[1] == ["Work", "ends", "at", "period", "9."]
    assert ["F", "=", "7."] in [line[-3:] for line in lines]
    assert ["foundation", "7", "5", "2", "5", "0.400", "3", "6"] in [line[:8] for line in lines]


def test_flags_override_the_files_options():
    request = garage(method="insertion")
    result = json.loads(run("solve", "-", "--json", "--method=priority", document=request).stdout)

    assert result["method"] == "priority"
    assert_valid(request, result)


@pytest.mark.parametrize(
    ("flags", "start"),
    [
        ([], 0),
        (["--move-cost=5"], 3),
        (["--move-cost=5", "--reassign-cost=1", "--slip-cost=1", "--move-horizon=2027-03-02"], 1),
        (["--move-cost=5", "--pull-forward"], 0),
        (["--frozen-until=4"], 3),
        (["--frozen-until=2027-03-04"], 0),
    ],
)
def test_flags_keep_a_baseline_with_its_mode_and_its_people(flags, start):
    modes = [{"id": name, "duration": 1, "skills": {"weld": 1}} for name in "ab"]
    pick = {"mode": "b", "assigned": {"weld": ["ben"]}}
    project = {
        "calendar": {"start": "2027-03-01"},
        "resources": [{"id": name, "capacity": 1, "skills": ["weld"]} for name in ("ada", "ben")],
        "activities": [{"id": "seam", "modes": modes}],
        "baseline": [{"id": "seam", "start": 3, **pick}],
    }
    output = run("solve", "-", "--json", "--max-schedules=200", *flags, document=project).stdout
    (seam,) = json.loads(output)["activities"]

    assert seam["start"] == start
    assert not start or pick.items() <= seam.items()


def test_a_wrong_flag_is_named_with_its_rule():
    said = run("convert", "-", "--time-zone=Europe/Warsow", document=garage()).output

    assert "Error: --time-zone: must be the IANA name" in said


def test_the_example_meets_its_deadlines():
    assert json.loads(run("solve", EXAMPLES / "bakery.json", "--json").stdout)["deadlines_met"]


def test_generated_milestones_are_the_same_in_solve_and_convert():
    project, flags = (
        crowded(method="priority") | {"milestones": []},
        ["--milestones=4", "--weighted"],
    )
    converted = json.loads(run("convert", "-", *flags, document=project).stdout)

    assert len(converted["milestones"]) == 4
    assert_valid(
        converted, json.loads(run("solve", "-", "--json", *flags, document=project).stdout)
    )


def test_solve_writes_a_report(tmp_path):
    run("solve", "-", "--report", tmp_path / "r.html", "--simulations=10", document=garage())

    assert "From 10 simulated runs" in (tmp_path / "r.html").read_text()


def test_hours_are_printed_as_days_and_the_report_has_the_files_notices(tmp_path):
    path = tmp_path / "oiling.csv"
    path.write_text(
        "id,name,duration,predecessors,resources,deadline\n"
        "1,Sand,2d,,Ula,\n2,Oil,0.5d,1,Ula,2027-03-12\n"
    )
    output = run("solve", path, "--start=2027-03-01", "--report", tmp_path / "r.html").stdout

    assert "to its end, is 2.5 working days" in output
    assert "Days are working days of 8 hours." in output
    sand = next(line for line in output.splitlines() if "Sand *" in line)
    assert sand.split()[-6:] == ["7.5", "days", "0", "days", "0", "days"]
    assert "No capacity is given for" in (tmp_path / "r.html").read_text()


def test_a_large_plan_gets_a_summary_unless_the_whole_table_is_asked_for():
    project = crowded(201, method="priority")
    short, full = (run("solve", "-", *flag, document=project).stdout for flag in ([], ["--full"]))

    assert short.startswith("Work ends at period ")
    assert len(short.splitlines()) < 25
    assert "--full lists all: 201 activities and 2 deadlines." in short
    assert {line.split(" ")[0] for line in full.splitlines()} >= set(map(str, range(201)))


def test_a_name_cannot_command_the_terminal():
    output = run("solve", "-", document=garage() | {"name": "a\x1b]0;x\x07\nb"}).stdout

    assert output.startswith("a\\x1b]0;x\\x07\\nb\n")


@pytest.mark.parametrize(
    ("args", "words"),
    [
        (["missing.json"], "does not exist"),
        (
            [SAMPLES / "shed.sm", "--method=priority", "--algorithm=W2"],
            "/options/algorithm: Method",
        ),
        ([SAMPLES / "shed.sm", "--milestones=9"], "ask for fewer"),
        ([SAMPLES / "shed.sm", "--format=json"], "line 1, column 1"),
        ([EXAMPLES / "bakery.json", "--milestones=2"], "has its own milestones"),
    ],
)
def test_bad_input_gets_a_message(args, words):
    outcome = run("solve", *args)

    assert (outcome.exit_code != 0, outcome.stdout) == (True, "")
    assert words in outcome.stderr


@pytest.mark.slow
def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_best_so_far(tmp_path):
    path = tmp_path / "long.json"
    path.write_text(json.dumps(endless()))
    screen, terminal = os.openpty()
    command = [*LEEWAY, "solve", path, "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while b"F = " not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate(timeout=60)[0])
    os.close(screen)

    assert (process.returncode, result["stats"]["stopped_by"]) == (0, "cancelled")
    assert_valid(endless(), result)


def test_check_names_what_fails_and_exits_with_3_only_if_asked():
    loose = {"activities": [{"id": f"a{n}", "name": "Dig\x1b[2J", "duration": 1} for n in range(7)]}
    printed = run("check", "-", document=loose)
    assert printed.exit_code == 0
    assert "FAIL  Missing links: 7 of 7 unfinished activities" in printed.stdout
    assert ("- a4 Dig" in printed.stdout, "a5" in printed.stdout) == (True, False)
    assert "\x1b" not in run("check", "-", "--full", document=loose).stdout
    strict = run("check", "-", "--strict", "--json", document=loose)
    assert (strict.exit_code, json.loads(strict.stdout)["checks"][0]["count"]) == (3, 7)
    assert run("check", "-", "--strict", document={"activities": []}).exit_code == 1
