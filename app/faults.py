"""What is wrong with a caller's input, and where."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from itertools import islice
from typing import Any

from pydantic import BaseModel, Field

MOST_FAULTS = 1000
"""More than this would help nobody, and would let a small request cause a huge reply."""

Location = tuple[str | int, ...]

_MOST_CHOICES = 200
_AS_JSON = json.JSONEncoder(ensure_ascii=False, default=str)


class Fault(BaseModel):
    """One thing that is wrong with a request."""

    pointer: str = Field(
        description="A JSON Pointer to the place in the body; empty for the whole request.",
        examples=["/activities/0/duration"],
    )
    detail: str = Field(description="What is wrong, with the ids involved.")
    parameter: str | None = Field(
        default=None,
        description="The query parameter that is wrong, or that would mend the fault.",
        exclude_if=lambda value: value is None,
    )
    choices: list[str] | None = Field(
        default=None,
        description="What the file offers for `parameter`: its sheets, headings or projects.",
        exclude_if=lambda value: value is None,
    )

    def led_by(self, words: str) -> "Fault":
        """The same fault, with these words before its detail."""
        return self.model_copy(update={"detail": words + self.detail})


class BadInputError(Exception):
    """The input was read, but can't be used."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(islice(faults, MOST_FAULTS + 1))
        if len(self.faults) > MOST_FAULTS:
            self.faults[-1] = fault((), f"Only the first {MOST_FAULTS} faults are listed.")
        super().__init__(" ".join(each.detail for each in self.faults[:3]))


class UnreadableError(BadInputError):
    """The input is not text, or not in the format that it should be in."""

    def __init__(
        self, detail: str, parameter: str | None = None, choices: Iterable[str] = ()
    ) -> None:
        super().__init__([parameter_fault(parameter, detail, choices)])


class ParameterError(BadInputError):
    """A parameter has a wrong value, or the input can't be used without it."""

    def __init__(self, parameter: str, detail: str, choices: Iterable[str] = ()) -> None:
        super().__init__([parameter_fault(parameter, detail, choices)])


class TooLargeError(BadInputError):
    """The input is past a limit on its size."""

    def __init__(self, detail: str) -> None:
        super().__init__([fault((), detail)])


def fault(location: Location, detail: str) -> Fault:
    steps = (_printable(str(step)).replace("~", "~0").replace("/", "~1") for step in location)
    return Fault(pointer="".join(f"/{step}" for step in steps), detail=detail)


def parameter_fault(parameter: str | None, detail: str, choices: Iterable[str] = ()) -> Fault:
    offered = [_printable(each) for each in islice(choices, _MOST_CHOICES) if each]
    return Fault(
        pointer="", detail=detail, parameter=parameter, choices=[*dict.fromkeys(offered)] or None
    )


def broken_rule(error: Mapping[str, Any]) -> str:
    """The message of one of Pydantic's errors, in the form of our own: "must be a number"."""
    return re.sub(r"^\w+ should", "must", error["msg"].removeprefix("Value error, "))


def quoted(value: object, longest: int = 200) -> str:
    """A caller's value as it can stand in a message: as JSON, on one line, and not too long."""
    text = _printable(_AS_JSON.encode(value))
    return text if len(text) <= longest else f"{text[:longest]}…"


def listing(ids: Sequence[str], longest: int = 30) -> str:
    """Ids for a sentence: "a", "b" and "c"."""
    names = [quoted(each) for each in ids[:longest]]
    if len(ids) > longest:
        names.append(f"{len(ids) - longest:,} more")
    return with_and(names)


def with_and(items: Sequence[str]) -> str:
    """The items as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the closest choice, or nothing if none is close."""
    by_lower_case = {choice.lower(): choice for choice in islice(choices, 200)}
    matches = get_close_matches(word[:50].lower(), by_lower_case, n=1)
    return f" Did you mean {quoted(by_lower_case[matches[0]])}?" if matches else ""


def repeats(ids: Iterable[str]) -> Iterator[tuple[int, str, int]]:
    """Yield each repeated id as (index, id, index of its first occurrence)."""
    first: dict[str, int] = {}
    return ((i, name, first[name]) for i, name in enumerate(ids) if first.setdefault(name, i) != i)


def _printable(text: str) -> str:
    """Make text safe for UTF-8: half a surrogate pair can arrive in JSON, but not be sent."""
    return text.encode(errors="backslashreplace").decode()
