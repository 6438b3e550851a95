"""The settings, read from environment variables that begin with `LEEWAY_`."""

import re
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import (
    Field,
    NonNegativeFloat,
    PositiveFloat,
    PositiveInt,
    SecretStr,
    ValidationInfo,
    field_validator,
)
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from app.limits import Limits

_HOST = r"(?:[a-z0-9_.-]+|\[[0-9a-f:.]+\])"
_LEAST_SECRET_BYTES = 24
_MOST_SECRETS = 10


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
    cors_origins: Annotated[tuple[str, ...], NoDecode] = ()
    root_path: str = ""
    callback_hosts: Annotated[tuple[str, ...], NoDecode] = ()
    callback_secret: SecretStr | None = Field(None, validate_default=True)
    callback_retry_hours: float = Field(24, ge=0, le=24 * 30)
    solves_per_worker: PositiveInt = 8
    solves_per_caller: PositiveInt = 2
    worker_timeout: float = Field(10, ge=1)
    drain_seconds: NonNegativeFloat = 5
    retention_days: PositiveFloat | None = Field(None, le=36_500)
    health_file: Path | None = None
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

    @field_validator("allowed_hosts", "cors_origins", "callback_hosts", mode="before")
    @classmethod
    def _split_hosts(cls, value: Any) -> Any:
        return _entries(value.lower()) if isinstance(value, str) else value

    @field_validator("cors_origins")
    @classmethod
    def _check_origins(cls, origins: tuple[str, ...], info: ValidationInfo) -> tuple[str, ...]:
        if "*" in origins and not info.data.get("api_keys"):
            raise ValueError("* would let any web page use Leeway, so it needs LEEWAY_API_KEYS")
        for origin in origins:
            if not re.fullmatch(rf"\*|[a-z][a-z0-9+.-]*://{_HOST}(:[0-9]+)?/?", origin):
                raise ValueError(f"{origin} is not an origin such as https://plans.example.com")
        return tuple(map(_as_browsers_send, origins))

    @field_validator("root_path")
    @classmethod
    def _check_root_path(cls, path: str) -> str:
        if not re.fullmatch(r"(/[A-Za-z0-9_.~-]+)*/?", path):
            raise ValueError("it must be a plain path such as /leeway")
        return path.removesuffix("/")

    @field_validator("callback_hosts")
    @classmethod
    def _check_callback_hosts(cls, hosts: tuple[str, ...]) -> tuple[str, ...]:
        for number, host in enumerate(hosts, start=1):
            if not re.fullmatch(rf"{_HOST}:[1-9][0-9]{{0,4}}", host):
                raise ValueError(f"entry {number} is not host:port, as in hooks.example.com:443")
        return hosts

    @field_validator("callback_secret")
    @classmethod
    def _check_secrets(cls, listed: SecretStr | None, info: ValidationInfo) -> SecretStr | None:
        if listed is None and not info.data.get("callback_hosts"):
            return None
        secrets = _secrets_in(listed) or [""]
        if len(secrets) > _MOST_SECRETS:
            raise ValueError(f"it lists {len(secrets)} secrets, and {_MOST_SECRETS} is the most")
        for number, secret in enumerate(secrets, start=1):
            match = re.fullmatch(r"whsec_([A-Za-z0-9+/]+)=*", secret)
            if not match or len(match[1]) % 4 == 1 or len(match[1]) * 3 // 4 < _LEAST_SECRET_BYTES:
                which = f", and entry {number} is not one" * (len(secrets) > 1)
                raise ValueError(
                    f"callbacks need a secret in Base64, of {_LEAST_SECRET_BYTES} bytes or more"
                    f"{which}. Make one with: echo whsec_$(openssl rand -base64 32)"
                )
        return listed

    @property
    def callback_secrets(self) -> list[str]:
        return _secrets_in(self.callback_secret)


def _entries(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _secrets_in(listed: SecretStr | None) -> list[str]:
    return _entries(listed.get_secret_value()) if listed else []


def _as_browsers_send(origin: str) -> str:
    origin = origin.removesuffix("/")
    return origin.removesuffix(":443" if origin.startswith("https:") else ":80")
