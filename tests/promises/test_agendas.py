"""Results that the releases stored have agendas."""

import json
from collections import Counter

from app.results.agenda import Agenda
from app.schemas.agenda import AgendaQuery
from app.schemas.result import Result
from app.validation.reading import read_stored
from tests.promises.releases import every_release, read, request_of


@every_release
def test_a_stored_result_has_agendas_that_agree_with_its_activities(release):
    compared = 0
    for name, entry in read(release / "sqlite.json").items():
        if not (result := entry["solve"]["result"]):
            continue
        request = read_stored(
            json.dumps(entry.get("project") or request_of(release, "stored", name))
        )
        agenda = Agenda(request, Result.model_validate_json(json.dumps(result)))
        items = agenda.table(AgendaQuery(split=True)).items
        for asked, got in zip(request.activities, result["activities"], strict=True):
            if not (own := [each for each in items if each.activity == asked.id]):
                continue
            compared += 1
            assert min(each.start_at or each.start for each in own) == got.get(
                "start_at", got["start"]
            )
            assert max(each.finish for each in own) == got["finish"]
            worked = Counter()
            for each in own:
                worked[each.resource] += each.duration
            way = next((each for each in asked.modes if each.id == got.get("mode")), asked)
            assert asked.actual_start is not None or set(worked.values()) == {way.duration}
        budgets = {each.id for each in request.resources if not each.renewable}
        in_use = {each["id"] for each in result["resources"] if each["peak"]}
        assert {each.resource for each in items} == in_use - budgets
    assert compared > 10
