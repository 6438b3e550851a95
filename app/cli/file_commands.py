"""The commands that work on a file: solve, convert, check and calibrate."""

import json
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from threading import Event
from typing import Any

import click
from pydantic import ValidationError

from app.calibration import calibrating
from app.cli.comparison import printed_comparison
from app.cli.environment import load_settings
from app.cli.health import health_lines
from app.cli.printing import StatusLine, printed
from app.cli.tables import harmless
from app.comparison.comparing import Compared
from app.comparison.files import hints_for_each, to_solve
from app.comparison.page import render as comparison_page
from app.faults import BadInputError, broken_rule, fault
from app.formats import detect
from app.formats.export import WRITERS, Exported, ExportFormat, export
from app.formats.imported import Hints, Imported
from app.formats.several_files import File, convert_files
from app.formats.write_back import WRITTEN_BACK, write_back
from app.health import checking
from app.limits import Limits
from app.report.page import render
from app.report.wording import count
from app.revisions.scenarios import read_with_scenarios
from app.scheduling.generated_milestones import generated_milestones
from app.scheduling.solving import CancelledEarlyError, prepared, solve_request
from app.schemas.request import SolveRequest
from app.schemas.result import Result
from app.validation.json_text import decode, parse_json
from app.validation.reading import read_request
from app.views.scope import Scope
from app.views.view import View


@dataclass(frozen=True)
class Source:
    files: Sequence[Path]
    hints: Hints
    milestones: int | None
    weighted: bool
    seed: int

    @classmethod
    def taken_from(cls, flags: dict[str, Any]) -> "Source":
        """Take the flags about the file out of `flags`, and leave the options of the solve."""
        given = {each.resolve(): str(each) for each in flags["files"]}
        flags["quote"] = [given.get(Path(x).resolve(), x) for x in flags.get("quote", ())] or None
        try:
            hints = Hints(**{name: flags.pop(name, None) for name in Hints.model_fields})
        except ValidationError as error:
            first = error.errors()[0]
            raise click.UsageError(
                f"--{str(first['loc'][0]).replace('_', '-')}: {broken_rule(first)}."
            ) from None
        milestones, weighted = flags.pop("milestones", None), flags.pop("weighted", False)
        if weighted and not milestones:
            raise click.UsageError("--weighted is for generated milestones; add --milestones.")
        return cls(flags.pop("files"), hints, milestones, weighted, flags.get("seed") or 0)


def solve(
    source: Source,
    options: dict[str, Any],
    report: Path | None,
    exports: Sequence[Path],
    *,
    group: str | None,
    as_json: bool,
    scenarios: Path | None,
    full: bool,
) -> None:
    limits = load_settings()
    kinds = {path: _format_for(path) for path in exports}
    outputs = {
        path: partial(_file, partial(export, kind, group=group)) for path, kind in kinds.items()
    }
    written = {path.resolve() for path in (*exports, report) if path}
    if file := next((each for each in source.files if each.resolve() in written), None):
        raise click.UsageError(f"Writing to {file} would replace the file that is read.")

    with _faults_as_messages(source):
        with StatusLine() as status:
            files = _files(source)
            imported = _imported(source, files, limits, names_work=group is None)
            for path, kind in kinds.items():
                if kind == imported.format and kind in WRITTEN_BACK and group is None:
                    outputs[path] = partial(
                        _file, partial(write_back, files[0].data, limits=limits, hints=source.hints)
                    )
            if report:
                outputs[report] = partial(_report, imported.sentences(), group)
            document = imported.project
            document["options"] = document.get("options", {}) | options
            request = read_with_scenarios(document | _scenarios_in(scenarios, limits), limits)
            if group is not None:
                Scope(request, group)  # an unknown group should not cost a solve
            if request.callback_url:
                click.echo('Warning: Only the service calls "callback_url".', err=True)
            status.show(
                "Loading the solver. The first run compiles it, which takes up to a minute."
            )
            plan, show = prepared(request), partial(status.show_progress, request)
            with _interrupt_as_event() as interrupted:
                result = solve_request(request, interrupted, show, plan)
        if as_json:
            shown = result if group is None else View(request, result, group).result
            click.echo(shown.model_dump_json(indent=2))
        else:
            click.echo(printed(request, result, full=full, group=group))
        for path, write in outputs.items():
            _write(path, write(request, result))


def convert(source: Source, *, full: bool) -> None:
    with _faults_as_messages(source):
        imported = _imported(source, _files(source), load_settings())
    document = imported.conversion() if full else imported.project
    click.echo(json.dumps(document, indent=2, ensure_ascii=False).encode())


def check(file: Path, hints: dict[str, Any], *, as_json: bool, full: bool) -> bool:
    """Print a plan's health. Return whether no check has failed."""
    with _faults_as_messages(source := Source.taken_from({"files": [file]} | hints)):
        health = checking.check(_files(source)[0].data, load_settings(), source.hints)
    lines = [health.model_dump_json(indent=2)] if as_json else health_lines(health, full=full)
    click.echo("\n".join(lines))
    return all(each.passed is not False for each in health.checks)


