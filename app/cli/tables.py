"""The tables of a result, as lines for a terminal."""

from collections.abc import Iterable, Sequence

from app.report import choices
from app.report.moves import explanation
from app.report.solved import Moved, Solved
from app.report.wording import Name, Sentence, number
from app.schemas.explanations import Percentiles
from app.schemas.replies import Echo
from app.schemas.result import MilestoneResult


def activities(solved: Solved) -> list[str]:
    return _table(
        [
            "Activity (* critical)",
            "Start",
            "Finish",
            "Slack",
            "Mode and people" * solved.has_choices,
        ],
        [
            [
                label(each) + " *" * bool(each.critical),
                each.start_at or each.start,
                each.finish_at or each.finish,
                "" if each.slack is None else _length(solved, each.slack),
                harmless("".join(choices.pick(solved, each))),
            ]
            for each in sorted(solved.result.activities, key=lambda each: (each.start, each.finish))
        ],
        ends_in_text=True,
    )


def groups(solved: Solved) -> list[str]:
    return _table(
        ["Group", "Start", "Finish"],
        [
            [label(each), each.start_at or each.start, each.finish_at or each.finish]
            for each in solved.result.groups or ()
            if each.start is not None
        ],
    )


def milestones(solved: Solved, listed: Iterable[MilestoneResult], *, with_f: bool) -> list[str]:
    return _table(
        ["Milestone", "Deadline", "Completion", "Reserve"]
        + ["Work", "Protection", "Weight", "Adds to F"] * with_f,
        [
            [
                label(each) + " (missed)" * (each.reserve < 0),
                each.deadline_at or each.deadline,
                each.completion_at or each.completion,
                _length(solved, each.reserve),
                *[_length(solved, each.work), f"{each.protection:.3f}"] * with_f,
                *[each.weight, each.contribution] * with_f,
            ]
            for each in listed
        ],
    )


def budgets(solved: Solved) -> list[str]:
    return _table(
        ["Budget", "Spent", "Of", "Left"],
        [
            [label(each.use), *map(number, (each.use.peak, each.capacity, each.left))]
            for each in choices.budgets(solved)
        ],
    )


def moves(solved: Solved, listed: Iterable[Moved]) -> list[str]:
    return _table(
        ["Moved from the baseline", "By", "Why"],
        [
            [
                label(each.activity),
                _length(solved, each.move.shift, "+"),
                text(explanation(solved, each)),
            ]
            for each in listed
        ],
        ends_in_text=True,
    )


def risks(solved: Solved, listed: Iterable[MilestoneResult]) -> list[str]:
    rows = [[label(m), f"{m.risk.on_time:.1%}", *_percentiles(m.risk)] for m in listed if m.risk]
    if end := solved.result.risk:
        rows.append(["The project's end", "", *_percentiles(end)])
    return _table(["Risk", "On time", "p50", "p80", "p95"], rows) + _table(
        ["Drives the risk", "Critical in", "Can run over by"],
        [
            [label(each.activity), f"{each.criticality:.1%}", _length(solved, each.overrun)]
            for each in solved.risk_drivers
        ],
    )


def what_if(solved: Solved) -> list[str]:
    with_f = solved.features_f
    return _table(
        [
            "With one more",
            *["F", "Gain"] * with_f,
            "Makespan",
            *["Lateness"] * with_f,
            "Earlier by",
        ],
        [
            [
                harmless(each.resource),
                *[each.F, each.gain] * with_f,
                _length(solved, each.makespan),
                *[each.lateness] * with_f,
                _length(solved, solved.gain(each)),
            ]
            for each in solved.result.what_if or ()
        ],
    )


def harmless(text: str | None) -> str:
    """Text that can't move the cursor or send the terminal a command."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text or "")


def text(sentence: Sentence) -> str:
    return harmless("".join(f'"{each}"' if isinstance(each, Name) else each for each in sentence))


def label(item: Echo) -> str:
    return harmless(f"{item.id}  {item.name}" if item.name else item.id)


def _percentiles(risk: Percentiles) -> list[object]:
    return [risk.p50_at or risk.p50, risk.p80_at or risk.p80, risk.p95_at or risk.p95]


def _length(solved: Solved, periods: int, sign: str = "") -> str:
    if not solved.words.is_dated:
        return f"{periods:{sign}}"
    return solved.words.length(periods, sign).replace("\N{MINUS SIGN}", "-")


def _table(
    heading: Sequence[str], rows: Sequence[Sequence[object]], *, ends_in_text: bool = False
) -> list[str]:
    if not rows:
        return []
    cells = [list(map(str, row)) for row in (heading, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    widths[-1] *= not ends_in_text
    lines = (
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in cells
    )
    return ["", *map(str.rstrip, lines)]
