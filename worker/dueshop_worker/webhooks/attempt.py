"""One attempt to announce a run: write the message, send it, and record what came of it."""

import asyncio
import json
import time
from http import HTTPStatus

import structlog

from dueshop_store import Store, StoreUnavailable
from dueshop_store.outbox import Attempt, Claim, Outbox, Verdict, message_id
from dueshop_store.run_document import run_document
from dueshop_worker.webhooks.retries import next_delay
from dueshop_worker.webhooks.sender import Reply, Sender
from dueshop_worker.webhooks.signing import signed_headers

log = structlog.get_logger(__name__)


async def make_attempt(store: Store, sender: Sender, claim: Claim) -> None:
    message = await asyncio.to_thread(_message, store, claim)
    if message is None:
        return
    at, began = time.time(), time.monotonic()
    reply = await sender.post(claim.url, *message)
    attempt = Attempt(round(at, 3), round(time.monotonic() - began, 3), reply.status, reply.error)
    verdict, delay = _judge(reply, claim.failures)
    write = log.info if verdict == "delivered" else log.warning
    write(f"webhook {verdict}", run_id=claim.run_id, status=reply.status, cause=reply.error)
    while True:  # until the store is back, since an attempt that is not recorded is made again
        try:
            await asyncio.to_thread(Outbox(store).settle, claim, attempt, verdict, delay)
            return
        except StoreUnavailable:
            await asyncio.sleep(1)


def _message(store: Store, claim: Claim) -> tuple[dict[str, str], bytes] | None:
    """Headers and body, unless the claim was lost while it waited its turn."""
    if not Outbox(store).renew([claim]):
        return None
    run = run_document(store, store.get(claim.run_id))
    body = json.dumps({"type": f"run.{run['status']}", "timestamp": run["finished_at"], "data": run}).encode()
    return signed_headers(message_id(claim.run_id), body, store.webhook_secrets()), body


def _judge(reply: Reply, earlier_failures: int) -> tuple[Verdict, float]:
    if reply.error is None:
        return "delivered", 0
    delay = None if reply.status == HTTPStatus.GONE else next_delay(earlier_failures + 1)
    return ("abandoned", 0) if delay is None else ("failed", delay)
