"""The settings, with a wrong one as a message rather than a traceback."""

import click
from pydantic import ValidationError

from app.faults import broken_rule
from app.settings import Settings


def load_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        lines = (
            f"LEEWAY_{str(each['loc'][0]).upper()}: {broken_rule(each)}." for each in error.errors()
        )
        raise click.ClickException("\n".join(lines)) from None
