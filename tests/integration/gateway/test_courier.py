"""The outbox and its couriers. Every URL here is that of a receiver of the test's own, on loopback."""

import time
from dataclasses import replace
from datetime import datetime

import pytest
from standardwebhooks import Webhook

from dueshop import limits
from dueshop_store import Store, keys
from dueshop_store.outbox import Attempt, Outbox
from dueshop_worker.webhooks import Courier, retries
from dueshop_worker.webhooks.guard import Guard
from dueshop_worker.webhooks.sender import Sender
from tests.receiver import Receiver
from tests.service import eventually, paper_case

DELIVERED = Attempt(1e9, 0.1, 204, None)


@pytest.fixture
def courier(store, receiver):
    """Starts a courier that may reach loopback, and never times out. It stops before the receiver does."""
    started = []

    def start(allowed=("127.0.0.1",), **changes):
        settings = replace(store.settings, **changes)
        started.append(Courier(settings, Store(settings), Sender(Guard(allowed), seconds=600)))
        started[-1].start()
        return started[-1]

    yield start
    for each in started:
        each.stop()


@pytest.fixture
def delivery(client):
    """Waits until a run's webhook has had so many attempts, and gives it."""

    def after(run_id, attempts):
        eventually(lambda: len(client.get(f"/v1/runs/{run_id}").json["webhook"]["attempts"]) >= attempts)
        return client.get(f"/v1/runs/{run_id}").json["webhook"]

    return after


def test_a_failed_attempt_is_shown_on_the_run_with_the_time_of_the_next(courier, ended, receiver, delivery):
    receiver.statuses = [500]
    courier()
    webhook = delivery(ended(webhook={"url": receiver.url}), 1)
    [attempt] = webhook["attempts"]
    assert (webhook["status"], attempt["status_code"]) == ("pending", 500)
    pause = datetime.fromisoformat(webhook["next_attempt_at"]) - datetime.fromisoformat(attempt["at"])
    assert pause.total_seconds() >= 4.5


def test_retries_keep_one_id_end_with_the_schedule_and_start_afresh_when_resent(
    client, courier, ended, receiver, delivery, monkeypatch
):
    monkeypatch.setattr(retries, "DELAYS", (0, 0))
    receiver.statuses = [500] * 4
    courier()
    run_id = ended(webhook={"url": receiver.url})
    assert delivery(run_id, 3)["status"] == "abandoned"
    assert client.post(f"/v1/runs/{run_id}/webhook").status_code == 202
    webhook = delivery(run_id, 5)
    assert (webhook["status"], webhook["next_attempt_at"]) == ("delivered", None)
    assert [message.headers["webhook-id"] for message in receiver.messages] == [webhook["id"]] * 5
    metrics = client.get("/metrics").text
    for outcome, count in (("failed", 3), ("abandoned", 1), ("delivered", 1)):
        assert f'dueshop_webhook_deliveries_total{{outcome="{outcome}"}} {count}.0' in metrics


def test_gone_stops_the_retries(courier, ended, receiver, delivery, store):
    receiver.statuses = [410]
    courier()
    assert delivery(ended(webhook={"url": receiver.url}), 1)["status"] == "abandoned"
    assert store.redis.zcard(keys.OUTBOX) == 0


def test_by_default_a_courier_refuses_loopback_and_the_run_says_so(store, ended, receiver, delivery):
    courier = Courier(store.settings, store)
    courier.start()
    webhook = delivery(ended(webhook={"url": receiver.url}), 1)
    courier.stop()
    assert "not public" in webhook["attempts"][0]["error"]
    assert receiver.messages == []


def test_during_a_rotation_the_old_and_the_new_secret_both_verify(courier, ended, receiver, store):
    secrets = ("whsec_" + "bmV3" * 8, *store.webhook_secrets())
    courier(webhook_secret=secrets)
    run_id = ended(webhook={"url": receiver.url})
    [message] = receiver.wait_for(1)
    assert [Webhook(each).verify(message.body, message.headers)["data"]["id"] for each in secrets] == [
        run_id
    ] * 2


def test_many_runs_aimed_at_a_silent_receiver_delay_nobody_else(
    courier, ended, receiver, delivery, monkeypatch
):
    monkeypatch.setattr(limits, "WEBHOOKS_AT_ONCE", 6)
    monkeypatch.setattr(limits, "WEBHOOKS_TO_A_HOST", 3)
    monkeypatch.setattr(limits, "WEBHOOKS_TO_A_URL", 2)
    monkeypatch.setattr(limits, "WEBHOOK_BACKLOG", 5)
    with Receiver() as dead:
        for number in range(10):
            ended(webhook={"url": f"{dead.url}/hang/{number}"})
            ended(webhook={"url": f"{receiver.url}/hang?order={number}"})
        carrying = courier()
        assert delivery(ended(webhook={"url": f"{receiver.url}/quick"}), 1)["status"] == "delivered"
        assert (len(dead.wait_for(3)), len(receiver.wait_for(3))) == (3, 3)
        carrying.stop()


