"""Delivery of the outbox: signed, guarded and retried."""

from dueshop_worker.webhooks.courier import Courier

__all__ = ["Courier"]
