"""Results for a terminal."""

import shutil
import sys
from collections.abc import Sequence
from typing import Self

from app.schemas.replies import Echo
from app.schemas.result import Figures, Progress, Result


def breakdown(name: str | None, result: Result) -> str:
    stats = result.stats
    parts = [
        f"{harmless(name)}\n" * bool(name) + _figures(result, bool(result.milestones)),
        f"Method {result.method}: {stats.schedules:,} schedules in {stats.seconds:.3f} s, "
        f"stopped by: {stats.stopped_by}",
        _proof(result),
    ]
    parts += _table(
        ["Activity (* critical)", "Start", "Finish", "Slack"],
        [
            [
                _label(each) + " *" * bool(each.critical),
                each.start_at or each.start,
                each.finish_at or each.finish,
                "" if each.slack is None else each.slack,
            ]
            for each in sorted(result.activities, key=lambda each: (each.start, each.finish))
        ],
    )
    parts += _table(
        ["Group", "Start", "Finish"],
        [
            [_label(each), each.start_at or each.start, each.finish_at or each.finish]
            for each in result.groups or ()
            if each.start is not None
        ],
    )
    parts += _table(
        [
            "Milestone",
            "Deadline",
            "Completion",
            "Reserve",
            "Work",
            "Protection",
            "Weight",
            "Adds to F",
        ],
        [
            [
                _label(each) + " (missed)" * (each.reserve < 0),
                *(each.deadline_at or each.deadline, each.completion_at or each.completion),
                *(each.reserve, each.work),
                *(f"{each.protection:.3f}", each.weight, each.contribution),
            ]
            for each in result.milestones
        ],
    )
    parts += _table(
        ["Moved from the baseline", "By"],
        [[harmless(each.id), f"{each.shift:+}"] for each in result.moved or ()],
    )
    parts += _table(
        ["Risk", "On time", "p50", "p80", "p95"],
        [
            [
                _label(each),
                f"{risk.on_time:.1%}",
                risk.p50_at or risk.p50,
                risk.p80_at or risk.p80,
                risk.p95_at or risk.p95,
            ]
            for each in result.milestones
            if (risk := each.risk)
        ],
    )
    parts += _table(
        ["With one more", "F", "Gain", "Makespan", "Lateness"],
        [
            [harmless(each.resource), each.F, each.gain, each.makespan, each.lateness]
            for each in result.what_if or ()
        ],
    )
    parts += [
        f"\n{_label(each)}: {harmless(each.missed.detail)}"
        for each in result.milestones
        if each.missed
    ]
    parts += [f"\nWarning: {harmless(warning)}" for warning in result.warnings]
    return "\n".join(parts)


def harmless(text: str | None) -> str:
    """Text that can't move the cursor or send the terminal a command."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text or "")


class StatusLine:
    """One line that rewrites itself on a terminal, and is not written anywhere else."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.show("")

    def show(self, text: str) -> None:
        if sys.stderr.isatty():
            fitted = text[: shutil.get_terminal_size().columns - 1]
            print(f"\r\x1b[K{fitted}", end="", file=sys.stderr, flush=True)

    def show_progress(self, progress: Progress) -> None:
        self.show(f"{progress.seconds:.1f} s: {_figures(progress, True)}. Ctrl-C keeps this one.")


def _figures(figures: Figures, with_milestones: bool) -> str:
    verdict = "every deadline met" if figures.deadlines_met else "a deadline is missed"
    return f"F = {figures.F}, makespan {figures.makespan}" + f", {verdict}" * with_milestones


def _proof(result: Result) -> str:
    bounds = result.bounds
    if result.optimal:
        return "Proved optimal"
    ceiling = f"F at most {bounds.F}, " * bool(result.milestones)
    return f"Proved for any schedule: {ceiling}makespan at least {bounds.makespan}"


def _label(item: Echo) -> str:
    return harmless(f"{item.id}  {item.name}" if item.name else item.id)


def _table(heading: Sequence[str], rows: Sequence[Sequence[object]]) -> list[str]:
    if not rows:
        return []
    cells = [list(map(str, row)) for row in (heading, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = (
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in cells
    )
    return ["", *lines]
