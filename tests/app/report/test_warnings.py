from app.cli.printing import printed
from app.report.solved import Solved
from app.results.notices import notice
from tests.app.report.reading import MARCH, chained, first_screen, section, solve, task

OUT_OF_SEQUENCE = {
    "calendar": MARCH,
    "status_time": "2027-03-03",
    "activities": [
        task("7", 5, name="Dig"),
        task("8", 5, name="Pour", actual_start="2027-03-01", remaining=3),
        task("9", 1, name="2027-03-06", fixed_start="2027-03-06"),
    ],
    "precedences": chained("7", "8"),
}


def test_warnings_about_the_past_come_last_and_are_only_counted_on_the_first_screen():
    solved = solve(OUT_OF_SEQUENCE)

    assert "Begun work" in solved.result.warnings[0]
    assert "Begun work" not in first_screen(solved)
    assert "in every respect: 1 warning." in first_screen(solved)
    assert printed(solved.request, solved.result, full=False).endswith("The actuals were kept.")


def test_warnings_are_sorted_by_their_codes_whatever_they_say():
    solved = solve(OUT_OF_SEQUENCE)
    notices = [
        notice("link_broken", "Conflict: past."),
        notice("long_wait", "Pressing. The actuals were kept."),
        notice("delayed_by_limits", "Said in the summary."),
        notice("fixed_start_missed", "First."),
    ]
    changes = {"notices": notices, "warnings": [each.message for each in notices]}

    warnings = Solved(solved.request, solved.result.model_copy(update=changes)).warnings

    assert warnings.all == ["First.", "Pressing. The actuals were kept.", "Conflict: past."]
    assert warnings.doubts_the_limits


def test_a_warning_has_names_and_the_dates_of_the_page():
    assert section(solve(OUT_OF_SEQUENCE), "warnings") == (
        'Warnings Activity "9" (2027-03-06) is fixed at 6 Mar 2027, when no working period begins. '
        'It starts at 8 Mar 2027. Begun work "8" (Pour) breaks its FS link from "7" (Dig). The '
        "actuals were kept."
    )


def test_a_mode_does_not_get_the_name_of_an_activity_with_its_id():
    modes = [{"id": "1", "duration": 1, "demands": {"crew": 2}}, {"id": "2", "duration": 2}]
    solved = solve(
        {
            "resources": [{"id": "crew", "capacity": 1}],
            "activities": [task("1", 1, name="Dig"), {"id": "3", "name": "Pour", "modes": modes}],
        }
    )

    assert 'Mode "1" of activity "3" (Pour) is never chosen' in first_screen(solved)
