"""Following a search from a terminal: a bar with the cost, and Ctrl-C."""

import signal
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

from dueshop_cli.summary import figure
from dueshop_cli.terminal import tell


@contextmanager
def ctrl_c() -> Iterator[Callable[[], bool]]:
    """Gives a function that says whether Ctrl-C was pressed. A second press interrupts as usual."""
    pressed = False

    def on_press(*_: object) -> None:
        nonlocal pressed
        pressed = True
        signal.signal(signal.SIGINT, signal.default_int_handler)

    previous = signal.signal(signal.SIGINT, on_press)
    try:
        yield lambda: pressed
    finally:
        signal.signal(signal.SIGINT, previous)


class Progress:
    """A bar that fills over `seconds`, or pulses when they are not known."""

    def __init__(self, label: str, seconds: float | None = None, cost: float | None = None) -> None:
        self.label = label
        self.cost = cost
        self._seconds = seconds
        self._began = time.monotonic()

    def __rich__(self) -> Table:
        elapsed = time.monotonic() - self._began
        cost = "" if self.cost is None else f"cost {figure(round(self.cost, 2))}"
        row = Table.grid(padding=(0, 2))
        bar = ProgressBar(self._seconds, elapsed, width=24)
        row.add_row(Text(self.label), bar, Text(f"{elapsed:.0f} s"), Text(cost, style="bold"))
        return row

    @contextmanager
    def shown(self, announcement: str = "") -> Iterator[None]:
        """Drawn on a terminal only. The announcement goes to logs too."""
        if announcement:
            tell(announcement)
        console = Console(stderr=True)
        if not console.is_terminal or console.is_dumb_terminal:
            yield
            return
        with Live(self, console=console, transient=True, refresh_per_second=8, redirect_stdout=False):
            yield
