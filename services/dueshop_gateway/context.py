"""What a route may reach for: the parts that its process shares, and whose request this is."""

from dataclasses import dataclass

from flask import Flask, current_app, g

from dueshop import limits
from dueshop_gateway.seats import Seats
from dueshop_store import Settings, Store


@dataclass(frozen=True, slots=True)
class Shared:
    store: Store
    waits: Seats
    large_bodies: Seats


def attach(app: Flask, settings: Settings) -> None:
    several_owners = len({key.name for key in settings.api_keys}) > 1
    app.extensions["dueshop"] = Shared(
        Store(settings),
        Seats(settings.max_waits, several_owners, "Too many requests are waiting. Ask again, or drop ?wait."),
        Seats(limits.LARGE_BODIES, several_owners, "Too many large bodies are being read. Send it again."),
    )


def shared() -> Shared:
    parts: Shared = current_app.extensions["dueshop"]
    return parts


def store() -> Store:
    return shared().store


def owner() -> str:
    name: str = g.owner
    return name
