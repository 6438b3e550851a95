"""The public multi-skill and flexible job shop instances, as requests."""

import re
from itertools import islice, pairwise
from pathlib import Path
from typing import Any

from benchmarks.common import load_document


def load_choices(path: Path) -> dict[str, Any]:
    reader = {".dzn": multi_skill, ".txt": flexible_job_shop}.get(path.suffix)
    return reader(path.read_text()) if reader else load_document(path)


def multi_skill(text: str) -> dict[str, Any]:
    """From the MiniZinc data of Young, Feydy and Schutt."""
    fields = dict(re.findall(r"^(\w+) = ([^;]*);", text, re.MULTILINE))

    def numbers(row: str) -> list[int]:
        return [
            int(each) for each in re.findall(r"\d+", row.replace("true", "1").replace("false", "0"))
        ]

    def table(name: str) -> list[dict[str, int]]:
        rows = filter(None, map(numbers, fields[name].split("|")))
        return [{f"S{skill}": count for skill, count in enumerate(row) if count} for row in rows]

    return {
        "resources": [
            {"id": f"P{number}", "capacity": 1, "skills": list(skills)}
            for number, skills in enumerate(table("mastery"))
        ],
        "activities": [
            {"id": number, "duration": duration, "skills": skills}
            for number, (duration, skills) in enumerate(
                zip(numbers(fields["dur"]), table("sreq"), strict=True), start=1
            )
        ],
        "precedences": [
            {"predecessor": before, "successor": after}
            for before, after in zip(numbers(fields["pred"]), numbers(fields["succ"]), strict=True)
        ],
    }


def flexible_job_shop(text: str) -> dict[str, Any]:
    """A line for each job. Each operation has a mode for each machine that can do it."""
    activities, precedences, machines = [], [], set()
    for job, line in enumerate(filter(str.strip, text.splitlines()[1:])):
        numbers = map(int, line.split())
        names = [f"{job}.{step}" for step in range(next(numbers))]
        for name in names:
            options = [tuple(islice(numbers, 2)) for _ in range(next(numbers))]
            modes = [
                {"id": each, "duration": time, "demands": {f"M{each}": 1}} for each, time in options
            ]
            activities.append({"id": name, "modes": modes})
            machines |= {each for each, _ in options}
        precedences += [{"predecessor": a, "successor": b} for a, b in pairwise(names)]
    resources = [{"id": f"M{each}", "capacity": 1} for each in sorted(machines)]
    return {"resources": resources, "activities": activities, "precedences": precedences}
