"""`stored_warnings.json` has warnings as releases 1.0 and 1.1 worded them, each with its code."""

import json
from pathlib import Path

import pytest

from app.report.solved import Solved
from app.report.stored_warnings import stored_notice
from app.schemas.result import Result
from tests.app.report.reading import solve, task

STORED = json.loads(Path(__file__).with_name("stored_warnings.json").read_text("utf-8"))

pytestmark = pytest.mark.parametrize("release", STORED)


def test_a_stored_warning_gets_its_code(release):
    assert {each: stored_notice(each).code for each in STORED[release]} == STORED[release]


@pytest.mark.parametrize(
    "words", ["Conflict: ", " started before its release. The actuals were kept.", "*\n[a]"]
)
def test_the_words_in_an_id_do_not_change_the_code(release, words):
    for warning, code in STORED[release].items():
        assert stored_notice(warning.replace('"a"', json.dumps(words))).code == code


def test_a_stored_result_is_sorted_as_release_1_1_sorted_it(release):
    solved, stored = solve({"activities": [task("a", 1)]}), list(STORED[release])
    document = solved.result.model_dump(exclude={"notices"}) | {"warnings": stored}

    warnings = Solved(solved.request, Result.model_validate(document)).warnings

    past_endings = (
        "The actuals were kept.",
        "Its rest waits for it.",
        "links that begun work breaks. Only the first are listed.",
        "times when begun work exceeds a capacity. Only the first are listed.",
    )
    about_limits = [each for each in stored if each.startswith("Resource limits move the end by")]
    assert warnings.past == [each for each in stored if each.endswith(past_endings)]
    assert warnings.conflicts == [each for each in stored if each.startswith("Conflict: ")]
    assert warnings.doubts_the_limits == bool(about_limits)
    assert len(warnings.all) == len(stored) - len(about_limits)
