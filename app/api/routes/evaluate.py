"""The route that scores a caller's own schedule. It answers at once, and stores nothing."""

from fastapi import APIRouter, Response

from app.api.access import KNOWN_CALLER
from app.api.bodies import JsonBody, declared
from app.api.examples import GARAGE_SCHEDULED
from app.api.problem_details import replies
from app.api.service import TheService
from app.limits import Limits
from app.scheduling.evaluating import evaluate_request
from app.schemas.evaluation import Evaluation
from app.schemas.request import EvaluateRequest
from app.validation.json_text import decode, parse_json
from app.validation.reading import read_evaluation

router = APIRouter(
    tags=["Plans"], responses=replies(400, 401, 403, 413, 422), dependencies=[KNOWN_CALLER]
)


@router.post(
    "/evaluate",
    summary="Score your own schedule",
    response_model=Evaluation,
    response_description="The schedule's score by milestone, and every rule that it breaks.",
    responses=replies(408, 415),
    openapi_extra=declared(EvaluateRequest, GARAGE_SCHEDULED),
)
async def evaluate(service: TheService, body: JsonBody) -> Response:
    text = await service.compute(len(body), _evaluate, body, service.settings)
    return Response(text, media_type="application/json")


def _evaluate(body: bytes, limits: Limits) -> str:
    request = read_evaluation(parse_json(decode(body), limits), limits)
    return evaluate_request(request).model_dump_json()
