"""A worker's thread that empties the outbox. Any number of couriers may share one store."""

import asyncio
import threading
from collections.abc import Awaitable, Callable
from contextlib import suppress

import structlog

from dueshop_store import Settings, Store, StoreError
from dueshop_store.outbox import Claim, Outbox
from dueshop_worker.webhooks.attempt import make_attempt
from dueshop_worker.webhooks.guard import Guard
from dueshop_worker.webhooks.lanes import Lanes
from dueshop_worker.webhooks.sender import Sender

_POLL_SECONDS = 0.1
_BATCH = 200
_CROWDED_SECONDS = 20  # before a webhook that found its lane crowded is looked at again
_PARTING_SECONDS = 1  # for attempts under way when the courier is stopped

log = structlog.get_logger(__name__)


class Courier:
    """Claims whatever is due, so that a backlog for one receiver never stands before another's webhook."""

    def __init__(self, settings: Settings, store: Store, sender: Sender | None = None) -> None:
        self._store = store
        self._outbox = Outbox(store)
        self._sender = sender or Sender(Guard(map(str, settings.webhook_allow)))
        self._lease = settings.lease_seconds
        self._lanes = Lanes()
        self._carried: dict[Claim, asyncio.Task[None]] = {}
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=lambda: asyncio.run(self._work()), name="courier", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        """Whatever is not delivered within a moment is handed back, for another courier to take at once."""
        self._stopping.set()
        if self._thread.is_alive():
            self._thread.join()

    async def _work(self) -> None:
        renewing = asyncio.create_task(self._repeat(self._renew, self._lease / 3))
        await self._repeat(self._collect, _POLL_SECONDS)
        renewing.cancel()
        if self._carried:
            await asyncio.wait(self._carried.values(), timeout=_PARTING_SECONDS)
        for task in self._carried.values():
            task.cancel()
        with suppress(StoreError):
            self._outbox.hand_back(self._carried)

    async def _repeat(self, step: Callable[[], Awaitable[None]], pause: float) -> None:
        while not self._stopping.is_set():
            try:
                await step()
            except StoreError:
                await asyncio.sleep(0.5)
            except Exception:
                log.exception("the courier could not use the outbox")
                await asyncio.sleep(1)
            else:
                await asyncio.sleep(pause)

    async def _renew(self) -> None:
        await asyncio.to_thread(self._outbox.renew, list(self._carried))

    async def _collect(self) -> None:
        while not self._stopping.is_set():
            claims = await asyncio.to_thread(self._outbox.claim, _BATCH)
            crowded = []
            for claim in claims:
                if self._lanes.is_crowded(claim.url):
                    crowded.append(claim)
                else:
                    self._carried[claim] = asyncio.create_task(self._carry(claim))
                    await asyncio.sleep(0)  # lets it join its lane before the next is judged
            if crowded:
                await asyncio.to_thread(self._outbox.hand_back, crowded, _CROWDED_SECONDS)
            if len(claims) < _BATCH:
                return

    async def _carry(self, claim: Claim) -> None:
        """If this fails, the claim is renewed no longer, and so falls due again."""
        try:
            async with self._lanes.turn(claim.url):
                await make_attempt(self._store, self._sender, claim)
        except StoreError as error:
            log.warning("webhook put off", run_id=claim.run_id, cause=type(error).__name__)
        except Exception:
            log.exception("webhook put off", run_id=claim.run_id)
        finally:
            del self._carried[claim]
