"""Finished projects, and the model of uncertainty that is fitted to them."""

from pydantic import Field

from app.schemas.experience import Experience
from app.schemas.fields import Strict
from app.schemas.replies import Reply
from app.schemas.request import SolveRequest

MOST_PROJECTS = 200


class CalibrationRequest(Strict):
    """Finished projects to fit the model of uncertainty to."""

    projects: list[SolveRequest] = Field(min_length=1, max_length=MOST_PROJECTS)
    """The projects, each with its planned durations and the actual dates of all its activities."""


class Coverage(Reply):
    """How often one percentile of the end came true."""

    percentile: int
    """The percentile of the forecast end: 50, 80 or 95."""
    met: float
    """The share of the projects that ended by the time forecast for this percentile."""
    low: float
    """The lower end of the 90% confidence interval (Wilson's) for `met`."""
    high: float
    """The upper end of the 90% confidence interval (Wilson's) for `met`."""


class Stage(Reply):
    """The forecasts that would have been made at one point of each project."""

    elapsed: float
    """The share of the planned time that had gone: 0, 0.25, 0.5 or 0.75."""
    projects: int
    """How many projects were still running then."""
    coverage: list[Coverage]
    """How often each of the forecasts p50, p80 and p95 was met."""
    loss: float
    """The forecast error: the mean pinball loss of p50, p80 and p95, as a share of the planned
    length. Lower is better."""


class Backtest(Reply):
    """Each project's end, forecast by a model that was fitted without that project."""

    projects: int
    """How many projects there are."""
    own_share: float
    """How far the fit rests on your projects, from 0 to 1. The rest comes from Leeway's
    defaults."""
    stages: list[Stage]
    """The forecasts' accuracy at each stage at which any project was still running."""


class Calibration(Reply):
    """The fitted model of uncertainty, and how well it forecasts the given projects."""

    experience: Experience
    """The fitted parameters. Pass them to a solve as the option `experience`."""
    backtest: Backtest
    """How often the model's forecasts would have been met in the given projects."""
    warnings: list[str]
    """What makes the fit doubtful."""
