"""What the documentation page offers to try shows what it says."""

from app.api.examples import GARAGE_REPLANNED, GATE
from tests.support.projects import solved


def test_the_gate_needs_both_people_and_the_crane():
    weld, posts, hang = solved(GATE)["activities"]

    assert (weld["assigned"], posts["assigned"]) == ({"welding": ["ada"]}, {"rigging": ["ben"]})
    assert (hang["mode"], hang["finish_at"]) == ("crane", "2027-03-04")


def test_the_cost_of_a_move_keeps_the_garage_as_it_was():
    """Moving the fence alone gains nothing. Moving all three gains 4, and costs 6."""
    assert solved(GARAGE_REPLANNED)["moved"] == []
    assert len(solved(GARAGE_REPLANNED | {"options": {}})["moved"]) == 3
