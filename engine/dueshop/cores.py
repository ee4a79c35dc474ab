"""How many cores this process may really use, which in a container is often fewer than it can see."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path


def usable_cores(root: Path = Path("/")) -> int:
    """The cores that it may run on, or the whole cores that its cgroup's CPU quota pays for; at least 1."""
    visible = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(1, min([visible, *_quotas(root)]))


def _quotas(root: Path) -> Iterator[int]:
    top = root / "sys/fs/cgroup"
    with suppress(OSError, ValueError):  # version 1, where -1 means no quota
        quota, period = (int((top / f"cpu/cpu.cfs_{name}_us").read_text()) for name in ("quota", "period"))
        if quota > 0:
            yield quota // period
    own = Path()
    with suppress(OSError):
        own = Path((root / "proc/self/cgroup").read_text().partition("0::/")[2].partition("\n")[0])
    for group in (own, *own.parents):
        with suppress(OSError, ValueError):  # version 2, where "max" means no quota
            quota, period = map(int, (top / group / "cpu.max").read_text().split())
            yield quota // period
