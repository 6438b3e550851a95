import pytest

from tests.app.formats.planner import fuzzing as planners_files
from tests.app.formats.table import fuzzing as tables


@pytest.mark.slow
@pytest.mark.parametrize("kind", [planners_files, tables], ids=["planners' files", "tables"])
def test_a_damaged_file_is_read_or_refused(kind):
    samples = kind.samples()
    outcomes = [planners_files.is_read(kind.damaged(samples, seed)) for seed in range(100)]

    assert 10 < sum(outcomes) < 90
