"""Real plans: their dates beside ours, what levelling costs, and MPXJ's view of what we write."""

import random
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from statistics import mean
from xml.etree.ElementTree import fromstring

from app.faults import BadInputError
from app.formats import mpxj
from app.formats.detect import convert
from app.formats.export import WRITERS
from app.formats.imported import Hints, Imported
from app.formats.write_back import WRITTEN_BACK, write_back
from app.limits import Limits
from app.scheduling.solving import solve_request
from app.schemas.kinds import Document
from app.schemas.request import SolveRequest
from app.schemas.result import Result
from app.validation.reading import read_request
from benchmarks.common import arguments, print_table
from benchmarks.edited_plans import edit_at_random
from benchmarks.mpxj_reading import PARTS, Comparison
from benchmarks.mpxj_scheduler import Days, stored_and_scheduled

_REPRODUCED = 0.95
_CHANGED_SHARE = 0.2


def main() -> None:
    parser = arguments(__doc__)
    parts = {each.__name__: each for each in (agreement, changes, written, edited, exported)}
    parser.add_argument("part", choices=parts)
    parser.add_argument("--only", default="*", help="a pattern for the files' names")
    args = parser.parse_args()
    paths = sorted((args.data / "plans").glob(args.only))
    parts[args.part](paths)


def agreement(paths: list[Path]) -> None:
    """The stored days come from MPXJ, and ours from a whole solve, not from the reader's count."""
    rows, shares = [], []
    for path in paths:
        data = as_text(path)
        stored, imported = stored_and_scheduled(data)[0], convert(path.read_bytes(), Limits())
        free, levelled = solved_file(data, level="none")[1], _solve(imported)[1]
        differing = _differing(stored, _days(free))
        noticed = {
            code: {
                name for n in imported.notices.listed() if n.code == code for name in n.activities
            }
            for code in ("dates_equivalent", "dates_differ")
        }
        assert imported.agreement is not None
        shares.append(1 - len(differing) / len(stored))
        rows.append(
            [
                *(
                    path.name,
                    len(stored),
                    len(stored) - len(differing),
                    imported.agreement.matching,
                ),
                *(len(differing & each) for each in noticed.values()),
                len(differing.difference(*noticed.values())),
                *(
                    max(each.finish_at or "" for each in r.activities)[:10]
                    for r in (free, levelled)
                ),
            ]
        )
    heading = ["File", "Tasks", "Matching", "Reported", "Same working time", "Other", "Silent"]
    print_table([*heading, "End", "Levelled end"], rows)
    print(f"\nMean share of matching tasks: {mean(shares):.1%}")


def changes(paths: list[Path]) -> None:
    rows = []
    for path in (each for each in paths if each.suffix == ".xer"):
        stored, scheduled = stored_and_scheduled(data := path.read_bytes())
        if len(_differing(stored, scheduled)) > (1 - _REPRODUCED) * len(stored):
            continue
        counts = Counter[str]()
        for seed in range(5):
            changed = _with_other_durations(data, random.Random(seed))
            theirs = stored_and_scheduled(changed)[1]
            differing = _differing(theirs, _days(solved_file(changed, level="none")[1]))
            counts.update(
                all=len(theirs), moved=len(_differing(stored, theirs)), differ=len(differing)
            )
        rows.append(
            [path.name, counts["all"], counts["moved"], 1 - counts["differ"] / counts["all"]]
        )
    print_table(
        ["File", "Tasks in 5 runs", "Moved by the changes", "Agreeing"],
        ([*r[:3], f"{r[3]:.1%}"] for r in rows),
    )


def written(paths: list[Path]) -> None:
    rows, fields = [], set[str]()
    for path in paths:
        data = as_text(path)
        (request, result), (before, rescheduled) = solved_file(data), stored_and_scheduled(data)
        kind, back, _ = write_back(data, request, result, Limits(), Hints())
        fields |= {name for _, name, _ in set(_fields(data)) ^ set(_fields(back))}
        stored, scheduled = stored_and_scheduled(back)
        fresh = stored_and_scheduled(WRITERS[kind].write(request, result))
        again = convert(back, Limits(), Hints(level="none")).agreement
        lost = [_differing(*pair) for pair in ((before, rescheduled), (stored, scheduled), fresh)]
        moved = len(_differing(before, stored))
        rows.append(
            [
                path.name,
                len(stored),
                moved,
                *map(len, lost),
                again and again.compared - again.matching,
            ]
        )
    heading = ["File", "Tasks", "Levelling moved", "MPXJ moves: in the original", "written back"]
    print_table([*heading, "in a fresh export", "Leeway moves: written back"], rows)
    print("\nFields that differ:", ", ".join(sorted(fields)))