def compare(
    source: Source,
    options: dict[str, Any],
    report: Path | None,
    *,
    group: str | None,
    as_json: bool,
    full: bool,
) -> None:
    """The source has the older file and the newer one."""
    if report and report.resolve() in (each.resolve() for each in source.files):
        raise click.UsageError(f"Writing to {report} would replace a file that is read.")
    limits, sources = load_settings(), [replace(source, files=[each]) for each in source.files]
    formats, imported, requests = [], [], []
    for each in sources:
        with _faults_as_messages(each):
            formats.append(detect.opened(each.files[0].read_bytes(), source.hints)[0])
    with _faults_as_messages(source):
        hints = hints_for_each(formats, source.hints)
    for each, own in zip(sources, hints, strict=True):
        with _faults_as_messages(each):
            imported.append(convert_files(_files(each), limits, own))
            imported[-1].checked(limits)
        _tell_of_reading(each.files[0], imported[-1].sentences(), group, full=full)
    for each, file, other in zip(sources, imported, reversed(imported), strict=True):
        with _faults_as_messages(each):
            requests.append(read_request(to_solve(file, other, options), limits))

    with _faults_as_messages(source), StatusLine() as status:
        if group is not None:
            Scope(requests[1], group)  # an unknown group should not cost two solves
        solves: list[tuple[SolveRequest, Result]] = []
        for each, request in zip(sources, requests, strict=True):
            status.show(f"Scheduling {harmless(str(each.files[0]))}.")
            with _faults_as_messages(each):
                is_same = solves and solves[0][0] == request  # Two searches might differ.
                solves.append(solves[0] if is_same else (request, solve_request(request)))
        compared = Compared(solves[0], solves[1], group)
    if as_json:
        click.echo(compared.comparison.model_dump_json(indent=2))
    else:
        click.echo(printed_comparison(compared, full=full))
    if report:
        _write(report, comparison_page(compared).encode())


def _tell_of_reading(file: Path, warnings: list[str], group: str | None, *, full: bool) -> None:
    if warnings and (group or not full):
        advice = "Leave out --group, and add --full," if group else "Add --full"
        warnings = [f"Reading it gave {count(len(warnings), 'warning')}. {advice} to see why."]
    for warning in warnings:
        click.echo(harmless(f"{file}: {warning}"), err=True)


def calibrate(files: Sequence[Path], hints: dict[str, Any]) -> None:
    limits, projects = load_settings(), {}
    for file in files:
        with _faults_as_messages(source := Source.taken_from({"files": [file]} | hints)):
            projects[str(file)] = _imported(source, _files(source), limits).project
    try:
        found = calibrating.calibrate(projects, limits)
    except BadInputError as error:
        raise click.ClickException("\n".join(harmless(x.detail) for x in error.faults)) from None
    for warning in found.warnings:
        click.echo(f"Warning: {harmless(warning)}", err=True)
    for stage in found.backtest.stages:
        shares = ", ".join(
            f"p{x.percentile} by {x.met:.0%} ({x.low:.0%} to {x.high:.0%})" for x in stage.coverage
        )
        when = f"With {stage.elapsed:.0%} of the planned time gone"
        click.echo(f"{when}, the projects met {shares}.", err=True)
    click.echo(found.model_dump_json(indent=2))


def _write(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise click.FileError(str(path), error.strerror) from None


def _scenarios_in(path: Path | None, limits: Limits) -> dict[str, Any]:
    try:
        return {"scenarios": parse_json(decode(path.read_bytes()), limits)} if path else {}
    except BadInputError as error:
        raise click.ClickException(f"{path} can't be used: {harmless(str(error))}") from None


def _format_for(path: Path) -> ExportFormat:
    for kind, writer in WRITERS.items():
        if path.suffix.lower() == writer.suffix:
            return kind
    raise click.UsageError(f"--export {path}: the name must end in .csv, .xlsx, .xml or .xer.")


def _report(
    import_warnings: list[str], group: str | None, request: SolveRequest, result: Result
) -> bytes:
    return render(request, result, import_warnings, group).encode()


def _file(
    write: Callable[[SolveRequest, Result], Exported], request: SolveRequest, result: Result
) -> bytes:
    file = write(request, result)
    for warning in file.warnings:
        click.echo(f"Warning: {harmless(warning)}", err=True)
    return file.content


def _files(source: Source) -> list[File]:
    return [
        File(str(each), sys.stdin.buffer.read() if str(each) == "-" else each.read_bytes())
        for each in source.files
    ]


def _imported(
    source: Source, files: list[File], limits: Limits, *, names_work: bool = True
) -> Imported:
    imported = convert_files(files, limits, source.hints)
    warnings = imported.sentences()
    if warnings and not names_work:
        warnings = ["Reading the file gave warnings. Leave out --group to see them."]
    for warning in warnings:
        click.echo(f"Warning: {harmless(warning)}", err=True)
    if (agreement := imported.agreement) and agreement.compared and names_work:
        click.echo(
            f"Without resource limits, {agreement.matching:,} of the {agreement.compared:,} tasks "
            "not yet begun get the file's dates.",
            err=True,
        )

    document: dict[str, Any] = imported.project
    if source.milestones:
        project = read_request(document, limits)
        if project.milestones:
            detail = "The project has its own milestones; leave out --milestones."
            raise BadInputError([fault(("milestones",), detail)])
        document["milestones"] = generated_milestones(
            project, source.milestones, seed=source.seed, weighted=source.weighted
        )
    return imported


@contextmanager
def _faults_as_messages(source: Source) -> Iterator[None]:
    try:
        yield
    except BadInputError as error:
        lines = (f"{each.pointer}: {each.detail}".removeprefix(": ") for each in error.faults)
        listing = "".join(f"\n  {harmless(line)}" for line in lines)
        what = source.files[0] if len(source.files) == 1 else "The files"
        raise click.ClickException(f"{what} can't be used:{listing}") from None
    except CancelledEarlyError:
        raise click.ClickException("Interrupted before any schedule was found.") from None


@contextmanager
def _interrupt_as_event() -> Iterator[Event]:
    """Ctrl-C sets the event, so that the solve ends with its best schedule so far."""
    interrupted = Event()
    before = signal.signal(signal.SIGINT, lambda *_: interrupted.set())
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, before)
