"""Listing, the reaper and /metrics with 10,000 stored runs and with 100,000."""

from collections.abc import Callable
from functools import partial
from statistics import median

from benchmarks.load.client import Client, seconds_of
from dueshop.methods import run_method
from dueshop_schemas import read_problem
from dueshop_store import ANONYMOUS, Settings, Status, Store, keys
from dueshop_store.claims import claim
from dueshop_store.finishing import finish
from dueshop_store.upkeep import expire, reap
from tests.service import Lab, paper_case

_NEAR_ENOUGH = 1.25


def measure(lab: Lab, scale: float) -> bool:
    sizes = round(10_000 * scale), round(100_000 * scale)
    small, large = (_actions(lab, size) for size in sizes)
    ratios = []
    for name in small:
        pairs = [(seconds_of(small[name]), seconds_of(large[name])) for _ in range(400)]
        few, many = (median(times) * 1000 for times in zip(*pairs, strict=True))
        ratios.append(many / few)
        print(f"  {name:18} {few:5.2f} ms at {sizes[0]:,}, {many:5.2f} ms at {sizes[1]:,}: {many / few:.2f}")
    print(f"  largest ratio: {max(ratios):.2f} (at most {_NEAR_ENOUGH})")
    return max(ratios) <= _NEAR_ENOUGH


def _actions(lab: Lab, size: int) -> dict[str, Callable[[], object]]:
    server = lab.redis("--appendonly", "no")
    store = Store(Settings(redis_url=server.url))
    _fill(store, size)
    client = Client(lab.gateway(redis_url=server.url, gateway_processes=1))
    return {
        "listing": partial(client.ask, "/v1/runs"),
        "listing, far back": partial(client.ask, "/v1/runs?status=succeeded&cursor=100"),
        "reaper and expiry": lambda: (reap(store), expire(store)),
        "/metrics": partial(client.ask, "/metrics"),
    }


def _fill(store: Store, size: int) -> None:
    """Finish one run as a worker would, and store copies of it."""
    run = store.accept(read_problem(paper_case()))
    for method in run.methods:
        held = claim(store, run.id, method, "benchmark")
        held.settle(run_method(method, held.problem()))
    finish(store.redis, run.id)
    copying = store.redis.pipeline(transaction=False)
    for serial in range(2, size + 1):
        copy = f"{serial:032x}"
        for key in (keys.run, keys.documents):
            copying.copy(key(run.id), key(copy))
        for status in (None, Status.SUCCEEDED):
            copying.zadd(keys.listing(ANONYMOUS, status), {copy: serial})
        copying.zadd(keys.FINISHED, {copy: run.created_at.timestamp()})
        if serial % 1000 == 0 or serial == size:
            copying.execute()