def edited(paths: list[Path]) -> None:
    """Other durations, links and progress are written back, and the file is scheduled again."""
    rows = []
    for path in paths:
        loosened = _edited(path.name, data := as_text(path), loosens=True)
        if not (found := loosened or _edited(path.name, data, loosens=False)):
            continue
        back, result = found
        stored, scheduled = stored_and_scheduled(back)
        again = _by_priority(convert(back, Limits(), Hints(level="none")).project)[1]
        ours = {name: days for name, days in _days(result).items() if name in stored}
        moved = [_differing(*stored_and_scheduled(data)), _differing(stored, scheduled)]
        moved.append(_differing(ours, _days(again)))
        rows.append([path.name, "all" if loosened else "tightening", len(stored), *map(len, moved)])
    heading = ["File", "Edits", "Tasks", "MPXJ moves: in the original", "edited"]
    print_table([*heading, "Leeway moves"], rows)


def _edited(name: str, data: bytes, *, loosens: bool) -> tuple[bytes, Result] | None:
    project = convert(data, Limits(), Hints(level="none")).project
    edit_at_random(project, _by_priority, random.Random(0), _CHANGED_SHARE, loosens=loosens)
    request, result = _by_priority(project)
    try:
        file = write_back(data, request, result, Limits(), Hints())
    except BadInputError as error:
        print(name, "is refused:", *(each.detail for each in error.faults))
        return None
    for warning in file.warnings:
        print(f"{name}: {warning}")
    return file.content, result


def exported(paths: list[Path]) -> None:
    """Each plan in both formats, whichever it came in."""
    counts: dict[str, Counter[str]] = {kind: Counter() for kind in WRITTEN_BACK}
    for path in paths:
        request, result = _by_priority(convert(as_text(path), Limits()).project)
        for kind in WRITTEN_BACK:
            comparison = Comparison(request, result, WRITERS[kind].write(request, result))
            for part, what, ours, theirs in comparison.checks():
                counts[kind].update({part: 1, f"{part} differ": ours != theirs})
                if ours != theirs:
                    print(f"{path.name} as {kind}: {what} is {ours}, and MPXJ reads {theirs}")
            counts[kind].update({f"{part} in notes": n for part, n in comparison.stand_ins.items()})
    print_table(
        ["Format", "Part", "Values compared", "Differing", "Shown by a stand-in"],
        (
            [kind, part, own[part], own[f"{part} differ"], own[f"{part} in notes"]]
            for kind, own in counts.items()
            for part in PARTS
        ),
    )


def as_text(path: Path) -> bytes:
    data = path.read_bytes()
    return mpxj.converted("mpp", data, Limits()) if path.suffix == ".mpp" else data


def _solve(imported: Imported) -> tuple[SolveRequest, Result]:
    request = read_request(imported.project | {"options": {"max_schedules": 200}}, Limits())
    return request, solve_request(request)


def _by_priority(project: Document) -> tuple[SolveRequest, Result]:
    request = read_request(project | {"options": {"method": "priority"}}, Limits())
    return request, solve_request(request)


def solved_file(data: bytes, level: str | None = None) -> tuple[SolveRequest, Result]:
    return _solve(convert(data, Limits(), Hints(level=level)))


def _days(result: Result) -> Days:
    return {e.id: ((e.start_at or "")[:10], (e.finish_at or "")[:10]) for e in result.activities}


def _differing(theirs: Days, ours: Days) -> set[str]:
    return {name for name, days in theirs.items() if ours.get(name) != days}


def xer_rows(data: bytes) -> Iterator[tuple[str, list[str], list[str]]]:
    """Each line of an XER file: its table, that table's fields, and its cells."""
    table, fields = "", list[str]()
    for cells in (line.split("\t") for line in data.decode("latin-1").split("\r\n")):
        table = cells[1] if cells[0] == "%T" else table
        fields = cells if cells[0] == "%F" else fields
        yield table, fields, cells


def _with_other_durations(data: bytes, rng: random.Random) -> bytes:
    """A fifth of the tasks not yet begun get from half to twice their hours, in whole hours."""
    lines = []
    for table, fields, cells in xer_rows(data):
        row = dict(zip(fields, cells, strict=False))
        is_open = (table, row.get("task_type"), row.get("status_code")) == (
            "TASK",
            "TT_Task",
            "TK_NotStart",
        )
        if is_open and rng.random() < _CHANGED_SHARE:
            hours = max(round(float(row["target_drtn_hr_cnt"]) * rng.uniform(0.5, 2)), 1)
            row |= dict.fromkeys(("target_drtn_hr_cnt", "remain_drtn_hr_cnt"), str(hours))
            cells = list((row | {"expect_end_date": ""}).values())
        lines.append("\t".join(cells))
    return "\r\n".join(lines).encode("latin-1")


def _fields(data: bytes) -> Iterator[tuple[int, str, str | None]]:
    """Each value, with the number of its row or element and the name of its field."""
    if data.startswith(b"ERMHDR"):
        for number, (table, fields, cells) in enumerate(xer_rows(data)):
            yield from ((number, f"{table}.{f}", c) for f, c in zip(fields, cells, strict=False))
        return
    root = fromstring(re.sub(rb' xmlns="[^"]*"', b"", data))
    for number, parent in enumerate(each for each in root.iter() if len(each)):
        yield from ((number, f"{parent.tag}.{each.tag}", each.text) for each in parent)


if __name__ == "__main__":
    main()
