"""A warning with a code that programs can rely on."""

from app.schemas.replies import Reply


class Notice(Reply):
    """One kind of oddity in a file."""

    code: str
    """The kind, for programs, such as `dates_differ`. Later versions may add kinds."""
    message: str
    """A short sentence for people, with a count and a few names."""
    activities: list[str]
    """The id of every activity concerned."""
