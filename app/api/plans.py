"""The routes that answer at once and store nothing."""

from fastapi import APIRouter, Response

from app.api.access import KNOWN_CALLER
from app.api.bodies import JsonBody, declared
from app.api.examples import GARAGE_SCHEDULED
from app.api.problems import replies
from app.api.service import TheService
from app.plan.evaluating import Evaluation, evaluate_request
from app.plan.limits import Limits
from app.plan.reading import read_evaluation
from app.plan.request import EvaluateRequest
from app.plan.text import decode, parse_json

router = APIRouter(
    tags=["Plans"], responses=replies(400, 401, 403, 413, 422), dependencies=[KNOWN_CALLER]
)


@router.post(
    "/evaluate",
    summary="Score your own schedule",
    response_model=Evaluation,
    response_description="Its breakdown, and every rule that it breaks.",
    responses=replies(415),
    openapi_extra=declared(EvaluateRequest, GARAGE_SCHEDULED),
)
async def evaluate(service: TheService, body: JsonBody) -> Response:
    text = await service.compute(len(body), _evaluate, body, service.settings)
    return Response(text, media_type="application/json")


def _evaluate(body: bytes, limits: Limits) -> str:
    request = read_evaluation(parse_json(decode(body), limits), limits)
    return evaluate_request(request).model_dump_json()
