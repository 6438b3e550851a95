"""A warning with a code that programs can rely on."""

from app.schemas.replies import Reply


class Notice(Reply):
    """A warning about a file or a schedule, with its kind and the activities that it concerns."""

    code: str
    """The kind, for programs, such as `dates_differ`. Later versions may add kinds."""
    message: str
    """The warning, for people. Its wording may change in any version."""
    activities: list[str]
    """The ids of the activities concerned: all of them for a file, and the first 1,000 for a
    schedule."""
