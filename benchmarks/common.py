"""What the benchmarks share: the public instances, and tables for the docs."""

import csv
import re
import zlib
from argparse import ArgumentParser
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, Literal, TypeVar

from app.formats.detect import read_file
from app.limits import Limits
from app.scheduling.generated_milestones import generated_milestones
from app.translation.plan import Plan
from app.validation.reading import read_request
from solver import Problem

Document = dict[str, Any]
Milestones = Literal["as in the file", "protection", "weighted"]
Item = TypeVar("Item")


def arguments(
    description: str | None, *, data: bool = True, checkout: bool = False
) -> ArgumentParser:
    parser = ArgumentParser(description=description)
    if data:
        parser.add_argument("data", type=Path, help="the folder that holds j30, j90, j120, ...")
    if checkout:
        about = "the folder of a version to compare with, in the same run"
        parser.add_argument("checkout", type=Path, nargs="?", help=about)
    return parser


def instances(folder: Path, count: int | None = None) -> list[Path]:
    """A set's files in natural order, or `count` of them at even distances."""
    paths = sorted(folder.iterdir(), key=lambda path: list(map(int, re.findall(r"\d+", path.stem))))
    return spread(paths, count)


def spread(items: list[Item], count: int | None, *, centred: bool = False) -> list[Item]:
    """`count` of the items at even distances: the first of each stretch, or its middle one."""
    if count is None or count >= len(items):
        return items
    return [items[(2 * index + centred) * len(items) // (2 * count)] for index in range(count)]


def load_document(path: Path, milestones: Milestones = "as in the file") -> dict[str, Any]:
    """An instance as a request. Generated milestones are seeded by the file's name."""
    document: dict[str, Any] = read_file(path.read_bytes(), Limits()).project
    if milestones != "as in the file":
        document["milestones"] = generated_milestones(
            read_request(document, Limits()),
            4,
            seed=zlib.crc32(path.name.encode()),
            weighted=milestones == "weighted",
        )
    return document


def with_options(document: Document, **options: Any) -> Document:
    return document | {"options": document.get("options", {}) | options}


def load(path: Path, milestones: Milestones = "as in the file") -> Problem:
    return as_problem(load_document(path, milestones))


def as_problem(document: dict[str, Any]) -> Problem:
    request = read_request(document, Limits())
    return Plan(request, request.weighting).for_solving().problem


def best_makespans(folder: Path) -> dict[str, int]:
    return best_known(folder, "best_makespan")


def best_known(folder: Path, column: str) -> dict[str, int]:
    """A column of the published figures, by the instance's file name, where it has a value."""
    with (folder / "best-known.csv").open() as table:
        return {row["instance"]: int(row[column]) for row in csv.DictReader(table) if row[column]}


def gap(makespan: float, best: int) -> float:
    return 100 * (makespan / best - 1)


def print_table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print()
    for row in (heading, ["---"] * len(heading), *rows):
        print("|", " | ".join(map(str, row)), "|", flush=True)
