from playwright.sync_api import expect

from tests.support import on_one_database

pytestmark = on_one_database


def test_every_field_parameter_and_reply_is_described(api):
    document = api.get("/openapi.json").json()
    operations = [each for path in document["paths"].values() for each in path.values()]
    described = [
        *(
            field
            for schema in document["components"]["schemas"].values()
            for field in schema["properties"].values()
        ),
        *(parameter for each in operations for parameter in each.get("parameters", [])),
        *(reply for each in operations for reply in each["responses"].values()),
    ]

    assert len(described) > 100
    assert [each for each in described if not each.get("description")] == []
    assert "HTTPValidationError" not in document["components"]["schemas"]


def test_the_example_solves_in_a_browser_without_internet(service, page):
    url, requested = service[1].url, []
    page.on("request", lambda request: requested.append(request.url))
    page.goto(f"{url}/docs")
    page.get_by_text("Schedule a project").click()
    page.get_by_role("button", name="Execute").click()

    expect(page.locator(".live-responses-table")).to_contain_text('"F": 7', timeout=30_000)
    assert all(each.startswith((url, "data:")) for each in requested)


def test_the_page_shows_defaults_and_an_example_of_a_file(service, page):
    page.goto(f"{service[1].url}/docs")
    options = page.locator("section.models > div > article", has_text="Options")
    options.get_by_role("button", name="Expand all").first.click()

    expect(options).to_contain_text("returns its best schedule so far. The default is 2.")
    expect(options).to_contain_text('The default is "optimize".')

    page.get_by_text("Read a project from a file").click()

    expect(page.locator(".opblock.is-open")).to_contain_text("2,Pour,2d,1,Crew[2],7,3")
