from prometheus_client.parser import text_string_to_metric_families

from tests.support.processes import eventually
from tests.support.projects import garage


def metrics(api):
    families = text_string_to_metric_families(api.get("/metrics").text)
    return {(s.name, *s.labels.values()): s.value for family in families for s in family.samples}


def test_an_api_process_reports_what_a_separate_worker_does(fleet):
    api = fleet.serve("--no-worker").ready().client
    replies = [api.post("/solve?wait=0", json=garage()) for _ in range(3)]
    api.post(replies[0].headers["Location"] + "/cancel")
    before = metrics(api)
    worker = fleet.worker().ready()
    solves = [api.get(reply.headers["Location"] + "?wait=60").json() for reply in replies]
    after = metrics(api)

    assert (before["leeway_queue_depth",], before["leeway_workers",]) == (2, 0)
    assert (after["leeway_queue_depth",], after["leeway_workers",]) == (0, 1)
    assert [after["leeway_solves_total", s] for s in ("succeeded", "cancelled", "failed")] == [
        2,
        1,
        0,
    ]
    assert (after["leeway_wait_seconds_count",], after["leeway_solve_seconds_count",]) == (3, 2)
    assert after["leeway_wait_seconds_sum",] > after["leeway_solve_seconds_sum",] > 0

    ids = {"solve_id": solves[1]["id"], "request_id": replies[1].headers["X-Request-ID"]}
    eventually(lambda: sum(ids.items() <= line.items() for line in worker.lines()) == 2)
