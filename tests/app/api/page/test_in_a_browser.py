"""The page in a browser. Its service has a key and a path prefix, so every test needs both."""

import csv
import io
import json

import pytest
from playwright.sync_api import expect

from tests.app.api.page.planner import KEY, Planner
from tests.app.formats.test_ics import events_in
from tests.support.processes import ForkedFleet
from tests.support.projects import EXAMPLES, ROOT, endless

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("page")]

PREFIX = "/tools/leeway"
HEADER = "Task,Duration,Predecessors,Resources,Start\n"
SHED = HEADER + "Dig,3,,Crew,2027-03-01\nPour,2,Dig,Crew,\nFence,4,,Crew,\n"
"""One crew needs 9 days from Monday 1 March. Two crews need 5."""
MARKUP = "<img src=x onerror=alert(1)><b>bold"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    expect.set_options(timeout=30_000)
    folder = tmp_path_factory.mktemp("page")
    with ForkedFleet(folder, root_path=PREFIX, api_keys=f"planner:{KEY}") as fleet:
        yield fleet.serve().ready()
    expect.set_options(timeout=None)


@pytest.fixture(scope="module")
def tab(browser):
    """One tab for all tests, since opening one takes as long as most of them."""
    with browser.new_context() as context:
        yield context.new_page()


@pytest.fixture
def visitor(server, tab):
    """Fails the test on a script's error, a breach of the policy, or a request to elsewhere."""
    home, urls, surprises = f"{server.url}{PREFIX}", [], []
    listeners = {
        "request": lambda request: urls.append(request.url),
        "console": lambda message: surprises.append(message.text),
        "weberror": lambda event: surprises.append(str(event.error)),
        "dialog": lambda dialog: surprises.append(dialog.message),
    }
    for event, listener in listeners.items():
        tab.context.on(event, listener)
    tab.set_viewport_size({"width": 1280, "height": 720})
    tab.goto(home)
    yield Planner(tab)
    for event, listener in listeners.items():
        tab.context.remove_listener(event, listener)
    tab.evaluate("sessionStorage.clear(); localStorage.clear()")
    assert [each for each in surprises if "responded with a status of 4" not in each] == []
    assert [each for each in urls if not each.startswith(home) or KEY in each] == []


@pytest.fixture
def planner(visitor):
    visitor.give_key()
    return visitor


def test_a_table_goes_from_the_drop_to_the_download(planner):
    planner.drop({"shed.csv": SHED})
    planner.sees('No capacity is given for "Crew"')
    expect(planner.page.locator("dd")).to_have_text(["3", "1", "1", "0", "1 Mar 2027"])
    planner.page.get_by_text("Missing links").click()
    expect(planner.page.locator(".health details[open]")).to_contain_text("Fence")
    planner.press("Schedule")
    planner.sees_the_end("11 Mar 2027")

    planner.page.get_by_role("link", name="Change the choices").click()
    planner.press("“Capacity”")
    expect(planner.control("Capacity of Crew")).to_be_focused()
    planner.control("Capacity of Crew").fill("2")
    planner.control("Forecast").check()
    planner.press("Schedule")
    expect(planner.document.locator("#risk")).to_be_visible()
    name, content = planner.download("CSV")

    rows = {x["id"]: x for x in csv.DictReader(io.StringIO(content.decode("utf-8-sig")))}
    assert name == "shed-schedule.csv"
    assert b"metadata" not in content
    assert (rows["Pour"]["finish"], rows["Fence"]["start"]) == ("2027-03-05", "2027-03-01")

    planner.control("Download the agenda of").select_option("Crew")
    name, content = planner.download("iCalendar")
    assert name == "shed-Crew.ics"
    assert "Fence" in [each.summary.value for each in events_in(content)]


