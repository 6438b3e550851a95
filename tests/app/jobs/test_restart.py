from tests.support.processes import LEEWAY
from tests.support.projects import garage


def test_solves_outlive_their_processes(fleet):
    first = fleet.serve("--no-worker").ready()
    queued = first.client.post("/solve?wait=0", json=garage()).headers["Location"]
    assert (first.client.get("/health").status_code, first.client.get("/ready").status_code) == (
        200,
        503,
    )
    first.kill()

    second = fleet.serve(program=LEEWAY).ready()
    solve = second.client.get(f"{queued}?wait=60").json()
    assert (solve["status"], second.client.get("/ready").status_code) == ("succeeded", 200)
    assert second.stop() == 0

    assert first.start().ready().client.get(queued).json() == solve
