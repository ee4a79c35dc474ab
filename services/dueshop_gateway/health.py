"""The routes for probes and for Prometheus. They need no key, and tell nothing of any run."""

from flask import Response

from dueshop_gateway.answers import HealthSchema
from dueshop_gateway.context import store
from dueshop_gateway.parameters import ReadyQuery, Routes
from dueshop_gateway.spec import Json, answer, operation
from dueshop_store import StoreFull
from dueshop_store.exposition import CONTENT_TYPE, expose

health = Routes("health", __name__, description="For probes and Prometheus")

_METRICS = {"200": {"description": "Even with the store down.", "content": {"text/plain": {}}}}


@health.get("/healthz")
@operation("isAlive", answer(200, "It is.", HealthSchema), (403,), security=[])
def alive() -> Json:
    """Whether the gateway is alive"""
    return {"status": "ok"}


@health.get("/readyz")
@health.arguments(ReadyQuery, location="query", as_kwargs=True)
@operation("isReady", answer(200, "It could.", HealthSchema), (403, 503), security=[])
def ready(writes: bool) -> Json:
    """Whether a run could be accepted now"""
    try:
        store().check_ready()
    except StoreFull:
        if writes:
            raise
    return {"status": "ok"}


@health.get("/metrics")
@operation("getMetrics", _METRICS, (403,), security=[])
def metrics() -> Response:
    """Metrics, in Prometheus's text format"""
    return Response(expose(store()), content_type=CONTENT_TYPE)
