"""Settings, run records, the queue entry, the outbox and metrics. Internal to the service."""