def test_an_xer_file_gets_its_dates_written_back_also_after_a_reload(planner, server):
    path = EXAMPLES / "depot.xer"
    planner.drop({path.name: path.read_bytes()})
    planner.sees("Leeway gets the file's own dates for")
    expect(planner.control("Start date")).to_be_hidden()
    planner.press("Schedule")
    name, content = planner.download("Your file with the new dates")

    solve_id = planner.page.url.partition("solve=")[2]
    headers = {"Authorization": f"Bearer {KEY}"}
    own = server.client.post(
        f"/solves/{solve_id}/export", content=path.read_bytes(), headers=headers
    )
    assert (name, content) == ("depot-levelled.xer", own.content)
    assert content != path.read_bytes()

    planner.page.get_by_role("link", name="Plans").click()
    planner.page.reload()
    planner.page.locator("#recent a").first.click()
    planner.page.once("filechooser", lambda chooser: chooser.set_files(path))
    assert planner.download("Your file with the new dates…") == (name, content)


def test_an_export_comes_with_its_warnings(planner):
    hours = [[f"{hour:02}:00", f"{hour:02}:30"] for hour in range(8, 15)]
    calendar = {"start": "2027-03-01", "unit": "minute", "hours": hours}
    project = {"calendar": calendar, "activities": [{"id": "dig", "duration": 90}]}
    planner.drop({"shifts.json": json.dumps(project)})
    planner.press("Schedule")

    assert planner.download("MS Project XML")[0] == "shifts-schedule.xml"
    expect(planner.page.locator("#download-status li")).to_contain_text("shifts")


def test_two_files_are_compared_from_the_one_that_is_said_to_be_older(planner):
    planner.drop({"april.csv": SHED.replace("Pour,2", "Pour,4"), "march.csv": SHED})
    planner.control("march.csv").check()
    planner.sees("Older: march.csv")
    expect(planner.control("Level both plans first")).to_be_checked()
    planner.press("Compare")
    planner.sees_the_end("2 working days later")

    planner.page.get_by_role("link", name="Report of the newer plan").click()
    planner.page.get_by_role("link", name="Comparison with the older plan").click()
    planner.sees_the_end("2 working days later")


def test_the_status_dates_say_which_file_is_older_until_the_planner_does(planner):
    names = "april.json", "march.json"
    planner.drop({each: (EXAMPLES / "updates" / each).read_bytes() for each in names})
    planner.sees("Older: march.json")
    planner.control("april.json").check()

    planner.sees("Older: april.json")


def test_planners_files_are_compared_by_their_own_dates(planner):
    depot = (EXAMPLES / "depot.xer").read_bytes()
    planner.drop({"old.xer": depot, "new.xer": depot})
    planner.sees("Ready to compare.")
    expect(planner.control("Level both plans first")).not_to_be_checked()
    with planner.page.expect_request("**/solve?*") as sent:
        planner.press("Compare")

    planner.sees("The comparison is ready.")
    assert all("assumed_capacity" in each for each in sent.value.post_data_json["resources"])
    expect(planner.document.locator(".notes")).to_contain_text("scheduled with no limit on")
    assert sent.value.post_data_json["metadata"]["import_dates"].keys() == {
        "agreement",
        "status_date",
    }


def test_several_files_are_levelled_together_and_one_is_quoted(planner):
    planner.drop({"shed.csv": SHED, "barn.csv": SHED})
    planner.page.get_by_label("Level them together").check()
    planner.control("Plan to quote").select_option("barn.csv")
    planner.press("Schedule")

    expect(planner.document.locator(".quote")).to_contain_text("11 Mar 2027")
    expect(planner.document.locator("body")).to_contain_text("Work ends on 24 Mar 2027")


def test_an_unticked_resource_holds_nothing_up(planner):
    planner.drop({"shed.csv": SHED + "Lift,4,,Crane,\nLower,4,,Crane,\n"})
    planner.page.get_by_role("checkbox", name="Crew").uncheck()
    planner.press("Schedule")

    planner.sees_the_end("10 Mar 2027")


