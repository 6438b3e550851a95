"""Reading a project from a file of any known format."""

import re
from collections.abc import Callable
from typing import Literal

from app.formats import research
from app.formats.imported import Imported
from app.plan.faults import UnreadableError
from app.plan.limits import Limits
from app.plan.text import decode, parse_json

Format = Literal["json", "psplib", "patterson", "mplib"]

_READERS: dict[Format, Callable[[str, Limits], Imported]] = {
    "json": lambda text, limits: Imported(parse_json(text, limits)),
    "psplib": research.read_psplib,
    "patterson": research.read_patterson,
    "mplib": research.read_mplib,
}
_SIGNS: dict[Format, str] = {
    "json": r"\A\s*[{\[]",
    "psplib": r"PRECEDENCE\s+RELATIONS",
    "patterson": r"\A\s*\d+[^\S\r\n]+\d+[^\S\r\n]*[\r\n]",
    "mplib": r"\A\s*\d+[^\S\r\n]*[\r\n]",
}


def read_file(data: bytes, limits: Limits, named: Format | None = None) -> Imported:
    """Read a file in the named format, or in the one that its content shows."""
    text = decode(data)
    return _READERS[named or _detect(text)](text, limits)


def _detect(text: str) -> Format:
    for name, sign in _SIGNS.items():
        if re.search(sign, text):
            return name
    if not text.strip():
        raise UnreadableError("The file is empty.")
    raise UnreadableError(f"The file is in none of the known formats: {', '.join(_READERS)}.")
