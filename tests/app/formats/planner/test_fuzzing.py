import pytest

from tests.app.formats.planner.fuzzing import damaged, is_read, samples


@pytest.mark.slow
def test_a_damaged_file_is_read_or_refused():
    texts = samples()
    outcomes = [is_read(damaged(texts, seed)) for seed in range(100)]

    assert 10 < sum(outcomes) < 90