def test_hundreds_of_resources_with_any_ids_can_be_ticked(planner):
    ids = ["Crew; day", "Crew; night", *(f"{n}; {'ż' * 90}" for n in range(200))]
    work = [{"id": n, "duration": 2 + n % 2, "demands": {ids[n % 2]: 1}} for n in range(6)]
    project = {"resources": [{"id": each, "capacity": 1} for each in ids], "activities": work}
    planner.drop({"crews.json": json.dumps(project)})
    planner.page.get_by_role("checkbox", name="Crew; night").uncheck()
    planner.control("Capacity of Crew; day").fill("2")
    planner.press("Schedule")

    planner.sees_the_end("4")


def test_a_running_solve_survives_a_reload_and_keeps_its_best_when_cancelled(planner):
    planner.drop({"long.json": json.dumps(endless())})
    expect(planner.control("Time limit")).to_have_value("300")
    planner.press("Schedule")
    planner.sees("tried in")
    planner.page.reload()
    planner.press("Cancel and keep the best so far")

    planner.sees("This is the best schedule that it had found.")
    expect(planner.document.locator("footer")).to_contain_text("then cancelled")


def test_a_solve_that_finds_no_schedule_says_why_and_leads_back(planner):
    crew = {"id": "crew", "capacity": 1, "availability": [{"from": 3, "capacity": 0}]}
    work = [{"id": name, "duration": 2, "demands": {"crew": 1}} for name in ("dig", "pour")]
    project = {"resources": [crew], "activities": work, "options": {"time_limit": 0.2}}
    planner.drop({"tight.json": json.dumps(project)})
    planner.press("Schedule")

    expect(planner.page.get_by_role("alert")).to_contain_text("fits no window")
    expect(planner.page.get_by_role("link", name="Change the choices")).to_be_visible()


def test_each_refusal_stands_beside_the_control_that_mends_it(planner):
    planner.drop({"due.csv": "Task,Duration,Resources,Deadline\nDig,3,Crew[2],04/05/2027\n"})
    planner.is_refused_at("Date order", '"04/05/2027" is ambiguous')
    expect(planner.page.get_by_role("alert")).not_to_contain_text("date_order")
    planner.control("Date order").select_option("dmy")
    planner.sees("4 May 2027")
    expect(planner.page.get_by_role("alert")).to_have_count(0)

    planner.control("Capacity of Crew").fill("1")
    planner.press("Schedule")
    planner.is_refused_at("Capacity of Crew", "capacity")
    planner.control("Capacity of Crew").fill("2")
    planner.control("Time limit").fill("9999")
    planner.press("Schedule")
    planner.is_refused_at("Time limit", "9999 s is above the limit")
    planner.control("Time limit").fill("1")
    planner.control("Start date").fill("2027-03-01")
    planner.press("Schedule")
    planner.sees_the_end("3 Mar 2027")


def test_a_notice_leads_to_the_time_zone_with_which_the_times_are_read(planner):
    planner.drop({"log.csv": "Task,Duration,Release\nDig,1h,2027-03-01T23:30:00Z\n"})
    planner.press("“Time zone”")
    expect(planner.control("Time zone")).to_be_focused()
    planner.control("Start date").fill("2027-03-01")
    planner.control("Time zone").fill("Asia/Tokyo")
    planner.press("Schedule")

    planner.sees_the_end("2 Mar 2027")


def test_unknown_headings_are_offered_for_the_columns(planner):
    planner.drop({"odd.csv": "Foo,Bar,Baz\nDig,3,7\nPour,2,9\n"})
    planner.is_refused_at("Duration", "No task table was found.")
    offered = planner.control("Duration").evaluate("x => [...x.list.options].map(o => o.value)")
    planner.control("Duration").fill("Baz")
    planner.page.keyboard.press("Enter")
    planner.press("Schedule")

    assert offered == ["Foo", "Bar", "Baz"]
    planner.sees_the_end("9")


def test_a_file_that_no_control_mends_is_refused_in_words(planner):
    planner.drop({"plan.pdf": "%PDF-1.7\n"})

    expect(planner.page.get_by_role("alert")).to_contain_text("PDF")


def test_a_file_that_is_refused_for_a_loop_is_still_checked(planner):
    planner.drop({"loop.csv": "Task,Duration,Predecessors\nDig,3,Pour\nPour,2,Dig\n"})
    planner.sees("Leeway could not read loop.csv.")
    planner.page.get_by_text("Critical path test").click()

    planner.sees("The links form a loop, so there is no critical path")


