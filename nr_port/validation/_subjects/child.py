"""A subject in a process of its own, spoken to in the JSON lines of docs/formats.md."""

import json
import os
import re
import selectors
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from nr_port.validation._case import Case, decoded, encoded, outputs_of
from nr_port.validation._subjects.answers import Answer, read_answer

_STARTING_SECONDS = 60
_LARGE_CASE_FACTOR = 3
_MOST_OUTPUT = 2**24
_SILENCES_BEFORE_GIVING_UP = 5
_GFORTRAN_PAUSE = "To resume execution, type go."
# What C's printf and R write for these, unquoted.
_BARE_WORD = re.compile(r"(?<=[:,\[])\s*(-?nan|NA|[-+]?inf(?:inity)?)(?=\s*[,}\]])", re.IGNORECASE)


class _LostError(Exception):
    """The child hung, ended or flooded us, and has to be started again."""


class ChildSubject:
    """Our own worker greets before the first case; a user's program need not."""

    def __init__(self, name: str, command: Sequence[str], timeout: float, greets: bool) -> None:
        self.name, self.command, self.timeout, self.greets = name, command, timeout, greets
        self.takes_python_types = greets
        self.notes: list[str] = []
        self._process: subprocess.Popen[bytes] | None = None
        self._errors = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 (closed in close)
        self._unread = b""
        self._has_answered, self._silences = False, 0

    def start(self) -> None:
        """Raises if the subject cannot be started at all, which is not a verdict on it."""
        self._unread = b""
        self._process = subprocess.Popen(
            self.command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            bufsize=0,
            start_new_session=True,  # so that its own children can be stopped with it
            env=os.environ | {"GFORTRAN_UNBUFFERED_ALL": "y"},
        )
        try:
            for line in self._lines(b"", _STARTING_SECONDS) if self.greets else ():
                if (greeting := _parsed(line)) and "ready" in greeting:
                    if not greeting["ready"]:
                        raise _LostError(greeting["error"])
                    return
        except _LostError as lost:
            self.stop()
            raise ValueError(f"cannot load {self.name}: {lost}") from None

    def stop(self) -> None:
        if self._process is not None:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
            with self._process:  # closes its pipes and waits
                self._process = None

    def close(self) -> None:
        self.stop()
        self._errors.close()

    def ask(self, case: Case, precision: str) -> Answer:
        if self._silences >= _SILENCES_BEFORE_GIVING_UP and not self._has_answered:
            hint = "" if self.greets else "; does it flush?"
            return Answer(trouble=f"not run, as it never answered within the limit{hint}")
        self._errors.truncate(self._errors.seek(0))  # the child shares this position
        if self._process is None:
            self.start()
        head = {"id": case.id, "statistic": case.target, "precision": precision}
        request = (
            head | encoded(case.arguments) | ({"options": case.options} if case.options else {})
        )
        seconds = self.timeout * (_LARGE_CASE_FACTOR if case.group == "large" else 1)
        stray = ""
        try:
            for line in self._lines(json.dumps(request).encode() + b"\n", seconds):
                reply = _parsed(line)
                if reply and reply.get("id") == case.id:
                    break
                if (
                    reply
                    and "id" not in reply
                    and set(reply) & {"error", "statistic", *outputs_of(case.target)}
                ):
                    raise _LostError(f'an answer without the case\'s "id": {line[:80]}')
                stray = stray or line.strip()[:80]
        except _LostError as lost:
            self.stop()
            return Answer(trouble=f"{lost}" + f", after printing {stray!r}" * bool(stray))
        self._has_answered = True
        answer = _answer(case.target, reply or {})
        answer.paused = answer.paused or _GFORTRAN_PAUSE in self._error_text()
        answer.trouble = f"stray output: {stray!r}" if stray else answer.trouble
        return answer

    def _lines(self, request: bytes, seconds: float) -> Iterator[str]:
        """Send and receive at once, since a child that does not read would block a long request."""
        process = self._process
        assert process is not None and process.stdin is not None and process.stdout is not None  # noqa: PT018
        deadline, received = time.monotonic() + seconds, 0
        os.set_blocking(process.stdin.fileno(), False)
        with selectors.DefaultSelector() as selector:
            selector.register(process.stdout, selectors.EVENT_READ)
            if request:
                selector.register(process.stdin, selectors.EVENT_WRITE)
            while True:
                while b"\n" in self._unread:
                    line, _, self._unread = self._unread.partition(b"\n")
                    yield line.decode(errors="replace")
                ready = selector.select(max(deadline - time.monotonic(), 0))
                if not ready or time.monotonic() > deadline:
                    self._silences += 1
                    raise _LostError(f"no answer within {seconds:g} s")
                for key, _ in ready:
                    if key.fileobj is process.stdin:
                        request = _send(key.fd, request)
                        if not request:
                            selector.unregister(process.stdin)
                    elif block := os.read(key.fd, 2**16):
                        self._unread += block
                        if (received := received + len(block)) > _MOST_OUTPUT:
                            raise _LostError("stray output without end")
                    elif self._unread:
                        self._unread += b"\n"
                    else:
                        raise _LostError(self._ending(process))

    def _ending(self, process: subprocess.Popen[bytes]) -> str:
        with suppress(subprocess.TimeoutExpired):
            process.wait(1)
        status = process.returncode
        how = "it closed its output" if status is None else f"it stopped with status {status}"
        if status is not None and status < 0:
            how = f"it crashed ({signal.strsignal(-status)})"
        words = [line.strip() for line in self._error_text().splitlines() if line.strip()]
        # gfortran follows its message with a backtrace.
        words = [
            line for line in words if line.startswith(("STOP", "ERROR STOP", "Fortran"))
        ] or words
        return how + (f": {words[-1][:200]}" if words else "")

    def _error_text(self) -> str:
        start = max(self._errors.tell() - 4096, 0)
        return os.pread(self._errors.fileno(), 4096, start).decode(errors="replace")


def _send(descriptor: int, data: bytes) -> bytes:
    """Returns what is left to send."""
    try:
        return data[os.write(descriptor, data) :]
    except BlockingIOError:
        return data
    except BrokenPipeError:
        return b""  # its end will show on its output


def _parsed(line: str) -> dict[str, Any] | None:
    def quoted(word: re.Match[str]) -> str:
        return '"nan"' if "a" in word[1].lower() else f'"{float(word[1])}"'

    for text in (line, _BARE_WORD.sub(quoted, line)):
        with suppress(ValueError, RecursionError):
            return value if isinstance(value := json.loads(text), dict) else None
    return None


def _answer(target: str, reply: dict[str, Any]) -> Answer:
    if reply.get("error") or reply.get("trouble"):
        return Answer(
            error=str(reply.get("error", ""))[:300], trouble=str(reply.get("trouble", ""))[:300]
        )
    answer = read_answer(target, decoded(reply))
    answer.paused = reply.get("paused") is True
    return answer
