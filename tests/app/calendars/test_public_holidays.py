import pytest

from tests.support.projects import solved
from tests.support.requests import dates_of


def one_task(country, start, duration=1):
    calendar = {"start": start, "country": country}
    return solved({"calendar": calendar, "activities": [{"id": "a", "duration": duration}]})


@pytest.mark.parametrize("code", ["DE-Augsburg", "de-augsburg", "DE-AUGSBURG"])
def test_a_region_matches_in_any_case(code):
    """Augsburg alone has a holiday on 8 August."""
    assert dates_of(one_task(code, "2028-08-08"))["a"][0] == "2028-08-09"


@pytest.mark.parametrize("country", ["IN", "NP"])
def test_years_that_are_known_in_part_get_a_warning(country):
    assert one_task(country, "2030-03-04")["warnings"] == []
    (warning,) = one_task(country, "2036-03-03")["warnings"]
    assert "only in part" in warning


@pytest.mark.parametrize("country", ["PL", "DE-BY", "US", "GB", "FR", "BR", "JP"])
def test_holidays_that_follow_rules_get_none(country):
    assert one_task(country, "2060-03-01")["warnings"] == []
