"""What goes with a file, and what reading it gives."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from app.faults import BadInputError, Fault
from app.formats.as_written import AsWritten
from app.formats.notices import Notices
from app.limits import Limits
from app.schemas.calendar import Unit
from app.schemas.notice import Notice
from app.schemas.replies import Reply, if_present
from app.schemas.request import SolveRequest
from app.schemas.zones import TimeZone
from app.validation.reading import read_project
from solver.facade import MAX_TIME

Format = Literal[
    "json", "csv", "xlsx", "msproject", "mpp", "xer", "p6xml",
    "psplib", "mmlib", "patterson", "mplib",
    "gan", "pod", "mpx", "planner", "asta", "sdef", "phoenix", "turboproject", "fasttrack",
    "synchro", "conceptdraw", "ganttdesigner", "edraw", "sage", "commander", "openplan", "sqlite",
]  # fmt: skip
TABLES = ("csv", "xlsx")
KEPT_WARNINGS = "import_warnings"
"""The entry of a project's metadata in which callers pass a file's warnings on to the report."""


class Hints(BaseModel):
    """What a file does not say for itself."""

    model_config = ConfigDict(use_attribute_docstrings=True, extra="forbid")

    format: Format | None = None
    """The file's format, if it can't be detected."""
    encoding: str | None = None
    """The encoding of a text file that is not Unicode, such as `windows-1250`. Without it, Leeway
    guesses."""
    capacities: str | None = None
    """Resource capacities that override those in the file, such as `Crane=1;Fitter=2.5`, or
    the same as a JSON object."""
    level: str | None = None
    """The only resources that limit the schedule, such as `Crane;Mason`, or the same as a JSON
    list, or `none`. A skill stands for all who have it."""
    status_time: str | None = None
    """A date to move all unfinished work to, or `file` for the file's status date."""
    time_zone: TimeZone | None = None
    """The time zone that the file's dates are in, such as `Europe/Warsaw`. A table's times with an
    offset are converted to it."""
    project: str | None = None
    """For P6: the id of one of the file's projects. Without it, all of them are read."""
    start: str | None = None
    """For tables: the project's first day, such as `2027-03-01`."""
    country: str | None = None
    """For tables: whose public holidays to count, such as `PL`."""
    date_order: Literal["dmy", "mdy"] | None = None
    """For tables: whether 01/02/2027 has the day or the month first."""
    columns: str | None = None
    """For tables: which heading holds which field, such as `duration=Süre;name=Görev`."""
    sheet: str | None = None
    """For workbooks: the sheet with the tasks, if there are several."""
    quote: list[str] | None = None
    """The projects or groups for which to find the earliest date that breaks no promise. A file's
    name stands for its plan. Their own deadlines become checkpoints, unless they are firm."""
    firm: bool | None = None
    """True makes all deadlines promises."""
    min_reserve: int | None = Field(None, ge=0, le=MAX_TIME)
    """The periods of reserve that each promise is to keep, unless it has a reserve of its own."""


class Agreement(Reply):
    """How the project's dates without resource limits compare with those that the file stores."""

    compared: int
    """How many tasks were compared: those that have not begun, and have dates in the file."""
    matching: int
    """How many of the compared tasks start and finish on the same days as in the file. A notice
    names all the others."""


class Conversion(Reply):
    """The project that was read from a file, with warnings about the reading."""

    project: dict[str, Any]
    """The project as JSON, ready to post to `/solve`."""
    format: Format | None = if_present()
    """The format in which the file was read. Several files have none."""
    warnings: list[str]
    """What had to be assumed, or affects the schedule and could not be represented."""
    notices: list[Notice]
    """The warnings that have a code, each with every activity that it concerns."""
    agreement: Agreement | None = if_present()
    """For a planning tool's file that stores dates: how many of them Leeway reproduces."""
    status_date: str | None = if_present()
    """The status date that a planning tool's file names, whether or not it moves any work."""


@dataclass
class Imported:
    project: Any
    """The project as JSON values, not yet checked."""
    warnings: list[str] = field(default_factory=list)
    """What had to be assumed, or could not be represented."""
    notices: Notices = field(default_factory=Notices)
    places: dict[str, str] = field(default_factory=dict)
    """Where in the file the part at each JSON Pointer came from."""
    format: Format | None = None
    agreement: Agreement | None = None
    status_date: datetime | None = None
    """The status date that the file names, whether or not it moves any work."""
    peaks: dict[str, float] = field(default_factory=dict)
    """The most that unfinished work takes of each resource, if nothing is levelled."""
    request: SolveRequest | None = None
    """The project, once it is checked. Whoever changes the project clears this."""
    unit: Unit = "day"
    """What a period is, if the project has no calendar to say so."""
    starts_today: bool = False
    """Whether the calendar's start is today only because nothing gave another."""
    as_written: AsWritten | None = None
    """For a table that is no export from Leeway."""

    def checked(self, limits: Limits) -> SolveRequest:
        with self.placing_faults():
            self.request = self.request or read_project(self.project, limits)
        return self.request

    @contextmanager
    def placing_faults(self) -> Iterator[None]:
        try:
            yield
        except BadInputError as error:
            raise BadInputError(map(self.placed, error.faults)) from None

    def sentences(self) -> list[str]:
        """All that people should be told: the warnings, and every notice's message."""
        notices = self.notices.listed()
        at = sum(each.code in self.notices.first for each in notices)
        messages = [each.message for each in notices]
        return [*messages[:at], *self.warnings, *messages[at:]]

    def conversion(self) -> dict[str, Any]:
        """The fields of `Conversion`, as JSON values."""
        notices = [each.model_dump() for each in self.notices.listed()]
        found = {"project": self.project, "warnings": self.sentences(), "notices": notices}
        found |= {"format": self.format} if self.format else {}
        return found | self.about_the_file()

    def about_the_file(self) -> dict[str, Any]:
        """The fields of `Conversion` that tell of the file's own dates."""
        found: dict[str, Any] = {"agreement": self.agreement.model_dump()} if self.agreement else {}
        return found | ({"status_date": self.status_date.isoformat()} if self.status_date else {})

    def add(self, field: str, item: dict[str, Any], place: str) -> str:
        """Append to one of the project's lists. Gives the item's pointer."""
        items = self.project.setdefault(field, [])
        self.places[pointer := f"/{field}/{len(items)}"] = place
        items.append(item)
        return pointer

    def placed(self, fault: Fault) -> Fault:
        """The fault, told in terms of the file."""
        pointer = fault.pointer
        while pointer and pointer not in self.places:
            pointer = pointer.rpartition("/")[0]
        place = f"{self.places[pointer]}: " if pointer else ""
        return fault.led_by(place)
