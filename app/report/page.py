"""Rendering the report. The template escapes every value, and the page runs no script."""

import hashlib
from base64 import b64encode
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from app.report import charts
from app.results.risk import DEFAULT_SPREAD
from app.results.times import plan_and_starts
from app.schemas.replies import Echo
from app.schemas.request import SolveRequest
from app.schemas.result import Result

_STYLE = files(__package__).joinpath("templates/style.css").read_text("utf-8")
_STYLE_HASH = b64encode(hashlib.sha256(_STYLE.encode()).digest()).decode()

CONTENT_SECURITY_POLICY = (
    f"default-src 'none'; style-src 'sha256-{_STYLE_HASH}'; base-uri 'none'; form-action 'none'"
)

_TEMPLATES = Environment(
    loader=PackageLoader(__package__),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def render(request: SolveRequest, result: Result) -> str:
    plan, starts = plan_and_starts(request, result)
    timeline, makespan = plan.timeline, int(plan.problem.network.finishes(starts).max())
    axis, calendar = charts.Axis(plan, makespan), timeline.calendar
    unit = f"working {calendar.unit}" if calendar else "period"
    spread = request.options.spread
    return _TEMPLATES.get_template("report.html").render(
        policy=CONTENT_SECURITY_POLICY,
        style=Markup(_STYLE),
        title=request.name or "Schedule",
        result=result,
        activity={each.id: each for each in result.activities},
        resource={each.id: each for each in result.resources},
        finished={each.id for each in request.activities if each.actual_finish is not None},
        status_time=plan.timeline.status_time,
        spread=DEFAULT_SPREAD if spread is None else spread,
        x=axis,
        stages=charts.gantt(plan, result, starts),
        labelled=len(result.activities) <= charts.MOST_LABELLED,
        resource_charts=charts.resource_charts(plan, result, starts, axis),
        label=_label,
        number=_number,
        span=lambda periods: f"{abs(periods):,} {unit}{'s' * (abs(periods) != 1)}",
        begins=lambda time: _readable(timeline.shown(time)),
        ends=lambda period, written=None: _readable(
            written or (calendar.finishes_at([period])[0] if calendar else str(period))
        ),
        end=_readable(timeline.shown(makespan, as_finish=True)),
        dated=calendar is not None,
        unit=unit,
    )


def _label(item: Echo) -> str:
    text = item.name or item.id
    return text if len(text) <= 90 else f"{text[:89]}…"


def _number(value: float, sign: str = "") -> str:
    return f"{value:{sign},.2f}".removesuffix(".00").replace("-", "−")


def _readable(time: str) -> str:
    return time.replace("T", " ").removesuffix(":00") if "T" in time else time
