"""On a worker's PYTHONPATH, makes its methods wait or misbehave as each problem's `metadata` says.

The queue, the pools and the store stay real. The search is replaced by one that holds its cores idly, so
that a test can keep a run in flight for as long as it likes.

    {"gate": PATH, "held": [METHOD, ...]}  those methods write PATH-METHOD-PID, then wait for PATH to exist
    {"fatal": [METHOD, ...]}               those methods kill their process; with "worker": true, its pool
    {"broken": [METHOD, ...]}              those methods raise
"""

import os
import signal
import sys
import time
from dataclasses import replace
from pathlib import Path


def scripted(name, method):
    def run(problem, watch):
        script = problem.metadata or {}
        if name in script.get("fatal", ()):
            if script.get("worker"):
                os.kill(os.getppid(), signal.SIGKILL)
            os.kill(os.getpid(), signal.SIGKILL)
        if name in script.get("broken", ()):
            raise KeyError(problem.name)
        schedule = replace(method(problem, watch), method=name)
        if name in script.get("held", ()):
            watch.improved(schedule)
            Path(f"{script['gate']}-{name}-{os.getpid()}").touch()
            while not Path(script["gate"]).exists() and not watch.should_stop():
                watch.threads()
                time.sleep(0.02)
        return schedule

    return run


if "dueshop_worker.pool" in sys.orig_argv:
    from dueshop import methods

    real = methods.METHODS | {methods.SEARCH: methods.METHODS["forward_lptr"]}
    methods.METHODS.update({name: scripted(name, method) for name, method in real.items()})
    methods.warm_up = lambda: None
