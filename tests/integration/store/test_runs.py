import base64
import json
import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from dueshop_store import (
    IdempotencyConflict,
    RunNotFound,
    ScheduleMissing,
    Settings,
    Status,
    Store,
    StoreFull,
    StoreUnavailable,
    TooManyRuns,
    keys,
)
from dueshop_store.durability import risks
from dueshop_store.queue import FINAL_TASK, line_for
from dueshop_store.upkeep import expire
from tests.integration.store.steps import AT_17, AT_18, answer, case, complete, contents
from tests.service import eventually, free_port

LASTING = {b"dueshop:serial", b"dueshop:metrics"}


def test_a_run_goes_from_queued_through_its_best_so_far_to_the_cheapest(store):
    run = store.accept(case(name="Week 12"))
    assert (run.status, run.name, run.cost) == (Status.QUEUED, "Week 12", None)
    with pytest.raises(ScheduleMissing, match="no schedule yet"):
        store.schedule(run)

    answer(store, run, AT_18)
    assert (store.get(run.id).status, store.schedule(run).cost) == (Status.RUNNING, 18)

    ended = complete(store, store.accept(case()))
    assert (ended.status, ended.cost, ended.method) == (Status.SUCCEEDED, 17, AT_17)
    assert [candidate.cost for candidate in store.schedule(ended).candidates] == [18, 18, 17, 17]
    assert store.schedule(ended, AT_18).cost == 18
    with pytest.raises(ScheduleMissing, match="does not use search"):
        store.schedule(ended, "search")


def test_a_run_is_sent_as_one_chord_of_json_messages_that_hold_only_ids(store):
    run = store.accept(case(name="Week 12", time_limit=5))
    lines = (line_for(AT_18), line_for("search"))
    messages = [json.loads(each) for line in lines for each in reversed(store.redis.lrange(line, 0, -1))]
    bodies = [json.loads(base64.b64decode(each["body"])) for each in messages]
    assert [body[:2] for body in bodies] == [[[run.id, method], {}] for method in run.methods]
    assert {body[2]["chord"]["task"] for body in bodies} == {FINAL_TASK}
    assert {each["content-type"] for each in messages} == {"application/json"}
    assert len({each["headers"]["group"] for each in messages}) == 1


def test_another_owners_run_is_not_found(store):
    run = store.accept(case(), owner="mes")
    assert store.get(run.id, "mes") == run
    for stranger in ("erp", ""):
        with pytest.raises(RunNotFound):
            store.get(run.id, stranger)
        assert store.page(stranger).runs == ()


def test_racing_requests_with_one_idempotency_key_make_one_run(store):
    submission = case()
    with ThreadPoolExecutor(8) as threads:
        ids = set(threads.map(lambda _: store.accept(submission, "mes", "order-7").id, range(16)))
    assert len(ids) == 1
    assert store.redis.llen(line_for(AT_18)) == 4
    assert store.accept(submission, "erp", "order-7").id not in ids
    with pytest.raises(IdempotencyConflict):
        store.accept(case(webhook={"url": "https://mes.example/hook"}), "mes", "order-7")


def test_racing_requests_cannot_pass_an_owners_limit_on_unfinished_runs(open_store):
    store, submission = open_store(max_queued_runs=3), case()
    with ThreadPoolExecutor(8) as threads:
        tries = [threads.submit(store.accept, submission, "mes") for _ in range(8)]
    assert sum(isinstance(each.exception(), TooManyRuns) for each in tries) == 5
    store.accept(submission, "erp")
    complete(store, store.page("mes").runs[0])
    store.accept(submission, "mes")


def test_pages_go_from_newest_to_oldest_and_are_not_shifted_by_new_runs(store):
    runs = [store.accept(case()) for _ in range(5)]
    complete(store, runs[1])
    first = store.page(limit=3)
    store.accept(case())
    second = store.page(limit=3, cursor=first.next)
    assert [run.id for run in first.runs + second.runs] == [run.id for run in reversed(runs)]
    assert second.next is None
    assert [run.id for run in store.page(status=Status.SUCCEEDED).runs] == [runs[1].id]
    assert len(store.page(status=Status.QUEUED).runs) == 5


