from concurrent.futures import ThreadPoolExecutor

import pytest

from dueshop.schedule import Candidate
from dueshop_store import Status, keys
from dueshop_store.claims import claim
from dueshop_store.finishing import finish
from dueshop_store.queue import line_for, lines_of
from dueshop_store.upkeep import reap
from tests.integration.store.steps import AT_17, AT_18, answer, case, complete, contents, found
from tests.service import eventually

URGENT, ORDINARY = lines_of("methods")


@pytest.fixture
def hasty(open_store):
    """Its leases are over as soon as they begin."""
    return open_store(lease_seconds=0, max_attempts=2)


def test_a_method_in_good_hands_or_already_answered_cannot_be_claimed(store):
    run = store.accept(case())
    held = claim(store, run.id, AT_18, "first")
    assert claim(store, run.id, AT_18, "second") is None
    assert claim(store, run.id, AT_18, "first").attempt == 1  # it may not have heard the first answer
    held.settle(found(held, AT_18))
    assert claim(store, run.id, AT_18, "third") is None


def test_a_worker_that_was_taken_for_dead_can_no_longer_write(store, hasty):
    run = store.accept(case())
    slow, heir = claim(hasty, run.id, AT_18, "slow"), claim(store, run.id, AT_18, "heir")
    assert (slow.renew(), slow.is_held(), heir.is_held()) == (False, False, True)
    slow.settle(found(slow, AT_18))
    assert store.get(run.id).candidates == ()


def test_a_later_attempt_never_replaces_a_better_schedule_from_an_earlier_one(hasty):
    run = hasty.accept(case(time_limit=5))
    first = claim(hasty, run.id, "search", "first")
    first.show(found(first, AT_17))
    second = claim(hasty, run.id, "search", "second")
    second.settle(found(second, AT_18))
    assert hasty.get(run.id).cost == hasty.schedule(run, "search").cost == 17


def test_a_method_out_of_attempts_keeps_its_best_so_far_and_handing_back_costs_no_attempt(hasty):
    run = hasty.accept(case(time_limit=5))
    answer(hasty, run, *run.methods[:4])
    for _ in range(3):
        claim(hasty, run.id, "search", "polite").hand_back()
    for holder in ("first", "second"):
        held = claim(hasty, run.id, "search", holder)
        held.show(found(held, AT_18))
    assert claim(hasty, run.id, "search", "third") is None
    ended = hasty.get(run.id)
    assert (ended.status, ended.candidates[-1].cost) == (Status.SUCCEEDED, 18)


def test_a_run_fails_only_when_every_method_does(store):
    run = store.accept(case())
    for method in run.methods:
        claim(store, run.id, method, "worker").settle(Candidate(method, 0, error="J1 fits no gap."))
    finish(store.redis, run.id)
    failed = store.get(run.id)
    assert (failed.status, failed.error) == (Status.FAILED, "No method found a schedule: J1 fits no gap.")


def test_only_the_last_answer_calls_for_the_final_step_and_only_once(store):
    run = store.accept(case())
    claims = [claim(store, run.id, method, "worker") for method in run.methods]
    called = [held.settle(found(held, AT_18)) for held in claims * 2]
    assert called == [False, False, False, True, False, False, False, False]


def test_the_final_step_does_nothing_too_early_or_a_second_time(store):
    early = store.accept(case())
    answer(store, early, AT_18)
    ended = complete(store, store.accept(case(webhook={"url": "https://mes.example/hook"})))
    assert store.redis.zrem(keys.OUTBOX, ended.id) == 1
    before = contents(store)
    finish(store.redis, early.id)
    finish(store.redis, ended.id)
    assert contents(store) == before


def test_a_run_stopped_before_any_worker_came_ends_with_its_four_methods(store):
    run = store.stop(store.accept(case(time_limit=600)))
    assert not run.ended
    answer(store, run, *run.methods[:4])
    finish(store.redis, run.id)
    assert store.get(run.id).status == Status.SUCCEEDED
    assert store.stop(run) == store.get(run.id)


def test_the_reaper_takes_a_final_step_whose_worker_died(hasty):
    run = hasty.accept(case())
    answer(hasty, run)
    assert not hasty.get(run.id).ended
    reap(hasty)
    assert hasty.get(run.id).cost == 17


def test_reapers_resend_lost_tasks_once_and_leave_those_that_merely_wait(hasty):
    lost = hasty.accept(case())
    hasty.redis.delete(line_for(AT_18))
    eventually(lambda: hasty.redis.time()[0] > lost.created_at.timestamp() + 1.1)
    for _ in range(50):
        last = hasty.accept(case())
    eventually(lambda: hasty.redis.time()[0] > last.created_at.timestamp() + 1.1)

    with ThreadPoolExecutor(4) as reapers:
        assert sum(reapers.map(reap, [hasty] * 40)) == 4
    assert all(lost.id.encode() in message for message in hasty.redis.lrange(URGENT, 0, -1))
    assert (hasty.redis.llen(URGENT), hasty.redis.llen(ORDINARY)) == (4, 200)


def test_a_repair_that_is_lost_in_its_turn_is_repaired(hasty):
    claim(hasty, hasty.accept(case()).id, AT_18, "doomed")
    assert reap(hasty) == 1
    hasty.redis.delete(URGENT)
    assert eventually(lambda: reap(hasty)) == 1
