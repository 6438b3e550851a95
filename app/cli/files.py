"""The commands that work on a file: solve and convert."""

import json
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from threading import Event
from typing import Any, cast, get_args

import click

from app.cli.environment import load_settings
from app.cli.printing import StatusLine, breakdown, harmless
from app.formats.detect import Format, read_file
from app.plan.faults import BadInputError, fault
from app.plan.generated import generated_milestones
from app.plan.limits import Limits
from app.plan.reading import read_request
from app.plan.solving import CancelledEarlyError, solve_request
from app.report.page import render
from solver.solving import warm_up


@dataclass(frozen=True)
class Source:
    file: Path
    named: str | None
    milestones: int | None
    weighted: bool
    seed: int | None


def solve(source: Source, options: dict[str, Any], report: Path | None, *, as_json: bool) -> None:
    limits = load_settings()
    with _faults_as_messages(source), StatusLine() as status:
        request = read_request(_document(source, limits, options), limits)
        status.show("Loading the solver. The first run compiles it, which takes up to a minute.")
        warm_up(request.options.method)
        with _interrupt_as_event() as interrupted:
            result = solve_request(request, interrupted, status.show_progress)
    click.echo(result.model_dump_json(indent=2) if as_json else breakdown(request.name, result))
    if report:
        _write(report, render(request, result).encode())


def convert(source: Source) -> None:
    limits = load_settings()
    with _faults_as_messages(source):
        document = _document(source, limits, {})
        read_request(document, limits)
    click.echo(json.dumps(document, indent=2, ensure_ascii=False).encode())


def _write(path: Path, data: bytes) -> None:
    try:
        path.write_bytes(data)
    except OSError as error:
        raise click.FileError(str(path), error.strerror) from None


def _document(source: Source, limits: Limits, options: dict[str, Any]) -> Any:
    if source.weighted and not source.milestones:
        raise click.UsageError("--weighted is for generated milestones; add --milestones.")
    if source.named not in (None, *get_args(Format)):
        raise click.UsageError(f"--format must be one of: {', '.join(get_args(Format))}.")
    data = sys.stdin.buffer.read() if str(source.file) == "-" else source.file.read_bytes()
    imported = read_file(data, limits, cast(Format | None, source.named))
    for warning in imported.warnings:
        click.echo(f"Warning: {harmless(warning)}", err=True)

    document = imported.project
    if options and isinstance(document, dict):
        own = document.setdefault("options", {})
        if isinstance(own, dict):
            own.update(options)
    if source.milestones:
        project = read_request(document, limits)
        if project.milestones:
            detail = "The project has its own milestones; leave out --milestones."
            raise BadInputError([fault(("milestones",), detail)])
        document["milestones"] = generated_milestones(
            project, source.milestones, seed=source.seed or 0, weighted=source.weighted
        )
    return document


@contextmanager
def _faults_as_messages(source: Source) -> Iterator[None]:
    try:
        yield
    except BadInputError as error:
        lines = (f"{each.pointer}: {each.detail}".removeprefix(": ") for each in error.faults)
        listing = "".join(f"\n  {harmless(line)}" for line in lines)
        raise click.ClickException(f"{source.file} can't be used:{listing}") from None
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