def test_waiters_share_one_subscription_and_are_woken_by_the_end(store, monkeypatch):
    monkeypatch.setattr("dueshop_store.store._LOOK_AGAIN", 600)
    run = store.accept(case())
    assert not store.wait(run.id, 0.01).ended
    with ThreadPoolExecutor(5) as threads:
        waits = [threads.submit(store.wait, run.id, 600) for _ in range(5)]
        eventually(lambda: store.redis.pubsub_numsub(keys.ENDINGS)[0][1] == 1)
        complete(store, run)
    assert [wait.result().cost for wait in waits] == [17] * 5


@pytest.mark.parametrize("done", [0, 2, 5])
def test_deleting_a_run_at_any_stage_leaves_nothing_of_it(store, done):
    run = store.accept(case(time_limit=5, webhook={"url": "https://mes.example/hook"}), "mes", "order-7")
    if done == 5:
        complete(store, run)
    elif done:
        answer(store, run, *run.methods[:done])
    store.delete(run)
    assert set(contents(store)) == LASTING


def test_only_finished_runs_that_owe_no_webhook_expire(open_store):
    store = open_store(retention_seconds=0.05)
    unfinished = store.accept(case())
    owing = complete(store, store.accept(case(webhook={"url": "https://mes.example/hook"})))
    complete(store, store.accept(case()))

    def left():
        expire(store)
        return {run.id for run in store.page().runs}

    assert expire(open_store(retention_seconds=600)) == 0
    eventually(lambda: left() == {unfinished.id, owing.id})
    store.redis.zrem(keys.OUTBOX, owing.id)
    eventually(lambda: left() == {unfinished.id})


def test_the_last_tenth_of_memory_is_kept_for_runs_already_accepted(store):
    run = store.accept(case(), idempotency_key="order-7")
    store.redis.config_set("maxmemory", int(store.redis.info("memory")["used_memory"] * 1.08))
    for refused in (store.check_ready, lambda: store.accept(case())):
        with pytest.raises(StoreFull):
            refused()
    assert store.accept(case(), idempotency_key="order-7").id == run.id
    assert complete(store, run).cost == 17


def test_every_run_that_is_accepted_has_room_for_its_schedules(store):
    draw = random.Random(0)
    routes = ([{"machine": f"M{m}", "duration": draw.randint(1, 99)} for m in range(5)] for _ in range(100))
    large = case(
        jobs=[{"id": f"J{n}", "operations": route} for n, route in enumerate(routes)], maintenance=[]
    )
    complete(store, store.accept(large))
    limit = store.redis.info("memory")["used_memory"] * 10 // 9 + 200_000
    store.redis.config_set("maxmemory", limit)
    runs = []
    with pytest.raises(StoreFull):
        while True:
            runs.append(store.accept(large))
    assert {complete(store, run).status for run in runs} == {Status.SUCCEEDED}
    assert store.redis.info("memory")["used_memory"] < limit
    assert not store.redis.exists("dueshop:reserved")


def test_a_store_that_is_away_is_a_typed_error():
    store = Store(Settings(redis_url=f"redis://127.0.0.1:{free_port()}"))
    for call in (store.check_ready, store.page, lambda: store.get("x"), lambda: store.accept(case())):
        with pytest.raises(StoreUnavailable):
            call()


def test_a_webhook_secret_is_made_once_unless_one_is_set(open_store):
    made = open_store().webhook_secrets()
    assert open_store().webhook_secrets() == made
    assert Settings.from_environment({"DUESHOP_WEBHOOK_SECRET": made[0]}).webhook_secret == made
    assert open_store(webhook_secret=("whsec_given",)).webhook_secrets() == ("whsec_given",)


def test_a_redis_without_a_journal_is_a_risk(store):
    assert risks(store) == [
        "Redis has appendonly no, so a crash loses every run since the last snapshot. Set it to yes."
    ]
