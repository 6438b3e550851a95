from tests.app.formats.planner.support import days, noticed, read
from tests.app.formats.xer.files import dated, day, file, link, task


def chain(first, second, third):
    tasks = (
        task("A", 2, **dated(*first)),
        task("B", 2, **dated(*second)),
        task("C", **dated(*third)),
    )
    return read(file(*tasks, links=[link("A", "B"), link("B", "C")]))


def test_stored_dates_are_compared_and_never_used():
    imported = chain((1, 2), (8, 9), (10, 10))

    assert days(imported) == {"A": "03-01 03-02", "B": "03-03 03-04", "C": "03-05 03-05"}
    assert imported.agreement.model_dump() == {"compared": 3, "matching": 1}
    assert noticed(imported) == {"dates_differ": ["B", "C"], "first_difference": ["B"]}
    assert "later than its links and constraints need" in imported.sentences()[1]


def test_a_duration_that_its_dates_belie_is_named_as_the_cause():
    imported = chain((1, 1), (2, 3), (4, 4))

    assert noticed(imported)["first_difference"] == ["A"]
    assert "do not match its duration" in imported.sentences()[1]


def test_a_finish_on_the_next_morning_is_no_match_and_no_difference_in_working_time():
    pulled = task("B", 2, early_start_date=day(4), early_end_date=day(8))
    held = task("A", cstr_type="CS_MSOA", cstr_date=day(8), **dated(8, 8))
    imported = read(file(held, pulled, links=[link("A", "B", "SF")]))

    assert (imported.agreement.matching, noticed(imported)) == (1, {"dates_equivalent": ["B"]})


def test_a_file_without_dates_has_no_agreement():
    assert "agreement" not in read(file(task("A"))).conversion()
