"""The model of uncertainty that is fitted to finished projects."""

from pydantic import Field

from app.schemas.fields import Strict


class Experience(Strict):
    """How projects turn out against their plans. `/calibrate` fits it to your own. A field that is
    left out keeps the value that was fitted to public projects."""

    overrun: float = Field(0.015, ge=-0.9, le=4)
    """By what share the durations of a typical project exceed the planned ones."""
    project_spread: float = Field(0.107, ge=0, le=1)
    """How much the overrun differs between projects, as the standard deviation of the logarithm of
    actual over planned duration."""
    activity_spread: float = Field(0.215, ge=0, le=1)
    """How much the overrun differs between the activities of one project, as the standard deviation
    of the logarithm of actual over planned duration."""
    wait: float = Field(-0.003, ge=-0.5, le=2)
    """The share that late starts add to a typical project's length. A value below 0 means that work
    makes up for lost time."""
    wait_tail: float = Field(0.172, ge=0, le=1)
    """How much late starts add in the worst projects. One project in 20 gets 2.3 times this value
    on top of `wait`, on a logarithmic scale."""