def test_a_backlog_past_the_limit_is_put_off_and_then_delivered(
    courier, ended, receiver, client, monkeypatch
):
    monkeypatch.setattr(limits, "WEBHOOK_BACKLOG", 2)
    monkeypatch.setattr("dueshop_worker.webhooks.courier._CROWDED_SECONDS", 0.2)
    *_, last = (ended(webhook={"url": f"{receiver.url}/hang"}) for _ in range(3))
    due = client.get(f"/v1/runs/{last}").json["webhook"]["next_attempt_at"]
    courier()
    eventually(lambda: client.get(f"/v1/runs/{last}").json["webhook"]["next_attempt_at"] not in (None, due))
    assert len(receiver.wait_for(2)) == 2
    receiver.released.set()
    assert receiver.wait_for(3)[2].run_id == last


def test_two_couriers_send_each_webhook_once(courier, ended, receiver, delivery):
    courier(), courier()
    run_ids = [ended(webhook={"url": receiver.url}) for _ in range(20)]
    assert {delivery(run_id, 1)["status"] for run_id in run_ids} == {"delivered"}
    assert sorted(message.run_id for message in receiver.messages) == sorted(run_ids)


def test_a_claim_is_renewed_during_a_long_attempt_and_handed_back_on_stopping(
    courier, ended, receiver, store
):
    run_id = ended(webhook={"url": f"{receiver.url}/hang"})
    first = courier(lease_seconds=3)
    receiver.wait_for(1)
    due = store.redis.zscore(keys.OUTBOX, run_id)
    eventually(lambda: store.redis.zscore(keys.OUTBOX, run_id) > due)
    first.stop()
    assert [claim.run_id for claim in Outbox(store).claim(9)] == [run_id]


def test_a_lapsed_claim_falls_due_again_and_its_holder_can_change_nothing(ended, receiver, store):
    run_id, outbox = ended(webhook={"url": receiver.url}), Outbox(store)
    [lapsed] = outbox.claim(9)
    assert outbox.claim(9) == []
    store.redis.zadd(keys.OUTBOX, {run_id: time.time() - 1})
    [taken] = outbox.claim(9)
    outbox.settle(lapsed, DELIVERED, "delivered")
    assert (outbox.renew([lapsed]), outbox.renew([taken])) == (0, 1)
    assert outbox.deliveries([store.get(run_id)])[run_id].status == "pending"


def test_a_resend_during_an_attempt_follows_it_and_only_the_latest_attempts_are_kept(ended, receiver, store):
    run, outbox = store.get(ended(webhook={"url": receiver.url})), Outbox(store)
    for number in range(limits.WEBHOOK_ATTEMPTS_KEPT + 1):
        [claim] = outbox.claim(9)
        outbox.resend(run)
        assert outbox.claim(9) == []
        outbox.settle(claim, replace(DELIVERED, at=number), "delivered")
    kept = outbox.deliveries([run])[run.id].attempts
    assert [attempt.at for attempt in kept] == list(range(1, limits.WEBHOOK_ATTEMPTS_KEPT + 1))


def test_a_run_that_is_erased_in_mid_attempt_leaves_nothing_behind(ended, receiver, store):
    run_id, outbox = ended(webhook={"url": receiver.url}), Outbox(store)
    [claim] = outbox.claim(9)
    store.delete(store.get(run_id))
    outbox.settle(claim, DELIVERED, "failed", 5)
    assert store.redis.exists(keys.OUTBOX, keys.webhook(run_id)) == 0


def test_a_run_in_a_newer_format_is_left_in_the_outbox_and_blocks_no_other(ended, receiver, store):
    newer, ours = (ended(webhook={"url": receiver.url}) for _ in range(2))
    store.redis.hset(keys.run(newer), "format", 2)
    due = store.redis.zscore(keys.OUTBOX, newer)
    assert [claim.run_id for claim in Outbox(store).claim(1)] == [ours]
    assert store.redis.zscore(keys.OUTBOX, newer) == due


def test_only_an_ended_run_with_a_webhook_can_be_resent(client, ended, receiver):
    queued = client.post("/v1/runs", json=paper_case(webhook={"url": receiver.url})).json["id"]
    assert [client.post(f"/v1/runs/{each}/webhook").status_code for each in (queued, ended())] == [409, 409]
