"""Calibration on made-up histories, which plain NumPy draws from known parameters."""

import json

import numpy as np
import pytest
from click.testing import CliRunner

from app.api.examples import FINISHED
from app.calibration.calibrating import calibrate, listed_projects
from app.cli.main import leeway
from app.faults import BadInputError
from app.limits import Limits
from app.schemas.experience import Experience

TRUE = {"overrun": 0.25, "project_spread": 0.15, "activity_spread": 0.3}
WAIT, WAIT_TAIL = 0.1, 0.1


def history(rng):
    """Two chains of six tasks. Each task waits before it starts, and the last for a hold-up too."""
    hold_up = np.expm1(rng.exponential() * rng.choice([0, WAIT_TAIL]))
    factor = (1 + TRUE["overrun"]) * np.exp(TRUE["project_spread"] * rng.normal())
    activities, links = [], []
    for name in "ab":
        time = 0
        for step, planned in enumerate(rng.integers(50, 150, 6).tolist()):
            taken = planned * factor * np.exp(rng.laplace(0, TRUE["activity_spread"] / 2**0.5))
            time += round(taken * WAIT + (step == 5) * hold_up * (time + taken))
            dates = {"actual_start": time, "actual_finish": (time := time + round(taken))}
            activities.append({"id": f"{name}{step}", "duration": planned, **dates})
            links += [{"predecessor": f"{name}{step - 1}", "successor": f"{name}{step}"}] * (
                step > 0
            )
    return {"activities": activities, "precedences": links}


def calibrated(*projects):
    return calibrate(listed_projects({"projects": list(projects)}), Limits())


@pytest.mark.slow
def test_it_recovers_known_parameters_and_the_percentiles_hold():
    rng = np.random.default_rng(0)
    found = calibrated(*(history(rng) for _ in range(100)))
    fitted = found.experience.model_dump()

    assert {name: fitted[name] for name in TRUE} == pytest.approx(TRUE, abs=0.05)
    assert (fitted["wait"], fitted["wait_tail"]) == pytest.approx((WAIT, WAIT_TAIL), abs=0.07)
    for each in (each for stage in found.backtest.stages for each in stage.coverage):
        assert each.met == pytest.approx(each.percentile / 100, abs=0.1)
        assert each.low < each.met < each.high < each.low + 0.2 or each.met == 1


def test_a_few_projects_lean_on_the_default_and_the_backtest_says_how_little_it_knows():
    twice = {"activities": [{"id": "a", "duration": 10, "actual_start": 0, "actual_finish": 20}]}
    found = calibrated(twice)

    assert found.experience.overrun == pytest.approx((1 + 5 * Experience().overrun) / 6, abs=0.001)
    assert found.backtest.own_share == 0.167
    assert [(x.met, x.low, x.high) for x in found.backtest.stages[0].coverage] == [(0, 0, 0.73)] * 3
    assert "can say little" in found.warnings[0]


def test_durations_that_equal_the_actual_ones_are_doubted():
    exact = {"activities": [{"id": "a", "duration": 10, "actual_start": 0, "actual_finish": 10}]}

    assert '"Project 2"' in calibrated(FINISHED["projects"][0], exact).warnings[1]


def test_a_project_without_actual_dates_is_refused_by_its_place():
    with pytest.raises(BadInputError) as error:
        calibrated(FINISHED["projects"][0], {"activities": [{"id": "dig", "duration": 1}]})

    [fault] = error.value.faults
    assert fault.pointer == "/projects/1/activities"
    assert "Project 2" in fault.detail
    assert '"dig"' in fault.detail


def test_the_route_calibrates(service):
    client = service[1].client
    reply = client.post("/calibrate", json=FINISHED)

    assert reply.json() == calibrated(*FINISHED["projects"]).model_dump()
    assert client.post("/calibrate", json={"projects": []}).status_code == 422


def test_the_command_reads_tables_and_a_solve_takes_what_it_prints(tmp_path):
    header = "Task,Duration,After,Actual start,Actual finish\n"
    rows = "Dig,5,,2027-03-01,2027-03-12\nBuild,10,Dig,2027-03-15,2027-04-09\n"
    for name in "abc":
        (tmp_path / f"{name}.csv").write_text(header + rows)
    (tmp_path / "next.csv").write_text("Task,Duration\nDig,100\n")

    def run(*words):
        done = CliRunner().invoke(leeway, [str(each) for each in words])
        assert done.exit_code == 0, done.output
        return done.stdout

    (tmp_path / "own.json").write_text(run("calibrate", *(tmp_path / f"{x}.csv" for x in "abc")))
    solve = ("solve", tmp_path / "next.csv", "--json", "--simulations", 2000)
    usual, own = run(*solve), run(*solve, "--experience", tmp_path / "own.json")

    assert json.loads(own)["risk"]["p50"] > json.loads(usual)["risk"]["p50"] + 25
