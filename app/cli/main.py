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


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="leeway-scheduler")
def leeway() -> None:
    """Schedule projects around their people and machines, with time in reserve before deadlines."""


@leeway.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535))
@click.option("--no-worker", is_flag=True, help="Leave the solving to `leeway worker` processes.")
@click.option("--allow-anonymous", is_flag=True, help="Serve beyond loopback without API keys.")
def serve(host: str, port: int, no_worker: bool, allow_anonymous: bool) -> None:
    """Migrate the database, then run the API and a worker."""
    from app.cli import service_commands

    service_commands.serve(host, port, with_worker=not no_worker, allow_anonymous=allow_anonymous)


@leeway.command()
def worker() -> None:
    """Migrate the database, then solve what the API processes queue."""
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
            click.argument("file", type=file),
            click.option("--format", metavar="NAME", help="The file's, if it can't be detected."),
            click.option("--encoding", metavar="NAME", help="Such as windows-1250; else a guess."),
            click.option("--capacities", metavar="LIST", help="Such as 'Crane=1;Fitter=2.5'."),
            click.option("--level", metavar="LIST", help="Level only 'Crane;Mason', or none."),
            click.option(
                "--status-time", metavar="DATE|file", help="Move all unfinished work to it."
            ),
            click.option("--project", metavar="ID", help="For P6: one of the file's projects."),
            click.option("--start", metavar="DATE", help="For tables: the project's first day."),
            click.option("--country", metavar="CODE", help="For tables: whose holidays count."),
            click.option("--date-order", metavar="dmy|mdy", help="For tables: how 01/02 reads."),
            click.option(
                "--columns", help="For tables: headings for fields, as duration=Süre;name=Görev."
            ),
            click.option("--sheet", metavar="NAME", help="For workbooks: the one with the tasks."),
            click.option(
                "--milestones", type=click.IntRange(1, 1000), help="Add this many generated ones."
            ),
            click.option("--weighted", is_flag=True, help="Give those weights from 1 to 5."),
            click.option("--seed", type=click.IntRange(min=0), help="For all random choices."),
        ]
    ):
        command = decorate(command)
    return command


@leeway.command()
@_reads_a_project
@click.option("--method", metavar="NAME", help="optimize (default), exact, insertion or priority.")
@click.option(
    "--objective", metavar="NAME", help="reserve (default), or on_time for the best odds."
)
@click.option("--algorithm", metavar="W1..W3", help="For insertion.")
@click.option("--criterion", metavar="K1..K3", help="For insertion.")
@click.option("--rule", metavar="R0..R21", help="For insertion and priority.")
@click.option("--sgs", metavar="serial|parallel", help="The decoder of insertion and priority.")
@click.option("--weighting", metavar="given|protection", help="By default, as the milestones are.")
@click.option("--time-limit", type=float, metavar="SECONDS", help="2 by default.")
@click.option("--max-schedules", type=int, help="Stop after this many decoder passes.")
@click.option("--simulations", type=int, help="Estimate the risk from this many runs.")
@click.option(
    "--uncertainty", metavar="experience|estimates", help="What the runs go by. See the manual."
)
@click.option(
    "--experience", type=_INPUT, callback=_experience, help="A file that `leeway calibrate` wrote."
)
@click.option("--drivers", is_flag=True, default=None, help="Find what puts off the end the most.")
@click.option("--spread", type=float, help="For estimates: how far durations vary, 0.3 by default.")
@click.option("--correlation", type=float, help="How far durations run over together, 0 to 1.")
@click.option("--move-cost", type=float, help="What moving one activity from the baseline costs.")
@click.option("--reassign-cost", type=float, help="What other people or another mode cost on top.")
@click.option("--slip-cost", type=float, help="What each period costs by which a milestone slips.")
@click.option(
    "--move-horizon",
    metavar="DATE|PERIOD",
    callback=_period_or_date,
    help="Moves from this time on cost nothing.",
)
@click.option(
    "--pull-forward",
    is_flag=True,
    default=None,
    help="Start work earlier that waits only for its baseline start.",
)
@click.option(
    "--frozen-until",
    metavar="DATE|PERIOD",
    callback=_period_or_date,
    help="Keep the baseline's starts before this time.",
)
@click.option("--what-if", is_flag=True, default=None, help="Try one more of each bottleneck.")
@click.option("--report", type=_OUTPUT, help="Also write the HTML report to this file.")
@click.option(
    "--export",
    type=_OUTPUT,
    multiple=True,
    help="Also write a .csv, .xlsx, .xml or .xer file. An .xml or .xer in FILE's own format is "
    "FILE with the new dates.",
)
@click.option("--json", "as_json", is_flag=True, help="Print the result as the API returns it.")
@click.option("--full", is_flag=True, help="Print every table, even above 200 activities.")
def solve(
    report: Path | None, export: tuple[Path, ...], as_json: bool, full: bool, **flags: Any
) -> None:
    """Schedule the project in FILE, without a server. Flags override the file's options.

    FILE is project JSON, CSV, XLSX, MS Project XML or .mpp, Primavera XER or P6 XML, a file of
    GanttProject, ProjectLibre or another planning tool, PSPLIB, MMLIB, Patterson or MPLIB;
    - reads the input.
    """
    from app.cli import file_commands

    source = file_commands.Source.taken_from(flags)
    options = {name: value for name, value in flags.items() if value is not None}
    file_commands.solve(source, options, report, export, as_json=as_json, full=full)


@leeway.command()
@_reads_a_project
@click.option("--full", is_flag=True, help="Print it as /convert does, with notices and agreement.")
def convert(full: bool, **flags: Any) -> None:
    """Print the project in FILE as JSON, ready to post. Warnings go to the error stream."""
    from app.cli import file_commands

    file_commands.convert(file_commands.Source.taken_from(flags), full=full)


@leeway.command()
@click.argument("files", type=_INPUT, nargs=-1, required=True)
@click.option("--encoding", metavar="NAME", help="Such as windows-1250; else a guess.")
@click.option("--level", metavar="LIST", help="Level only 'Crane;Mason', or none.")
@click.option("--date-order", metavar="dmy|mdy", help="For tables: how 01/02 reads.")
@click.option("--columns", help="For tables: headings for fields, as duration=Süre;name=Görev.")
def calibrate(files: tuple[Path, ...], **hints: Any) -> None:
    """Fit the forecasts to finished projects, one in each of FILES, in any format that solve reads.

    It prints JSON for `leeway solve --experience`. How well the fit holds goes to the error stream.
    """
    from app.cli import file_commands

    file_commands.calibrate(files, hints)
