"""Request bodies, as bytes: the routes parse them off the event loop, in any Unicode encoding."""

from typing import Annotated, Any

from fastapi import Depends, HTTPException, Request
from pydantic import BaseModel
from starlette.requests import ClientDisconnect

from app.api.service import TheService
from app.faults import TooLargeError, UnreadableError, quoted


async def _body(request: Request, service: TheService) -> bytes:
    limits = service.settings
    size, chunks = int(request.headers.get("content-length", 0)), bytearray()
    try:
        if size <= limits.max_body_bytes:
            async for chunk in request.stream():
                chunks += chunk
                if (size := len(chunks)) > limits.max_body_bytes:
                    break
    except ClientDisconnect:
        raise UnreadableError("The connection closed before the body had arrived.") from None
    if size > limits.max_body_bytes:
        raise TooLargeError(f"The body has more bytes than {limits.name('max_body_bytes')}.")
    return bytes(chunks)


async def _json_body(request: Request, service: TheService) -> bytes:
    """A web page can't send this content type to another site unasked."""
    media_type = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    if media_type != "application/json" and not (
        media_type.startswith("application/") and media_type.endswith("+json")
    ):
        raise HTTPException(415, f"Send Content-Type: application/json, not {quoted(media_type)}.")
    return await _body(request, service)


RawBody = Annotated[bytes, Depends(_body)]
JsonBody = Annotated[bytes, Depends(_json_body)]


def declared(model: type[BaseModel], example: dict[str, Any]) -> dict[str, Any]:
    """A JSON body, declared for the OpenAPI document."""
    content = {"schema": {"$ref": f"#/components/schemas/{model.__name__}"}, "example": example}
    return {"requestBody": {"required": True, "content": {"application/json": content}}}
