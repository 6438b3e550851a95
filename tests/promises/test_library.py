"""A program written against a release still runs, and sees the same values."""

from functools import cache

import pytest

from tests.promises.observe import program_output
from tests.promises.releases import assert_kept, every
from tests.promises.retired import still_promised

pytestmark = pytest.mark.xdist_group("promises-library")

output = cache(program_output)


@every(lambda release: still_promised(release / "library.json"))
def test_the_program_sees_what_it_saw(release, name):
    assert_kept(still_promised(release / "library.json")[name], output(release)[name])
