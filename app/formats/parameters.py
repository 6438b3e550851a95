"""The parameters that change a project, whichever format it came from."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from math import ceil

from app.calendars.timeline import Timeline
from app.faults import BadInputError, ParameterError, listing, quoted, suggestion
from app.formats.capacities import named_capacities, names_to_level, skill_refusal
from app.formats.imported import TABLES, Hints, Imported
from app.limits import Limits
from app.schemas.fields import read_date
from app.schemas.portfolio import merged, packed, unpacked
from app.schemas.project import Resource
from app.schemas.request import SolveRequest
from app.translation.capacity import all_work_at_once
from app.validation.field_checks import check_fields
from app.validation.portfolio_checks import portfolio_faults

_AMPLE = 10**9
_MOST_NAMED = 3


def apply_parameters(imported: Imported, hints: Hints, limits: Limits) -> None:
    if (
        hints.time_zone
        and isinstance(imported.project, dict)
        and not imported.project.get("calendar")
    ):
        detail = 'A time zone needs a project with dates. For a table, give its "start".'
        raise ParameterError("time_zone", detail)
    capacities = None if imported.format in TABLES else hints.capacities  # they read their own
    if any(each is not None for each in (capacities, hints.level, hints.status_time)):
        request, misfits = imported.request, False
        if request is None:
            request, faults = check_fields(SolveRequest, imported.project)
            misfits = bool(faults)
        if request is None or misfits:
            return  # the checks that follow say what is wrong
        if request.projects:
            request = _merged(imported, request, limits)
        imported.project, imported.request = unpacked(imported.project), None
        if capacities is not None:
            _set_capacities(imported, request, capacities)
        if hints.level is not None:
            _level_only(imported, request, hints.level)
        if hints.status_time is not None:
            _move_work(imported, request, hints.status_time.strip())
        imported.project = packed(imported.project)
    _notice_overloads(imported)


def set_time_zone(imported: Imported, hints: Hints) -> None:
    """Give a file's calendar the caller's time zone, before any of its times is checked."""
    calendar = imported.project.get("calendar") if isinstance(imported.project, dict) else None
    if hints.time_zone and isinstance(calendar, dict):
        calendar["time_zone"], imported.request = hints.time_zone, None


def _merged(imported: Imported, request: SolveRequest, limits: Limits) -> SolveRequest:
    """Merge a portfolio without the checks of capacities, which the parameters have yet to set."""
    if faults := list(portfolio_faults(request, limits)):
        raise BadInputError(faults)
    return check_fields(SolveRequest, merged(imported.project))[0] or imported.checked(limits)


def _set_capacities(imported: Imported, request: SolveRequest, written: str) -> None:
    find = _finder(request.resources, "capacities")
    for name, capacity in named_capacities(written):
        for index in find(name):
            resource = imported.project["resources"][index]
            resource["capacity"] = capacity
            resource.pop("assumed_capacity", None)
            if resource.pop("availability", None):
                sentence = "A given capacity replaces all of that resource's limits over time."
                imported.notices.add("limits_replaced", sentence)


def _level_only(imported: Imported, request: SolveRequest, written: str) -> None:
    """Level only the named resources.

    The others get enough capacity for all their work at once, and keep their calendars and leave.
    """
    find = _finder(request.resources, "level", by_skill=True)
    is_one = any(written.strip() in (each.id, each.name) for each in request.resources)
    names = [written.strip()] if is_one else names_to_level(written)
    if not names:
        raise ParameterError("level", '"level" must name resources, or be none.')
    is_none = written.strip().lower() == "none" and not is_one
    levelled = set() if is_none else {index for name in names for index in find(name)}
    totals = all_work_at_once(request)
    for index, each in enumerate(request.resources):
        if index not in levelled:
            resource = imported.project["resources"][index]
            room = min(max(each.capacity, ceil(totals[each.id])), _AMPLE)
            resource["capacity"] = resource["assumed_capacity"] = room
            resource.pop("availability", None)


def _move_work(imported: Imported, request: SolveRequest, written: str) -> None:
    project = imported.project
    if written.lower() == "file":
        named = imported.status_date
        if named is None and request.status_time is None:
            raise ParameterError(
                "status_time",
                'The file has no status date. Give "status_time" as a date, such as 2027-03-01.',
            )
        if named is None or request.status_time is not None:
            return
        written = named.isoformat()
    try:
        time = read_date(written)
    except ValueError as error:
        raise ParameterError(
            "status_time",
            f'"status_time" {error}. It may also be "file", for the file\'s own status date.',
        ) from None
    if request.calendar is None:
        detail = 'A status time needs a project with dates. For a table, give its "start".'
        raise ParameterError("start", detail)
    project["status_time"] = written

    fixed = [(i, each) for i, each in enumerate(request.activities) if each.fixed_start is not None]
    if not fixed:
        return
    timeline = Timeline(request)
    now = timeline.not_before(time)
    for index, each in fixed:
        if each.actual_start is None and timeline.not_before(each.fixed_start) < now:
            del project["activities"][index]["fixed_start"]
            sentence = (
                "A task has not begun, and its fixed start is before the status time, so the "
                "fixed start was left out."
            )
            imported.notices.add("date_overdue", sentence, (each.id, each.name))


def _notice_overloads(imported: Imported) -> None:
    """Warn of overloads: limits are often left at a default, and levelling to those adds years."""
    over = []
    for each in imported.project.get("resources", ()) if imported.peaks else ():
        has = max([each["capacity"], *(own["capacity"] for own in each.get("availability", ()))])
        if (needs := imported.peaks.get(each["id"], 0)) > has:
            name = quoted(each.get("name") or each["id"], 40)
            text = f"{name} needs {_rounded(needs)} and has {_rounded(has)}"
            over.append((needs / max(has, 1e-6), text))
    if over:
        worst = "; ".join(text for _, text in sorted(over, reverse=True)[:_MOST_NAMED])
        more = f"; and {len(over) - _MOST_NAMED:,} more" * (len(over) > _MOST_NAMED)
        count = "1 resource is" if len(over) == 1 else f"{len(over):,} resources are"
        imported.notices.add(
            "over_limits",
            f"On the file's dates {count} over the limit ({worst}{more}), so levelling will move "
            "work. If these limits are only your tool's defaults, give the real ones with "
            '"capacities", or name the resources to level with "level".',
        )


def _rounded(amount: float) -> str:
    return f"{amount:,.0f}" if amount >= 1000 else f"{amount:.4g}"


def _finder(
    resources: Sequence[Resource], parameter: str, *, by_skill: bool = False
) -> Callable[[str], list[int]]:
    """Return a function that finds resources by id, then by id or name in any case, or skill."""
    exactly = {each.id: [index] for index, each in enumerate(resources)}
    loosely, holders = defaultdict(list), defaultdict(list)
    for index, each in enumerate(resources):
        for label in {each.id.casefold(), (each.name or each.id).casefold()}:
            loosely[label].append(index)
        for skill in each.skills:
            holders[skill.casefold()].append(index)

    def find(name: str) -> list[int]:
        if found := exactly.get(name) or loosely.get(name.casefold()):
            return found
        if found := holders.get(name.casefold()):
            if by_skill:
                return found
            raise skill_refusal(name)
        hint = suggestion(name, exactly) or f" It has {listing(list(exactly), 10) or 'none'}."
        detail = f'"{parameter}": the project has no resource {quoted(name)}.{hint}'
        raise ParameterError(parameter, detail)

    return find
