"""The commands and their flags. Each imports its own work, so that `--help` answers at once."""

import json
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

Command = TypeVar("Command", bound=Callable[..., Any])

_INPUT = click.Path(exists=True, dir_okay=False, path_type=Path)
_OUTPUT = click.Path(dir_okay=False, writable=True, path_type=Path)
_ENCODING = click.option(
    "--encoding",
    metavar="NAME",
    help="The text encoding, such as windows-1250. Guessed by default.",
)
_FORMAT = click.option(
    "--format", metavar="NAME", help="The file's format, if it can't be detected."
)
_PROJECT = click.option(
    "--project", metavar="ID", help="For P6 files: read only the project with this id."
)
_START = click.option("--start", metavar="DATE", help="For tables: the project's first day.")
_COUNTRY = click.option(
    "--country",
    metavar="CODE",
    help="For tables: the country whose public holidays are off, such as PL.",
)
_TIME_ZONE = click.option(
    "--time-zone", metavar="NAME", help="The time zone of the file's dates, such as Europe/Warsaw."
)
_SHEET = click.option("--sheet", metavar="NAME", help="For workbooks: the sheet with the tasks.")
_CAPACITIES = click.option(
    "--capacities",
    metavar="LIST",
    help="Override resource capacities, as in 'Crane=1;Fitter=2.5'.",
)
_STATUS_TIME = click.option(
    "--status-time",
    metavar="DATE|file",
    help="Move unfinished work to this date, or with 'file' to the file's status date.",
)
_LEVEL = click.option(
    "--level",
    metavar="LIST",
    help="The only resources that limit the schedule, as in 'Crane;Mason', or none.",
)
_DATE_ORDER = click.option(
    "--date-order",
    metavar="dmy|mdy",
    help="For tables: whether 01/02 has the day or the month first.",
)
_COLUMNS = click.option(
    "--columns",
    help="For tables: the heading of each field, as in duration=Süre;name=Görev.",
)


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="leeway-scheduler")
def leeway() -> None:
    """Schedule projects around their people and machines, with time in reserve before deadlines."""


@leeway.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535))
@click.option("--no-worker", is_flag=True, help="Leave the solving to `leeway worker` processes.")
@click.option(
    "--allow-anonymous", is_flag=True, help="Accept calls from other machines without API keys."
)
def serve(host: str, port: int, no_worker: bool, allow_anonymous: bool) -> None:
    """Migrate the database, then run the API and a worker."""
    from app.cli import service_commands

    service_commands.serve(host, port, with_worker=not no_worker, allow_anonymous=allow_anonymous)


@leeway.command()
def worker() -> None:
    """Migrate the database, then run the solves that the API has queued."""
    from app.cli import service_commands

    service_commands.work()


@leeway.command()
def migrate() -> None:
    """Create the database's tables, or bring them up to this version."""
    from app.cli import service_commands

    service_commands.migrate()


def _period_or_date(_: click.Context, __: click.Parameter, text: str | None) -> int | str | None:
    return int(text) if text and re.fullmatch("-?[0-9]{1,18}", text) else text


def _experience(_: click.Context, __: click.Parameter, file: Path | None) -> Any:
    try:
        return file and json.loads(file.read_bytes())["experience"]
    except (ValueError, TypeError, KeyError):
        raise click.BadParameter('It is not JSON with the field "experience".') from None


def _reads_a_project(command: Command) -> Command:
    file = click.Path(exists=True, dir_okay=False, allow_dash=True, path_type=Path)
    for decorate in reversed(
        [
            click.argument("files", type=file, nargs=-1, required=True, metavar="FILE..."),
            _FORMAT,
            _ENCODING,
            _CAPACITIES,
            _LEVEL,
            _STATUS_TIME,
            _TIME_ZONE,
            _PROJECT,
            _START,
            _COUNTRY,
            _DATE_ORDER,
            _COLUMNS,
            _SHEET,
            click.option(
                "--quote",
                metavar="ID|FILE",
                multiple=True,
                help="Find this project's, group's or file's earliest date that breaks no promise.",
            ),
            click.option("--firm", is_flag=True, default=None, help="Make all deadlines promises."),
            click.option(
                "--min-reserve",
                type=click.IntRange(min=0),
                metavar="PERIODS",
                help="The reserve that each promise is to keep, unless it has one of its own.",
            ),
            click.option(
                "--milestones",
                type=click.IntRange(1, 1000),
                help="Add this many generated milestones.",
            ),
            click.option(
                "--weighted",
                is_flag=True,
                help="Give the generated milestones weights from 1 to 5.",
            ),
            click.option(
                "--seed", type=click.IntRange(min=0), help="The seed for all random choices."
            ),
        ]
    ):
        command = decorate(command)
    return command


