import pytest

from app.calendars.timeline import Timeline
from app.report.wording import Wording, number, percent
from app.schemas.project import Project
from tests.app.report.reading import MARCH, task


@pytest.mark.parametrize(
    ("unit", "periods", "text"),
    [
        (None, 1, "1 period"),
        ("day", 1200, "1,200 working days"),
        ("hour", 60, "7.5 working days"),
        ("hour", -3, "3 working hours"),
        ("minute", 480, "1 working day"),
        ("minute", 90, "1.5 working hours"),
        ("minute", 1, "1 working minute"),
        ("minute", 156_061, "325 working days"),
    ],
)
def test_a_length_comes_in_its_natural_unit(unit, periods, text):
    project = {"activities": [task("a", 1)], "calendar": unit and MARCH | {"unit": unit}}

    assert Wording(Timeline(Project.model_validate(project)), 1).span(periods) == text


def test_rounding_never_makes_a_chance_certain():
    assert list(map(percent, [0, 0.001, 0.393, 0.999, 1])) == ["0%", "1%", "39%", "99%", "100%"]


def test_numbers_lose_only_zeros_after_the_point():
    assert list(map(number, [100, 100.0, 0.0, -2.5])) == ["100", "100", "0", "−2.5"]
