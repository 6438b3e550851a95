"""The route that fits the model of uncertainty. It answers at once, and stores nothing."""

from fastapi import APIRouter, Response

from app.api.access import KNOWN_CALLER
from app.api.bodies import JsonBody, declared
from app.api.examples import FINISHED
from app.api.problem_details import replies
from app.api.service import TheService
from app.calibration import calibrating
from app.jobs.children import LARGE
from app.limits import Limits
from app.schemas.calibration import Calibration, CalibrationRequest
from app.validation.json_text import decode, parse_json

router = APIRouter(
    tags=["Plans"], responses=replies(400, 401, 403, 413, 422), dependencies=[KNOWN_CALLER]
)


@router.post(
    "/calibrate",
    summary="Fit the forecasts to your finished projects",
    response_model=Calibration,
    response_description="The model's parameters, and how its percentiles would have held.",
    responses=replies(408, 415),
    openapi_extra=declared(CalibrationRequest, FINISHED),
)
async def calibrate(service: TheService, body: JsonBody) -> Response:
    # Even small projects are simulated thousands of times, so this always counts as large work.
    text = await service.compute(len(body) + LARGE, _calibrate, body, service.settings)
    return Response(text, media_type="application/json")


def _calibrate(body: bytes, limits: Limits) -> str:
    projects = calibrating.listed_projects(parse_json(decode(body), limits))
    return calibrating.calibrate(projects, limits).model_dump_json()
