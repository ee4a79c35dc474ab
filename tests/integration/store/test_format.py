"""format-1.rdb is a snapshot that version 0.1.0 wrote. Never replace it: add one for each new format."""

import shutil
from contextlib import closing
from fractions import Fraction
from pathlib import Path

import pytest

from dueshop.checker import violations
from dueshop_store import NewerFormat, Settings, Status, Store, keys
from dueshop_store.claims import claim
from dueshop_store.finishing import finish
from dueshop_store.upkeep import expire, reap
from tests.integration.store.steps import AT_17, AT_18, answer, case, complete
from tests.service import Lab


@pytest.fixture
def old_store(tmp_path):
    shutil.copy(Path(__file__).with_name("format-1.rdb"), tmp_path / "dump.rdb")
    with Lab(tmp_path) as lab:
        server = lab.redis("--appendonly", "no", "--dir", tmp_path)
        with closing(Store(Settings(redis_url=server.url))) as store:
            yield store


def test_runs_stored_in_format_1_are_read_and_carried_on(old_store):
    runs = {run.name: run for run in old_store.page("mes").runs}
    paper, dated, failed = runs["paper"], runs["dated"], runs["failed"]
    assert [candidate.cost for candidate in old_store.schedule(paper).candidates] == [18, 18, 17, 17]
    assert (paper.method, paper.notes, paper.webhook_url) == (AT_17, ("a note",), "https://mes.example/hook")
    assert old_store.accept(case(name="paper", webhook={"url": paper.webhook_url}), "mes", "order-7") == paper

    assert dated.cost == old_store.schedule(dated).cost == Fraction(37, 2)
    assert violations(old_store.schedule(dated)) == []
    assert old_store.problem(dated)["timezone"] == "Europe/Berlin"
    assert [warning.pointer for warning in old_store.warnings(dated)] == ["/machines/1"]
    assert (failed.status, failed.error) == (Status.FAILED, "No method found a schedule: J1 fits no gap.")

    half_done = runs["half done"]
    answer(old_store, half_done, *half_done.methods[1:])
    finish(old_store.redis, half_done.id)
    assert old_store.get(half_done.id).status == Status.SUCCEEDED


def test_a_stored_run_is_read_even_if_validation_would_now_refuse_its_problem(store, monkeypatch):
    run = complete(store, store.accept(case()))
    monkeypatch.setattr("dueshop.limits.JOBS", 1)
    with pytest.raises(ValueError, match="jobs"):
        case()
    assert store.schedule(run).cost == 17


def test_runs_of_a_newer_format_are_refused_and_left_alone(open_store):
    store = open_store(lease_seconds=0, retention_seconds=0)
    finished, unfinished = complete(store, store.accept(case())), store.accept(case(time_limit=5))
    held = claim(store, unfinished.id, AT_18, "worker")
    names = [name(run.id) for run in (finished, unfinished) for name in (keys.run, keys.documents)]
    for name in names:
        store.redis.hset(name, "format", 2)
    before = [store.redis.hgetall(name) for name in names]

    for run in (finished, unfinished):
        for call in (lambda run: store.get(run.id), store.schedule, store.stop):
            with pytest.raises(NewerFormat, match="Upgrade Dueshop"):
                call(run)
        store.delete(run)
        finish(store.redis, run.id)
    assert (held.renew(), claim(store, unfinished.id, AT_17, "worker")) == (False, None)
    assert (reap(store), expire(store), store.page().runs) == (0, 1, ())
    assert [store.redis.hgetall(name) for name in names] == before
    assert store.redis.zcard(keys.DEADLINES) == store.redis.zcard(keys.FINISHED) == 1
