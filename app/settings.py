"""The settings, read from environment variables that begin with `LEEWAY_`."""

import re
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Field, NonNegativeFloat, PositiveFloat, PositiveInt, SecretStr, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from app.limits import Limits


class ApiKey(NamedTuple):
    name: str
    secret: SecretStr


class Settings(BaseSettings, Limits):
    model_config = SettingsConfigDict(
        env_prefix="LEEWAY_", env_ignore_empty=True, hide_input_in_errors=True, frozen=True
    )

    database_url: SecretStr = SecretStr("sqlite:///leeway.db")
    api_keys: Annotated[tuple[ApiKey, ...], NoDecode] = ()
    allowed_hosts: Annotated[tuple[str, ...], NoDecode] = ()
    solves_per_worker: PositiveInt = 8
    solves_per_caller: PositiveInt = 2
    worker_timeout: float = Field(10, ge=1)
    drain_seconds: NonNegativeFloat = 5
    retention_days: PositiveFloat | None = Field(None, le=36_500)
    log_format: Literal["json", "text"] | None = None
    log_level: Literal["debug", "info", "warning", "error"] = "info"

    @field_validator("api_keys", mode="before")
    @classmethod
    def _split_keys(cls, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        owners: dict[str, str] = {}
        for number, entry in enumerate(value.split(","), start=1):
            match = re.fullmatch(r"([\w.@-]{1,100}):([!-~]+)", entry.strip())
            if match is None:
                raise ValueError(f"entry {number} is not of the form name:key")
            if owners.setdefault(match[2], match[1]) != match[1]:
                raise ValueError(f"entry {number} repeats another name's key")
        return [ApiKey(name, SecretStr(secret)) for secret, name in owners.items()]

    @field_validator("allowed_hosts", mode="before")
    @classmethod
    def _split_hosts(cls, value: Any) -> Any:
        return value.lower().replace(",", " ").split() if isinstance(value, str) else value
