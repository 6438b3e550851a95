"""Faults in a benchmark file that the `psplib` package would misread, each with its line."""

import re
from itertools import dropwhile, takewhile

from app.faults import UnreadableError, quoted

Line = tuple[int, list[str]]


def numbered_lines(text: str) -> list[Line]:
    numbered = enumerate(text.removesuffix("\x1a").splitlines(), start=1)
    return [(number, line.split()) for number, line in numbered if line.strip()]


def check_numbers(lines: list[Line], pattern: str = r"[0-9]{1,18}(:[0-9]+)?") -> None:
    for number, words in lines:
        for word in words:
            if not re.fullmatch(pattern, word):
                raise UnreadableError(f"Line {number}: {quoted(word)} is not a whole number.")


def check_mplib(lines: list[Line]) -> None:
    """Check an MPLIB file's counts, since the package allocates activities before reading them."""
    check_numbers(lines)
    for number, words in lines[3:]:
        if len(words) == 2 and words[0].isdigit() and int(words[0]) > len(lines):
            raise UnreadableError(f"Line {number} announces more activities than the file has.")


def check_psplib(lines: list[Line]) -> None:
    links, requests = _table(lines, "PRECEDENCE", 1), _table(lines, "REQUESTS/DURATIONS", 2)
    kinds, *capacities = _table(lines, "RESOURCEAVAILABILITIES", 0)
    check_numbers(links + requests + capacities, r"[0-9]{1,18}")
    resources = _count_resources(kinds)
    if [len(words) for _, words in capacities] != [resources]:
        raise UnreadableError(
            f"Line {kinds[0]}: expected one line of {resources} capacities below."
        )
    rows = iter(requests)
    for job, (number, words) in enumerate(links, start=1):
        if len(words) < 3 or int(words[0]) != job or len(words) != 3 + int(words[2]):
            raise UnreadableError(
                f"Line {number}: expected job {job}, its modes, its number of successors, and "
                "that many successors."
            )
        if not int(words[1]):
            raise UnreadableError(f"Line {number}: job {job} has no mode.")
        if unknown := [each for each in words[3:] if int(each) > len(links)]:
            raise UnreadableError(f"Line {number}: the file has no job {unknown[0]}.")
        for mode in range(1, int(words[1]) + 1):
            number, row = next(rows, (requests[-1][0] + 1, []))
            first = [job, mode] if mode == 1 or len(row) == 3 + resources else [mode]
            if list(map(int, row[: -1 - resources])) != first:
                raise UnreadableError(
                    f"Line {number}: expected mode {mode} of job {job}, its duration, and one "
                    "demand per resource."
                )
    if extra := next(rows, None):
        raise UnreadableError(f"Line {extra[0]}: the table goes on after its {len(links)} jobs.")


def _count_resources(heading: Line) -> int:
    number, words = heading
    if "D" in words:
        raise UnreadableError(
            f"Line {number}: a doubly constrained resource (D) has two limits, and the file has "
            "room for one. Write it as a renewable (R) and a non-renewable one (N)."
        )
    if not re.fullmatch(r"([RN] [0-9]+ )+", " ".join(words) + " "):
        raise UnreadableError(f"Line {number}: expected the resources, such as R 1  R 2  N 1.")
    return len(words) // 2


def _table(lines: list[Line], title: str, headings: int) -> list[Line]:
    """The rows between a title's headings and the next line of stars."""
    from_title = list(dropwhile(lambda line: not "".join(line[1]).startswith(title), lines))
    rows = list(takewhile(lambda line: line[1][0][0] != "*", from_title[1 + headings :]))
    if not rows:
        raise UnreadableError(f"This is not a valid PSPLIB file: it has no table under {title}:")
    return rows
