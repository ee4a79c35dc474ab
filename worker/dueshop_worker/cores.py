"""The cores of one machine, shared among the searches of all the workers on it.

Everything here is a lock file, so a search that is killed gives back what it held without anyone's help.
Each search takes a numbered *seat*, which is how the others know of it, and then as many *cores* as are its
share. A lone search has them all, and gives some up when another sits down.
"""

import fcntl
import itertools
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, Self

from dueshop_worker.folders import private_folder

_LOOK_AGAIN = 0.05


class Cores:
    def __init__(self, folder: Path, count: int) -> None:
        self.count = count
        self.folder = folder

    def share(self, most: int | None = None, *, fixed: bool = False) -> "Share":
        """A `fixed` share is all of `most` from start to end, however long that takes to come free."""
        private_folder(self.folder)  # temporary folders get cleaned
        most = min(most or self.count, self.count)
        return Share(self, least=most if fixed else 1, most=most)

    @contextmanager
    def alone(self, name: str) -> Iterator[None]:
        """Let one process on this machine at a time do the thing so named."""
        with (self.folder / name).open("ab") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            yield

    def lock(self, name: str) -> BinaryIO | None:
        """The locked file, or None if someone else has it."""
        file = (self.folder / name).open("ab")
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            file.close()
            return None
        return file

    def taken_seats(self) -> Iterator[str]:
        for seat in sorted(self.folder.glob("seat-*")):
            if free := self.lock(seat.name):
                free.close()
            else:
                yield seat.name


class Share:
    """One search's seat and cores, held for the length of a `with`."""

    def __init__(self, cores: Cores, least: int, most: int) -> None:
        self.most = most
        self._least = least
        self._cores = cores
        self._held: list[BinaryIO] = []

    def __enter__(self) -> Self:
        self._seat = next(filter(None, (self._cores.lock(f"seat-{n:04}") for n in itertools.count())))
        return self

    def __exit__(self, *_: object) -> None:
        for file in (*self._held, self._seat):
            file.close()

    def wait(self, give_up: Callable[[], bool]) -> bool:
        """Wait for enough cores to begin. False after giving up."""
        # One search gathers at a time, so that two cannot each hold a part of what the other waits for.
        while not (turn := self._cores.lock("turn")):
            if give_up():
                return False
            time.sleep(_LOOK_AGAIN)
        with turn:
            while not give_up():
                self._gather(self._due())
                if len(self._held) >= self._least:
                    return True
                time.sleep(_LOOK_AGAIN)
        return False

    def rebalance(self) -> int:
        """Give up cores or take free ones, to match who is searching now, and say how many are held."""
        due = self._due()
        while len(self._held) > due:
            self._held.pop().close()
        if len(self._held) < due and (turn := self._cores.lock("turn")):
            with turn:
                self._gather(due)
        return len(self._held)

    def _due(self) -> int:
        own = Path(self._seat.name).name
        others = [seat for seat in self._cores.taken_seats() if seat != own]
        each, spare = divmod(self._cores.count, len(others) + 1)
        fair = each + (sum(seat < own for seat in others) < spare)
        return max(self._least, min(fair, self.most))

    def _gather(self, due: int) -> None:
        free = filter(None, (self._cores.lock(f"core-{number}") for number in range(self._cores.count)))
        self._held += itertools.islice(free, max(0, due - len(self._held)))
