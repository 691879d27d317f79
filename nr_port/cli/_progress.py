"""Shows on standard error that a long run is alive, and how far it has come."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from nr_port._support.text import printable
from nr_port.cli._output import note

_QUIET_SECONDS = 1.5
_SECONDS_BETWEEN_LOG_LINES = 10


@contextmanager
def working(task: str) -> Iterator[Callable[[float], None]]:
    """Yield a function that takes the share done. A short run shows nothing."""
    started = time.monotonic()
    finished = threading.Event()
    share: float | None = None

    def advance(done: float) -> None:
        nonlocal share
        share = done

    def status() -> str:
        done = "" if share is None else f"{int(100 * share)}%, "
        return f"{task} ({done}{time.monotonic() - started:.0f} s so far)"

    def show() -> None:
        if finished.wait(_QUIET_SECONDS):
            return
        if sys.stderr is not None and sys.stderr.isatty():
            _spin(status, finished)
            return
        note(status(), "working")
        while not finished.wait(_SECONDS_BETWEEN_LOG_LINES):
            note(status(), "working")

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield advance
    finally:
        finished.set()
        thread.join()


def _spin(status: Callable[[], str], finished: threading.Event) -> None:
    from rich.console import Console
    from rich.text import Text

    console = Console(stderr=True)
    style = "dots" if console.encoding.startswith("utf") else "line"
    with console.status(Text(printable(status())), spinner=style) as spinner:
        while not finished.wait(0.2):
            spinner.update(Text(printable(status())))
