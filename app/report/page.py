"""Rendering the report. The template escapes every value, and the page runs no script."""

import hashlib
from base64 import b64encode
from collections.abc import Sequence
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from app.formats.imported import KEPT_WARNINGS
from app.report import (
    choices,
    delays,
    forecast,
    moves,
    orders,
    quality,
    quotes,
    scenarios,
    shifts,
    summary,
    threats,
    wording,
)
from app.report.agendas import Agendas
from app.report.axis import Axis
from app.report.curve import curve
from app.report.gantt import Gantt
from app.report.health import failed_checks
from app.report.heat_map import HeatMap
from app.report.solved import Solved
from app.schemas.request import SolveRequest
from app.schemas.result import Result

_TEMPLATES = Environment(
    loader=ChoiceLoader([PackageLoader(__package__), PackageLoader("app.comparison")]),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.globals.update(
    count=wording.count, label=wording.label, number=wording.number, percent=wording.percent
)
_TEMPLATES.tests["name"] = lambda piece: isinstance(piece, wording.Name)


def render(
    request: SolveRequest,
    result: Result,
    import_warnings: Sequence[str] = (),
    group: str | None = None,
) -> str:
    solved = Solved(request, result, group)
    request, import_warnings = solved.request, () if solved.view else import_warnings
    plan, result, times = solved.plan, solved.result, solved.times
    dues = [each.due for each in solved.deadlines]
    dues += [each.likely for each in solved.checkpoints if each.likely]
    axis = Axis(plan.timeline, int(times.start.min()), int(times.finish.max()), dues)
    now = plan.timeline.status_time
    layout = {
        "has_clock": solved.words.has_clock,
        "has_choices": solved.has_choices,
        "has_float": solved.has_float,
        "has_links": bool(request.precedences),
        "ticks": axis.ticks,
        "now": axis.starts([now])[0] if now else None,
    }
    return styled_page(
        "report.html",
        layout,
        solved=solved,
        result=result,
        words=solved.words,
        summary=summary,
        delays=delays,
        shifts=shifts,
        quality=quality,
        quotes=quotes,
        scenarios=scenarios,
        threats=threats,
        choices=choices,
        moves=moves,
        budgets=choices.budgets(solved),
        activity={each.id: each for each in result.activities},
        resource=solved.resources,
        status_time=now,
        forecast=forecast,
        curve=curve(solved),
        axis=axis,
        gantt=Gantt(solved, axis),
        heat_map=HeatMap(solved),
        agendas=Agendas(solved),
        failed_checks=failed_checks(solved),
        orders=orders,
        portfolio=orders.orders(solved),
        import_warnings=list(dict.fromkeys([*import_warnings, *_kept_warnings(request)])),
    )


def styled_page(template: str, layout: dict[str, Any], more_style: str = "", **values: Any) -> str:
    """Render a page with the report's style sheet, for which `layout` has the values."""
    sheets = filter(None, ["style.css", more_style])
    style = "".join(_TEMPLATES.get_template(each).render(layout) for each in sheets)
    page = _TEMPLATES.get_template(template)
    return page.render(policy=_policy(style), style=Markup(style), **values)


def content_security_policy(page: str) -> str:
    """Return a Content-Security-Policy that allows the page's own style sheet, and nothing else."""
    return _policy(page[page.index("<style>") + len("<style>") : page.index("</style>")])


def _policy(style: str) -> str:
    digest = b64encode(hashlib.sha256(style.encode()).digest()).decode()
    return f"default-src 'none'; style-src 'sha256-{digest}'; base-uri 'none'; form-action 'none'"


def _kept_warnings(request: SolveRequest) -> list[str]:
    """Return the warnings from `/convert` that the caller passed on in the project's metadata."""
    kept = (request.metadata or {}).get(KEPT_WARNINGS)
    return [each for each in kept if isinstance(each, str)] if isinstance(kept, list) else []
