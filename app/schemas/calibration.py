"""Finished projects, and the model of uncertainty that is fitted to them."""

from pydantic import Field

from app.schemas.experience import Experience
from app.schemas.fields import Strict
from app.schemas.replies import Reply
from app.schemas.request import SolveRequest

MOST_PROJECTS = 200


class CalibrationRequest(Strict):
    """Projects that are over."""

    projects: list[SolveRequest] = Field(min_length=1, max_length=MOST_PROJECTS)
    """Each with the durations as they were planned, and the actual dates of all its activities."""


class Coverage(Reply):
    """How often one percentile of the end came true."""

    percentile: int
    """50, 80 or 95."""
    met: float
    """The share of the projects that ended by then."""
    low: float
    """With `high`: where the true share lies with a confidence of 90%, by Wilson's interval."""
    high: float
    """The upper end of that interval."""


class Stage(Reply):
    """The forecasts that would have been made at one point of each project."""

    elapsed: float
    """The share of the planned time that had gone: 0, 0.25, 0.5 or 0.75."""
    projects: int
    """How many projects were still running then."""
    coverage: list[Coverage]
    """For p50, p80 and p95."""
    loss: float
    """The mean pinball loss of the three, as a share of the planned length. Lower is better."""


class Backtest(Reply):
    """Each project's end, forecast by a model that was fitted without that project."""

    projects: int
    """How many projects there are."""
    own_share: float
    """How far the fit rests on them, from 0 to 1. The rest is Leeway's default."""
    stages: list[Stage]
    """Those at which any project was still running."""


class Calibration(Reply):
    """The model, and how well it holds."""

    experience: Experience
    """Pass it on as the option `experience`."""
    backtest: Backtest
    """How its percentiles would have held."""
    warnings: list[str]
    """What makes the fit doubtful."""
