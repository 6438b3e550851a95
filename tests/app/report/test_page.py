import json
from itertools import pairwise

import pytest

from tests.app.calendars.test_working_calendar import chain
from tests.support import on_one_database
from tests.support.projects import EXAMPLES, crowded, endless, garage

pytestmark = on_one_database

HOSTILE = '</title></svg><script>alert(1)</script><img src=x onerror="alert(2)">{{7*7}}\u202e'


def opened(service, page, request):
    """Fails on anything that the page runs, fetches or is refused."""
    process, events = service[1], []
    url = f"{process.url}/solves/{process.client.post('/solve', json=request).json()['id']}/report"
    page.on("dialog", events.append)
    page.on("console", events.append)
    page.on("request", lambda made: made.url == url or events.append(made.url))
    reply = page.goto(url)

    assert reply.headers["content-security-policy"].startswith("default-src 'none'; style-src 'sha")
    assert events == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    return page


def test_the_verdict_comes_first_and_the_bars_stand_where_the_work_does(service, page):
    opened(service, page, garage(simulations=100, spread=0.3, what_if=True))
    dig, pour, fence = (
        bar.bounding_box() for bar in page.locator("#gantt td div > svg > .critical").all()
    )

    title, headline, planned = page.inner_text("body").split("\n\n")[:3]
    assert (title, headline) == ("Garage", "80% likely to end by period 10")
    assert planned.startswith("The schedule itself ends at period 9, 1 period earlier.")
    assert "✓ Every deadline is met" in page.inner_text(".verdict")
    foundation = page.locator("#milestones tbody tr", has_text="foundation").inner_text()
    assert foundation.split("\t")[2:] == ["2 periods", "7", "5", "the same", "3", "6"]
    assert (dig["width"] / fence["width"], pour["width"] / fence["width"]) == pytest.approx(
        (0.75, 0.5), abs=0.01
    )
    assert dig["x"] + dig["width"] == pytest.approx(pour["x"], abs=2)
    assert "From 100 simulated runs" in page.inner_text("#risk")
    assert "+4" in page.inner_text("#resources")
    assert page.pdf().startswith(b"%PDF")


def test_hostile_names_stay_text_and_a_miss_is_said_in_words(service, page):
    text = json.dumps(garage(simulations=10, what_if=True) | {"name": "Garage"})
    for name in ("Garage", "crew", "dig", "foundation"):
        text = text.replace(f'"{name}"', json.dumps(HOSTILE + name))
    request = json.loads(text)
    request["milestones"][0]["deadline"] = 4
    request["activities"][1] |= {"name": "W" * 2000, "group": HOSTILE}
    request["groups"] = [{"id": HOSTILE}]
    request["baseline"] = [{"id": f"{HOSTILE}dig", "start": 50}]
    request["metadata"] = {"import_warnings": [f"</style>{HOSTILE}", 7]}
    opened(service, page, request)

    assert page.locator("script, img").count() == 0
    assert page.title() == page.inner_text("h1") == f"{HOSTILE}Garage"
    assert "1 of 2 deadlines is missed" in page.inner_text(".verdict")
    assert page.inner_text("#import li") == f"</style>{HOSTILE}"
    assert "No schedule can meet this deadline" in page.inner_text(".verdict")


def test_a_dated_project_shows_dates(service, page):
    opened(service, page, json.loads((EXAMPLES / "bakery-replanned.json").read_text()))

    assert "21 May 2027" in page.inner_text("#milestones")
    assert "Status time, 22 Mar 2027" in page.inner_text("#gantt")


@pytest.mark.parametrize(
    "request_",
    [crowded(2000, time_limit=0.1), {"activities": [{"id": 1, "duration": 0}]}],
    ids=["large", "empty"],
)
def test_every_activity_is_drawn(service, page, request_):
    opened(service, page, request_)

    assert page.locator("#gantt tbody div.row").count() == len(request_["activities"])
    assert page.locator("#gantt tbody .row:visible").count() <= 70


def test_a_group_folds_without_a_script_and_a_phone_needs_no_scrolling(service, page):
    opened(service, page, json.loads((EXAMPLES / "studio.json").read_text()))
    slab, shell = page.locator("#gantt").get_by_text("Pour the slab"), page.get_by_text("Shell")
    assert slab.is_visible()
    shell.click()
    assert not slab.is_visible()

    size = page.viewport_size
    page.set_viewport_size({"width": 360, "height": 700})
    fits = page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    page.set_viewport_size(size)
    assert fits


def test_a_solve_without_a_result_has_no_report(api):
    location = api.post("/solve?wait=0", json=endless()).headers["Location"]
    reply = api.get(f"{location}/report")
    api.delete(location)

    assert (reply.status_code, "no result" in reply.json()["detail"]) == (409, True)


def test_the_dates_above_a_narrow_chart_do_not_overlap(service, page):
    week = chain(3, 20, 14, start="2027-03-12", unit="hour")
    labels = opened(service, page, week).locator("#gantt thead text:visible")

    for width in 1400, 1020, 780:
        page.set_viewport_size({"width": width, "height": 800})
        boxes = [each.bounding_box() for each in labels.all()]

        assert len(boxes) > 1
        assert all(one["x"] + one["width"] < next_["x"] for one, next_ in pairwise(boxes)), width
