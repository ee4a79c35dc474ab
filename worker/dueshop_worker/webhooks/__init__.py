"""Delivery of the outbox: signed, guarded and retried."""
