"""What reading a file gives."""

from dataclasses import dataclass, field
from typing import Any


@dataclass
class Imported:
    project: Any
    """The project as JSON values, not yet checked."""
    warnings: list[str] = field(default_factory=list)
    """What had to be assumed, or could not be represented."""
