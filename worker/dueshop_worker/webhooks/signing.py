"""The headers that Standard Webhooks puts on a message."""

from collections.abc import Iterable
from datetime import UTC, datetime

from standardwebhooks import Webhook


def signed_headers(message_id: str, body: bytes, secrets: Iterable[str]) -> dict[str, str]:
    """There is a signature for each secret, so a receiver may hold the old or the new during a rotation."""
    now = datetime.now(UTC)
    signatures = (Webhook(secret).sign(message_id, now, body.decode()) for secret in secrets)
    return {
        "content-type": "application/json",
        "user-agent": "Dueshop",
        "webhook-id": message_id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": " ".join(signatures),
    }
