"""The recorded values that later versions need not keep, since the release had them wrong.

A release's folder never changes. To correct one of its values, list the value in `RETIRED` with the
reason, and describe the change in `docs/upgrading.md`. Only what is computed anew can be retired,
which is what `results.json` and `library.json` have. A stored solve always reads back as it was.
"""

from typing import NamedTuple

from tests.promises.releases import read


class Retired(NamedTuple):
    recording: str
    """The file, such as `release_1_1/results.json`."""
    pointer: str
    """A field in it, such as `/solves/days/activities/2/slack`. A `*` matches any key or index."""
    reason: str


RETIRED: list[Retired] = [
    Retired(
        f"{release}/results.json",
        f"/{reply}/activities/2/slack",
        "The fence's slack ended where later work began, although the crew had room for both.",
    )
    for release in ("release_1_0", "release_1_1")
    for reply in ("solves/shed-given", "solves/shed-baseline-kept", "evaluations/feasible")
] + [
    Retired(
        "release_1_0/results.json",
        "/solves/days-risk/milestones/*/risk",
        "The default uncertainty was too narrow: under half of real projects met its p95.",
    )
]


def still_promised(path, retired=RETIRED):
    """A recording without its retired fields."""
    recorded = read(path)
    for each in retired:
        assert each.reason.strip(), f"{each.pointer} is retired without a reason"
        assert (path.parents[1] / each.recording).is_file(), f"there is no {each.recording}"
        if path.match(each.recording):
            count = _remove(recorded, each.pointer.split("/")[1:])
            assert count, f"{each.recording} has no field {each.pointer}"
    return recorded


def _remove(value, steps):
    """Gives the number of fields removed. A list keeps its items, or the later ones would shift."""
    step, *rest = steps
    keys = range(len(value)) if isinstance(value, list) and rest else ()
    keys = list(value) if isinstance(value, dict) else keys
    matching = [key for key in keys if step in ("*", str(key))]
    if rest:
        return sum(_remove(value[key], rest) for key in matching)
    for key in matching:
        del value[key]
    return len(matching)
