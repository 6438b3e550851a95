"""The route that makes a new solve from an ended one."""

from fastapi import APIRouter, HTTPException, Request, Response

from app import logs
from app.api.access import Caller
from app.api.bodies import declared, received_json
from app.api.examples import GARAGE_A_WEEK_ON
from app.api.problem_details import replies
from app.api.routes.solves import IdempotencyKey, SolveId, Wait, answer_accepted, store
from app.api.service import Service, TheService
from app.api.solve_replies import Solve
from app.api.submissions import Parent, Sender, fingerprint_of_revision, read_revision
from app.schemas.revision import Revision
from app.store.solves import UNFINISHED, NoSuchSolveError, Record

router = APIRouter(tags=["Solves"])

_CONFLICT = "The solve has not ended, or the Idempotency-Key was used before with another body."


@router.post(
    "/solves/{id}/revisions",
    summary="Revise a solve",
    response_model=Solve,
    response_description="The new solve has ended.",
    responses={
        202: {
            "model": Solve,
            "description": "The new solve has not ended yet. Poll the URL in `Location`.",
        },
        **replies(400, 401, 403, 404, 408, 413, 415, 422, 429, 503),
        409: replies(409)[409] | {"description": _CONFLICT},
    },
    openapi_extra=declared(Revision, GARAGE_A_WEEK_ON),
)
async def revise_solve(
    service: TheService,
    caller: Caller,
    solve_id: SolveId,
    request: Request,
    wait: Wait = 10,
    key: IdempotencyKey = None,
) -> Response:
    """Solves the project again with these changes, and with the old schedule as its baseline."""
    sender = Sender(caller, logs.current("request_id"), key)
    record = await _accept(service, sender, solve_id, request)
    return await answer_accepted(service, caller, record, wait)


async def _accept(service: Service, sender: Sender, parent_id: str, request: Request) -> Record:
    if sender.idempotency_key is None:
        await service.glance(sender.caller, parent_id)  # spares reading a body in vain
    async with received_json(request, service) as body:
        try:
            record, document = await service.for_work(sender.caller, parent_id)
        except NoSuchSolveError:
            if retried := await _find_retried(service, sender, parent_id, body):
                return retried
            raise
        if record.status in UNFINISHED:
            raise HTTPException(409, f"The solve is {record.status}. Wait for it, or cancel it.")
        size = len(body) + record.request_size + record.reply_size
        parent = Parent(parent_id, document, record.result)
        read = await service.accept(size, read_revision, body, parent, sender, service.settings)
        return await store(service, read.as_revision_of(record))


async def _find_retried(
    service: Service, sender: Sender, parent_id: str, body: bytes
) -> Record | None:
    """Find the revision that this idempotency key made, even if its parent is deleted."""
    if (key := sender.idempotency_key) is None:
        return None
    fingerprint = await service.accept(
        len(body), fingerprint_of_revision, body, parent_id, service.settings
    )
    return await service.read(service.dispatcher.find_retried, sender.caller, key, fingerprint)
