"""The names of the Redis keys. scripts/common.lua spells the same ones. Times are Unix seconds, by Redis."""

OUTBOX = "dueshop:outbox"  # sorted set: runs whose webhook is owed, by when it is next due
DEADLINES = "dueshop:deadlines"  # sorted set: "run:task", by when the reaper takes it for lost
FINISHED = "dueshop:finished"  # sorted set: runs, by when their retention began
WORKERS = "dueshop:workers"  # sorted set: workers, by when each is taken for dead
METRICS = "dueshop:metrics"  # hash: counts, for the whole service
WEBHOOK_SECRET = "dueshop:webhook-secret"
ENDINGS = "dueshop:endings"  # channel: the id of each run that ends or is erased


def run(run_id: str) -> str:
    """Hash: the run's record."""
    return f"dueshop:run:{run_id}"


def documents(run_id: str) -> str:
    """Hash: the run's problem, warnings and schedules, compressed."""
    return f"dueshop:documents:{run_id}"


def webhook(run_id: str) -> str:
    """The run's deliveries. The outbox writes it; it is erased with the run."""
    return f"dueshop:webhook:{run_id}"


def listing(owner: str, status: str | None) -> str:
    """Sorted set: one owner's runs, by their serial numbers."""
    return f"dueshop:listing:{status or 'all'}:{owner}"


def unfinished(status: str) -> str:
    """Sorted set: everyone's queued or running runs, by when they were accepted."""
    return f"dueshop:unfinished:{status}"


def waiting(line: str) -> str:
    """Sorted set: the tasks ("run:task") that should be in one of the broker's lists, by when each joined."""
    return f"dueshop:waiting:{line}"
