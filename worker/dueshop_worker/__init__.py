"""Celery tasks, recovery and webhook delivery. Internal to the service."""
