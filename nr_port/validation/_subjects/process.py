"""A child process that can be written to and read from without ever blocking us."""

import os
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from types import FrameType
from typing import IO, Any

# Its input is a pipe from us, which closes only when we have gone.
_WATCHER = """
import os, sys
sys.stdin.buffer.read()
if sys.platform == "win32":
    os.system(f"taskkill /F /T /PID {sys.argv[1]}")
else:
    os.killpg(int(sys.argv[1]), 9)
"""


class Family(subprocess.Popen[bytes]):
    """A process in a session of its own, with all that it starts there. None of them outlives us.

    If we are killed outright we can tidy nothing, so a small watcher then ends the family.
    """

    def __init__(self, command: Sequence[str], **settings: Any) -> None:
        pipe, nowhere = subprocess.PIPE, subprocess.DEVNULL
        super().__init__(command, stdin=pipe, stdout=pipe, start_new_session=True, **settings)
        watch = [sys.executable, "-I", "-S", "-c", _WATCHER, str(self.pid)]
        self._watcher = subprocess.Popen(
            watch, stdin=pipe, stdout=nowhere, stderr=nowhere, start_new_session=True
        )

    def end(self) -> None:
        if sys.platform == "win32":
            with suppress(OSError):
                subprocess.run(["taskkill", "/F", "/T", "/PID", str(self.pid)], capture_output=True)
        else:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.pid, signal.SIGKILL)
        self.kill()
        with self._watcher:
            self._watcher.kill()
        self.wait()


class Process:
    """Threads move the bytes, since pipes cannot be polled on every system."""

    def __init__(self, command: Sequence[str], errors: IO[bytes], settings: dict[str, str]) -> None:
        environment = os.environ | {"GFORTRAN_UNBUFFERED_ALL": "y"} | settings
        self._process = Family(command, stderr=errors, bufsize=0, env=environment)
        self._to_send: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._received: queue.Queue[bytes] = queue.Queue(16)
        self._is_stopped = False
        for move in (self._write, self._read):
            threading.Thread(target=move, daemon=True).start()

    def send(self, data: bytes) -> None:
        self._to_send.put(data)

    def close_input(self) -> None:
        self._to_send.put(b"")

    def has_output(self) -> bool:
        return not self._received.empty()

    def receive(self, deadline: float) -> bytes | None:
        """The next block of its output: empty at the end, and None after the deadline."""
        while (seconds := deadline - time.monotonic()) > 0:
            with suppress(queue.Empty):  # in short waits, which Ctrl-C can end on Windows too
                return self._received.get(timeout=min(seconds, 0.2))
        return None

    def status(self, seconds: float) -> int | None:
        """None if it is still running after so long."""
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(seconds)
        return self._process.returncode

    def stop(self) -> None:
        self._process.end()
        self._is_stopped = True
        self.close_input()

    def _write(self) -> None:
        assert self._process.stdin is not None
        # If it stops reading, its end will show on its output.
        with suppress(OSError), self._process.stdin as pipe:
            while data := memoryview(self._to_send.get()):
                while data:
                    data = data[os.write(pipe.fileno(), data) :]

    def _read(self) -> None:
        assert self._process.stdout is not None
        with self._process.stdout as pipe:
            while not self._is_stopped:
                block = os.read(pipe.fileno(), 2**16)
                while not self._is_stopped:
                    with suppress(queue.Full):
                        self._received.put(block, timeout=0.2)
                        break


@contextmanager
def unwinding_on_signals() -> Iterator[None]:
    """Turn a request to end into an exception, so that children are stopped on the way out."""

    def unwind(number: int, _: FrameType | None) -> None:
        for each in numbers:  # a second signal must not cut the tidying short
            signal.signal(each, signal.SIG_IGN)
        raise SystemExit(128 + number)

    known = [
        getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGQUIT") if hasattr(signal, name)
    ]
    is_main = threading.current_thread() is threading.main_thread()
    numbers = [each for each in known if is_main and signal.getsignal(each) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, unwind)
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)