@leeway.command()
@_reads_a_project
@click.option(
    "--method",
    metavar="NAME",
    help="How to solve: optimize (default), exact, insertion or priority.",
)
@click.option(
    "--objective",
    metavar="NAME",
    help="Aim for time in reserve (reserve, the default) or the best odds (on_time).",
)
@click.option(
    "--algorithm", metavar="W1..W3", help="The algorithm of the method insertion, W1 by default."
)
@click.option(
    "--criterion",
    metavar="K1..K3",
    help="How the method insertion picks the best trial, K1 by default.",
)
@click.option(
    "--rule",
    metavar="R0..R21",
    help="The priority rule of the methods insertion and priority, R13 by default.",
)
@click.option(
    "--sgs",
    metavar="serial|parallel",
    help="The schedule generation scheme of insertion and priority, serial by default.",
)
@click.option(
    "--weighting",
    metavar="given|protection",
    help="Use the milestones' weights (the default if any has one), or favour the least protected.",
)
@click.option(
    "--time-limit", type=float, metavar="SECONDS", help="How long to search, 2 seconds by default."
)
@click.option("--max-schedules", type=int, help="Stop after building this many schedules.")
@click.option(
    "--simulations",
    type=int,
    help="Forecast the dates from this many runs with uncertain durations.",
)
@click.option(
    "--uncertainty",
    metavar="experience|estimates",
    help="Simulate with a model fitted to finished projects, or with the estimates alone.",
)
@click.option(
    "--experience",
    type=_INPUT,
    callback=_experience,
    help="Simulate with the model in this file, which `leeway calibrate` wrote.",
)
@click.option(
    "--drivers",
    is_flag=True,
    default=None,
    help="Find the activities and risks that delay the forecast end the most.",
)
@click.option(
    "--spread",
    type=float,
    help="How far durations without estimates vary. The default, 0.3, means -15% to +30%.",
)
@click.option(
    "--correlation", type=float, help="How strongly simulated durations vary together, from 0 to 1."
)
@click.option(
    "--move-cost",
    type=float,
    help="The penalty for each activity that moves from its baseline start.",
)
@click.option(
    "--reassign-cost",
    type=float,
    help="The further penalty for giving an activity other people or another mode.",
)
@click.option(
    "--slip-cost",
    type=float,
    help="The penalty for each period that a milestone is later than in the baseline.",
)
@click.option(
    "--move-horizon",
    metavar="DATE|PERIOD",
    callback=_period_or_date,
    help="Charge no penalty for a move whose old and new starts are at or after this time.",
)
@click.option(
    "--pull-forward",
    is_flag=True,
    default=None,
    help="Start activities earlier if only their baseline start holds them back.",
)
@click.option(
    "--frozen-until",
    metavar="DATE|PERIOD",
    callback=_period_or_date,
    help="Keep the baseline's starts before this time.",
)
@click.option(
    "--just-in-time",
    type=int,
    metavar="RESERVE",
    help="Put work as late as it can go while each milestone keeps this many periods in reserve.",
)
@click.option(
    "--what-if",
    is_flag=True,
    default=None,
    help="Find what one more unit of each bottleneck resource would gain.",
)
@click.option(
    "--scenarios",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="Compare the project with the scenarios in this JSON file, a list of {id, name, changes}.",
)
@click.option("--report", type=_OUTPUT, help="Also write the HTML report to this file.")
@click.option(
    "--export",
    type=_OUTPUT,
    multiple=True,
    help="Also write the schedule to a .csv, .xlsx, .xml or .xer file. If that is an .xml or .xer "
    "file in the same format as FILE, it is a copy of FILE with the new dates.",
)
@click.option(
    "--group",
    metavar="ID",
    help="Solve everything, but print, report and export only this group's work.",
)
@click.option("--json", "as_json", is_flag=True, help="Print the result as the API returns it.")
@click.option("--full", is_flag=True, help="Print every table, even above 200 activities.")
def solve(
    report: Path | None,
    export: tuple[Path, ...],
    group: str | None,
    as_json: bool,
    full: bool,
    **flags: Any,
) -> None:
    """Schedule the project in FILE, without a server. Flags override the file's options.

    FILE is project JSON, CSV, XLSX, MS Project XML or .mpp, Primavera XER or P6 XML, a file of
    GanttProject, ProjectLibre or another planning tool, PSPLIB, MMLIB, Patterson or MPLIB.
    Give - as FILE to read standard input.

    Several files are scheduled together, each as a plan named after its file. A file that has only
    resources says what the company has.
    """
    from app.cli import file_commands

    source = file_commands.Source.taken_from(flags)
    scenarios = flags.pop("scenarios")
    options = {name: value for name, value in flags.items() if value is not None}
    file_commands.solve(
        source,
        options,
        report,
        export,
        group=group,
        as_json=as_json,
        scenarios=scenarios,
        full=full,
    )