def test_files_that_are_levelled_together_are_each_checked_as_saved(planner):
    depot, company = (EXAMPLES / "depot.xer").read_bytes(), "Resource,Capacity\nCrew,2\n"
    planner.drop({"company.csv": company, "depot.xer": depot, "shed.csv": SHED})
    with planner.page.expect_response(lambda x: "check?start" in x.url and x.ok):
        planner.control("Start date").fill("2027-03-08")  # which does not apply to the XER file

    expect(planner.page.locator(".health h4")).to_have_text(["depot.xer", "shed.csv"])
    expect(planner.page.locator("#quote [hidden]")).to_have_text(["company.csv"])
    planner.sees("It passes 9 of DCMA's 14 standard checks, and has no data for 3.")


def test_a_wrong_key_is_said_to_be_wrong_and_the_work_goes_on_with_the_right_one(visitor):
    visitor.drop({"shed.csv": SHED})
    visitor.sees("Reading…")
    visitor.give_key("not the key")
    visitor.is_refused_at("Key", "This key is wrong.")
    visitor.give_key()
    visitor.sees("Ready to schedule.")

    assert visitor.page.context.storage_state() == {"cookies": [], "origins": []}
    visitor.press("Forget the key")
    expect(visitor.control("Key")).to_be_visible()


def test_names_that_look_like_markup_stay_text(planner):
    page = planner.page
    project = {
        "name": MARKUP,
        "resources": [{"id": "crew", "name": MARKUP, "capacity": 1}],
        "activities": [{"id": MARKUP, "duration": 1, "demands": {"crew": 1}}],
    }

    def assert_is_text_in(place):
        expect(place).to_contain_text(MARKUP)
        assert place.locator("img").count() == 0

    planner.drop({f"{MARKUP}.csv": f"Task,Duration,Predecessors\nDig,1,\nDig,{MARKUP},Dig\n"})
    assert_is_text_in(page.locator("#plan-title"))
    assert_is_text_in(page.locator(".columns li, .columns .refusal").filter(has_text="bold").first)
    planner.drop({"names.json": json.dumps(project)})
    assert_is_text_in(page.locator("#resources"))
    planner.press("Schedule")
    assert_is_text_in(planner.document.locator("body"))
    assert_is_text_in(page.locator("#solve-title"))
    with page.expect_popup() as popup:
        planner.press("Open in a new tab")
    assert_is_text_in(popup.value.locator("body"))
    popup.value.close()
    page.get_by_role("link", name="Plans").click()
    assert_is_text_in(page.locator("#recent"))


def test_a_keyboard_alone_solves_the_example_on_a_narrow_screen(planner):
    page = planner.page
    page.set_viewport_size({"width": 360, "height": 640})

    def tab_to(name):
        button = page.get_by_role("button", name=name, exact=True)
        expect(button).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        for _ in range(40):
            page.keyboard.press("Tab")
            if button.evaluate("button => button === document.activeElement"):
                return page.keyboard.press("Enter")
        pytest.fail(f"The keyboard does not reach {name}.")

    tab_to("Try an example")
    tab_to("Schedule")
    planner.sees_the_end("31 Mar 2027")
    with page.expect_download() as download:
        tab_to("Save as HTML")

    assert "Work ends on 31 Mar 2027" in download.value.path().read_text()


def test_the_page_needs_no_key_and_may_load_only_its_own_files(server):
    reply = server.client.get("/")
    policy = reply.headers["Content-Security-Policy"]

    assert policy.startswith("default-src 'none'")
    assert "unsafe" not in policy
    assert '<a href="docs">' in reply.text  # to which releases 1.0 and 1.1 redirected
    assert server.client.get("/static-page/..%2Faccess.py").status_code == 404


def test_the_example_is_that_of_the_tutorial():
    assert (ROOT / "app/api/page/cafe.csv").read_bytes() == (EXAMPLES / "cafe.csv").read_bytes()
