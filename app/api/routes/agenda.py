"""The route that says who works when on what."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from app.api.access import Caller
from app.api.documents import ERRORS, Stored, finished, other_finished, read_solve
from app.api.routes.solves import SolveId
from app.api.service import TheService
from app.api.visits import current_visit
from app.formats.ics import MEDIA_TYPE, Edition, icalendar_file
from app.schemas.agenda import AgendaQuery, AgendaTable
from app.store.solves import Record
from app.views.agenda import agenda_of, earlier_agenda

router = APIRouter(tags=["Solves"], responses=ERRORS)


@router.get(
    "/solves/{id}/agenda",
    summary="Get the agendas of a solve's people and other resources",
    response_model=AgendaTable,
    responses={
        200: {
            "description": "Each run of a resource's work on an activity.",
            "content": {MEDIA_TYPE: {"schema": {"type": "string"}}},
        }
    },
)
async def get_agenda(
    service: TheService,
    caller: Caller,
    solve_id: SolveId,
    query: Annotated[AgendaQuery, Query()],
) -> Response:
    await current_visit().enter(service.table_slots)
    record, stored = await finished(service, caller, solve_id)
    edition, replaced = _edition(record), None
    if query.replaces is not None:
        older, replaced = await other_finished(service, caller, query.replaces, "replaces")
        edition.check_that_it_follows(_edition(older))
    size = sum(map(len, stored + (replaced or ())))
    content = await service.compute(size, _written, query, stored, edition, replaced)
    if query.format == "json":
        return Response(content, media_type="application/json")
    headers = {"Content-Disposition": f'attachment; filename="agenda-{solve_id}.ics"'}
    return Response(content, 200, headers, MEDIA_TYPE)


def _edition(record: Record) -> Edition:
    return Edition(record.root_id, record.revision, record.finished_at or record.created_at)


def _written(
    query: AgendaQuery, stored: Stored, edition: Edition, replaced: Stored | None
) -> bytes:
    agenda = agenda_of(*read_solve(stored), query.group)
    if query.format == "json":
        return agenda.table(query).model_dump_json().encode()
    earlier = replaced and earlier_agenda(*read_solve(replaced), query.group)
    return icalendar_file(query, agenda, edition, earlier)
