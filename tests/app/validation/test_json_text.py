import pytest

from tests.support.requests import (
    faults,
)


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [
        ('"duration": 2', "/activities/0/duration"),
        ('"metadata": {"x": [1e999]}', "/activities/0/metadata/x/0"),
        ('"metadata": {"x": ' + "9" * 5000 + "}", "/activities/0/metadata/x"),
        ('"metadata": {"\\udc00": 1}', "/activities/0/metadata"),
    ],
    ids=["repeated key", "infinity", "endless digits", "half a character"],
)
def test_what_json_would_lose_is_refused(fields, pointer):
    assert list(faults(f'{{"activities": [{{"id": 1, "duration": 1, {fields}}}]}}')) == [pointer]
