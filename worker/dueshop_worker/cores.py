"""The cores of one machine, shared among the searches of all the workers on it.

Each core is a lock file, so a search that is killed gives its cores back without anyone's help.
"""

import fcntl
import itertools
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO

from dueshop_worker.folders import private_folder

_LOOK_AGAIN = 0.05


class Cores:
    def __init__(self, folder: Path, count: int) -> None:
        self.count = count
        self._folder = folder

    @contextmanager
    def take(self, wanted: Callable[[int], range], give_up: Callable[[], bool]) -> Iterator[int]:
        """Wait for cores, hold them and say how many; 0 after giving up.

        `wanted` is told how many searches there are on this machine, and says what numbers of cores will do.
        """
        private_folder(self._folder)  # temporary folders get cleaned
        with ExitStack() as held:
            seats = (self._lock(f"seat-{number}") for number in itertools.count())
            held.enter_context(next(filter(None, seats)))
            yield self._gather(held, wanted, give_up)

    @contextmanager
    def alone(self, name: str) -> Iterator[None]:
        """Let one process on this machine at a time do the thing so named."""
        with (self._folder / name).open("ab") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            yield

    def _gather(self, held: ExitStack, wanted: Callable[[int], range], give_up: Callable[[], bool]) -> int:
        # One search gathers at a time, so that two cannot each hold a part of what the other waits for.
        while not (turn := self._lock("turn")):
            if give_up():
                return 0
            time.sleep(_LOOK_AGAIN)
        with turn:
            taken = 0
            while not give_up():
                enough = wanted(self._searches())
                free = filter(None, (self._lock(f"core-{number}") for number in range(self.count)))
                for core in itertools.islice(free, max(0, enough[-1] - taken)):
                    held.enter_context(core)
                    taken += 1
                if taken >= enough[0]:
                    return taken
                time.sleep(_LOOK_AGAIN)
        return 0

    def _searches(self) -> int:
        taken = 0
        for seat in self._folder.glob("seat-*"):
            if free := self._lock(seat.name):
                free.close()
            else:
                taken += 1
        return taken

    def _lock(self, name: str) -> BinaryIO | None:
        file = (self._folder / name).open("ab")
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            file.close()
            return None
        return file
