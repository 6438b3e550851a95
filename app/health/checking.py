"""Checking a project or a file. The route and the command both come through here."""

from datetime import datetime

from app.faults import BadInputError, TooLargeError, fault
from app.formats import detect
from app.formats.imported import Format, Hints, Imported
from app.formats.parameters import apply_parameters
from app.formats.planner.calendars import at
from app.formats.xer.tables import Tables
from app.health import msproject, requests, tables, xer
from app.health.checks import health
from app.health.files import minute_at
from app.health.model import Subject
from app.health.network import Network
from app.limits import Limits
from app.schemas.fields import read_date
from app.schemas.health import PlanHealth
from app.schemas.request import SolveRequest
from app.schemas.zones import in_zone
from app.validation.infeasibility import impossibilities
from app.validation.reading import read_as_written

_MOST_FAULTS = 5
_UNDONE = {
    *("link_shortened", "summary_link", "nested_link", "link_through_inactive", "outside_link"),
    *("start_kept", "dates_differ", "no_capacity", "over_limits"),
}
_STORED = "The dates and the float are those that the file stores."
_WORKED_OUT = "Leeway worked out the {} from the links and constraints, without resource limits."


def check(data: bytes, limits: Limits, hints: Hints) -> PlanHealth:
    name, text, guessed = detect.opened(data, hints)
    detect.refuse_unused(hints, [name])
    if (parsed := detect.parsed(name, data, text, limits)) is None:
        subject = _project(detect.read_file(data, limits, hints), limits, hints)
    else:
        subject = _planners_file(name, parsed, limits, hints)
        subject.notes += guessed
    return health(subject)


def _project(imported: Imported, limits: Limits, hints: Hints) -> Subject:
    """Describe JSON, a table or a benchmark file."""
    apply_parameters(imported, hints, limits)
    try:
        request = imported.checked(limits)
        network, notes = Network(request), [_WORKED_OUT.format("dates and the float")]
    except BadInputError as error:
        with imported.placing_faults():
            request = read_as_written(imported.project, limits)
        network, notes = None, _cannot_be_scheduled(error)
    subject = requests.described(request, network.activities if network else ())
    if imported.as_written:
        tables.put_back(subject, request, imported.as_written)
        notes[0] += " Where the table has its own, those were used." * bool(network)
    subject.notes += notes
    if network:
        _let_it_be_delayed(subject, request, network)
    # The reader's other notices are about changes that the checks do not see.
    assumed = (x.message for x in imported.notices.listed() if x.code not in _UNDONE)
    subject.notes += [*imported.warnings, *assumed]
    return subject


def _planners_file(name: Format, parsed: detect.Parsed, limits: Limits, hints: Hints) -> Subject:
    status = _status_date(hints)
    if isinstance(parsed, Tables):
        subject = xer.described(parsed, hints.project, status)
    else:
        subject = msproject.described(parsed, status)
    if not any(each.takes_part for each in subject.tasks):
        raise BadInputError(
            [fault((), "The file has no active tasks, so there is nothing to check.")]
        )
    try:
        request = detect.import_parsed(name, parsed, limits, hints).checked(limits)
        network = Network(request)
    except TooLargeError:
        raise
    except BadInputError as error:
        subject.notes += _cannot_be_scheduled(error)
        return subject
    subject.notes.insert(0, _fill_in(subject, request, network))
    _let_it_be_delayed(subject, request, network)
    return subject


def _fill_in(saved: Subject, request: SolveRequest, network: Network) -> str:
    """Give unfinished work the dates and the float that the file lacks. Say what was used."""
    left = {each.id: each for each in saved.tasks if each.takes_part and not each.is_finished}
    day_of, filled = requests.DayLengths(request), set[str]()
    for asked, ours in zip(request.activities, network.activities, strict=True):
        if (task := left.get(ours.id)) is None:
            continue
        if task.float_days is None and ours.total_float is not None:
            task.float_days = ours.total_float / day_of(asked)
            filled.add("float")
        if task.finish is None and ours.start_at and ours.finish_at:
            task.start = task.start or minute_at(ours.start_at)
            task.finish = minute_at(ours.finish_at, whole_day=True)
            filled.add("dates")
    missing = f"{' and the '.join(sorted(filled))} that the file does not store"
    return _WORKED_OUT.format(missing) if filled else _STORED


def _let_it_be_delayed(subject: Subject, request: SolveRequest, network: Network) -> None:
    subject.scheduler = network
    subject.notes += [f"It has no schedule as it is. {x.detail}" for x in impossibilities(request)]


def _cannot_be_scheduled(error: BadInputError) -> list[str]:
    return [f"It has no schedule as it is. {each.detail}" for each in error.faults[:_MOST_FAULTS]]


def _status_date(hints: Hints) -> datetime | None:
    """The status date that the caller gives in place of the file's."""
    if hints.status_time is None or (written := hints.status_time.strip()).lower() == "file":
        return None
    try:
        time = read_date(written)
    except ValueError as error:
        raise BadInputError([fault((), f'"status_time" {error}.')]) from None
    if not isinstance(time, datetime):
        return at(time)
    if time.tzinfo and not hints.time_zone:
        detail = '"status_time" has an offset. Leave it out, or give the file\'s "time_zone".'
        raise BadInputError([fault((), detail)])
    return in_zone(time, hints.time_zone).replace(tzinfo=None) if hints.time_zone else time
