"""Child processes that are restarted when they die, and that never outlive their parent."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress

import structlog

# Leads a part's process group, and kills that group when its standard input closes: when the parent says
# so, or dies, even by SIGKILL. That reaches a part's own children too, and needs no thread in any of them.
_GUARD = ("/bin/sh", "-c", "trap '' TERM INT HUP; read _; kill -KILL 0")

_STEADY_SECONDS = 10
_LONGEST_PAUSE = 5.0

log = structlog.get_logger(__name__)


def python(module: str, *arguments: object) -> list[str]:
    """The command that runs one of our modules, whatever lies in the current folder."""
    return [sys.executable, "-P", "-m", module, *map(str, arguments)]


class Part:
    def __init__(
        self,
        name: str,
        command: Sequence[str],
        environment: Mapping[str, str] | None = None,
        keep_open: Sequence[int] = (),
    ) -> None:
        self.name = name
        self.command = command
        self._environment = environment
        self._keep_open = keep_open
        self._guard: subprocess.Popen[bytes] | None = None
        self._process: subprocess.Popen[bytes] | None = None
        self._started = self._next_start = self._pause = 0.0

    @property
    def running(self) -> bool:
        return self._process is not None and self._process.poll() is None

    def keep_running(self) -> None:
        """Start it if it is not running; one that keeps dying is given longer and longer pauses."""
        if self.running:
            return
        now = time.monotonic()
        if self._process:
            log.error("a part died and will be restarted", name=self.name, status=self._process.returncode)
            self.kill()
            steady = now - self._started > _STEADY_SECONDS
            self._pause = 0 if steady else min(2 * self._pause + 0.25, _LONGEST_PAUSE)
            self._next_start = now + self._pause
        if now >= self._next_start:
            self._start()

    def ask_to_stop(self) -> None:
        if self._process:
            self._process.send_signal(signal.SIGTERM)

    def kill(self) -> None:
        """End it, and whatever it left behind."""
        if self._guard and self._process:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._guard.pid, signal.SIGKILL)
            self._guard.communicate()
            self._process.wait()
        self._guard = self._process = None

    def _start(self) -> None:
        self._guard = subprocess.Popen(_GUARD, stdin=subprocess.PIPE, process_group=0)
        self._process = subprocess.Popen(
            self.command,
            env=self._environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            pass_fds=self._keep_open,
            process_group=self._guard.pid,
        )
        self._started = time.monotonic()


def stop_all(parts: Iterable[Part], seconds: float) -> None:
    """Ask them all to stop, and kill any that have not in time."""
    parts = list(parts)
    for part in parts:
        part.ask_to_stop()
    deadline = time.monotonic() + seconds
    while any(part.running for part in parts) and time.monotonic() < deadline:
        time.sleep(0.05)
    for part in parts:
        part.kill()


class StopSignals:
    """Notes Ctrl-C, SIGTERM and a closed terminal, for the main thread to act on when it is ready."""

    def __init__(self) -> None:
        self.received = False
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
                signal.signal(number, self._note)

    def _note(self, *_: object) -> None:
        self.received = True