@leeway.command()
@_reads_a_project
@click.option(
    "--full",
    is_flag=True,
    help="Also print the warnings and the comparison with the file's dates, as /convert does.",
)
def convert(full: bool, **flags: Any) -> None:
    """Print the project in FILE as JSON, ready to post. Warnings go to the error stream.

    Several files give one portfolio, with a plan named after each file.
    """
    from app.cli import file_commands

    file_commands.convert(file_commands.Source.taken_from(flags), full=full)


@leeway.command()
@click.argument(
    "file", type=click.Path(exists=True, dir_okay=False, allow_dash=True, path_type=Path)
)
@_FORMAT
@_ENCODING
@click.option("--status-time", metavar="DATE", help="The status date, in place of the file's own.")
@_TIME_ZONE
@_PROJECT
@_START
@_COUNTRY
@_DATE_ORDER
@_COLUMNS
@_SHEET
@click.option("--json", "as_json", is_flag=True, help="Print the checks as the API returns them.")
@click.option("--full", is_flag=True, help="Name up to 1,000 activities for a check, and not 5.")
@click.option("--strict", is_flag=True, help="Exit with status 3 if any check fails.")
def check(file: Path, as_json: bool, full: bool, strict: bool, **hints: Any) -> None:
    """Check the health of the plan in FILE with DCMA's 14 points, as the file was saved.

    FILE is in any format that solve reads. Give - to read standard input.
    """
    from app.cli import file_commands

    if not file_commands.check(file, hints, as_json=as_json, full=full) and strict:
        raise click.exceptions.Exit(3)  # 1 is for a file that can't be read, and 2 for a wrong flag


@leeway.command()
@click.argument("files", type=_INPUT, nargs=2, metavar="OLD NEW")
@_FORMAT
@_ENCODING
@_CAPACITIES
@_LEVEL
@_STATUS_TIME
@_TIME_ZONE
@_PROJECT
@_START
@_COUNTRY
@_DATE_ORDER
@_COLUMNS
@_SHEET
@click.option("--time-limit", type=float, metavar="SECONDS", help="How long to search each plan.")
@click.option("--report", type=_OUTPUT, help="Also write the comparison to this HTML file.")
@click.option("--group", metavar="ID", help="Show only this group's work.")
@click.option("--json", "as_json", is_flag=True, help="Print the comparison as the API returns it.")
@click.option("--full", is_flag=True, help="Print all listed changes, and the files' warnings.")
def compare(
    report: Path | None, group: str | None, as_json: bool, full: bool, **flags: Any
) -> None:
    """Say what changed from the plan in OLD to that in NEW, and why the dates moved.

    The files are in any formats that solve reads. If one is from a planning tool, resource limits
    are ignored unless you give --level or --capacities.
    """
    from app.cli import file_commands

    source = file_commands.Source.taken_from(flags)
    options = {} if flags["time_limit"] is None else {"time_limit": flags["time_limit"]}
    file_commands.compare(source, options, report, group=group, as_json=as_json, full=full)


@leeway.command()
@click.argument("files", type=_INPUT, nargs=-1, required=True)
@_ENCODING
@_LEVEL
@_DATE_ORDER
@_COLUMNS
def calibrate(files: tuple[Path, ...], **hints: Any) -> None:
    """Fit the forecasts to finished projects, one in each of FILES, in any format that solve reads.

    It prints JSON for `leeway solve --experience`. A test of the fit goes to the error stream.
    """
    from app.cli import file_commands

    file_commands.calibrate(files, hints)
