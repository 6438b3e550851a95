"""Request bodies, as bytes: child processes parse them, in any Unicode encoding."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Annotated, Any

from fastapi import Depends, HTTPException, Request
from pydantic import BaseModel

from app.api.service import Service, TheService
from app.api.visits import STALL_SECONDS, current_visit
from app.faults import TooLargeError, UnreadableError, quoted
from app.jobs.children import is_large


async def _body(request: Request, service: TheService) -> bytes:
    """Read the request's body. A large one stays unread until its caller has a free slot."""
    limits, chunks, has_more = service.settings, list[bytes](), True
    announced, size = int(request.headers.get("content-length", 0)), 0
    while (expected := max(announced, size)) <= limits.max_body_bytes:
        if not has_more:
            return b"".join(chunks)
        if is_large(expected):
            await current_visit().enter(service.work_slots)
        chunk, has_more = await _next_chunk(request)
        chunks.append(chunk)
        size += len(chunk)
    raise TooLargeError(f"The body has more bytes than {limits.name('max_body_bytes')}.")


async def _next_chunk(request: Request) -> tuple[bytes, bool]:
    try:
        async with asyncio.timeout(STALL_SECONDS):
            message = await request.receive()
    except TimeoutError:
        raise HTTPException(
            408, f"The body stopped arriving for {STALL_SECONDS} s. Send the request again."
        ) from None
    if message["type"] == "http.disconnect":
        raise UnreadableError("The connection closed before the body had arrived.")
    return message.get("body", b""), message.get("more_body", False)


async def _json_body(request: Request, service: TheService) -> bytes:
    """Read a JSON body. A web page can't send that content type to another site unasked."""
    media_type = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    if media_type != "application/json" and not (
        media_type.startswith("application/") and media_type.endswith("+json")
    ):
        raise HTTPException(415, f"Send Content-Type: application/json, not {quoted(media_type)}.")
    return await _body(request, service)


RawBody = Annotated[bytes, Depends(_body)]
JsonBody = Annotated[bytes, Depends(_json_body)]


@asynccontextmanager
async def received_json(request: Request, service: Service) -> AsyncIterator[bytes]:
    """Read a JSON body for a route that goes on to wait, and must hold no slot meanwhile."""
    try:
        yield await _json_body(request, service)
    finally:
        current_visit().leave()


def reference(model: type[BaseModel]) -> dict[str, Any]:
    """The schema that points to a model in the OpenAPI document."""
    return {"$ref": f"#/components/schemas/{model.__name__}"}


def declared(model: type[BaseModel], *examples: dict[str, Any]) -> dict[str, Any]:
    """A JSON body, declared for the OpenAPI document."""
    content = {
        "schema": reference(model),
        "examples": {each.get("name", "Example"): {"value": each} for each in examples},
    }
    return {"requestBody": {"required": True, "content": {"application/json": content}}}
