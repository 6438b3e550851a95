import os

import pytest

from app.store import heartbeats, migrating
from app.store.database import Database


@pytest.mark.parametrize(("namespace", "left"), [("pid:[1]", set()), ("pid:[2]", {"earlier"})])
def test_a_process_id_counts_only_in_its_own_namespace(tmp_path, monkeypatch, namespace, left):
    database = Database(f"sqlite:///{tmp_path}/leeway.db")
    migrating.upgrade(database)
    monkeypatch.setattr(os, "readlink", lambda _: "pid:[1]")
    heartbeats.beat(database, "earlier", 60)
    monkeypatch.setattr(os, "readlink", lambda _: namespace)
    heartbeats.forget_the_dead(database)

    assert heartbeats.alive(database) == left
