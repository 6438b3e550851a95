"""What goes with a file, and what reading it gives."""

from dataclasses import dataclass, field
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from app.faults import Fault
from app.formats.notices import Notices

Format = Literal["json", "csv", "xlsx", "msproject", "psplib", "patterson", "mplib"]


class Hints(BaseModel):
    """What a file does not say for itself."""

    model_config = ConfigDict(use_attribute_docstrings=True, extra="forbid")

    format: Format | None = None
    """The file's format, if it can't be detected."""
    encoding: str | None = None
    """For text that is not Unicode, such as `windows-1250`. It is guessed otherwise."""
    capacities: str | None = None
    """For tables: such as `Crane=1;Fitter=2.5`. They override the Resources sheet."""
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


@dataclass
class Imported:
    project: Any
    """The project as JSON values, not yet checked."""
    warnings: list[str] = field(default_factory=list)
    """What had to be assumed, or could not be represented."""
    notices: Notices = field(default_factory=Notices)
    places: dict[str, str] = field(default_factory=dict)
    """Where in the file the part at each JSON Pointer came from."""

    def sentences(self) -> list[str]:
        """All that people should be told: the warnings, and every notice's message."""
        return [*self.warnings, *(each.message for each in self.notices.listed())]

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
        return Fault(pointer=fault.pointer, detail=place + fault.detail)
