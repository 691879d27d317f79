"""A subject in a process of its own, spoken to in the JSON lines of docs/formats.md."""

import json
import re
import signal
import tempfile
import time
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from nr_port._variants.targets import INTERVAL, outputs_of
from nr_port.validation._cases.case import Case, decoded, encoded
from nr_port.validation._subjects.answers import Answer, read_answer
from nr_port.validation._subjects.mishaps import Mishap
from nr_port.validation._subjects.process import Process
from nr_port.validation._subjects.spellings import by_output
from nr_port.validation._subjects.stalling import Experiments
from nr_port.validation._subjects.subject import ANY_ARITY, NotJudgedError

# Our worker and harnesses start each reply with this, so that a function may print what it likes.
REPLY = "\x1enr-port\x1e"
_STARTING_SECONDS = 60.0
_LARGE_CASE_ROWS, _LARGE_CASE_FACTOR = 1000, 3
_IDLE_SECONDS = 0.02
_MOST_OUTPUT = 2**24
_SILENCES_BEFORE_GIVING_UP = 5
_GFORTRAN_PAUSE = "To resume execution, type go."
_LAST_WORDS = re.compile(r"STOP|ERROR STOP|Fortran|error: (?!called from|ignoring const)")
# What C's printf and R write for these, unquoted.
_BARE_WORD = re.compile(r"(?<=[:,\[])\s*(-?nan|NA|[-+]?inf(?:inity)?)(?=\s*[,}\]])", re.IGNORECASE)


class _LostError(Exception):
    """The child hung, ended or flooded us, and has to be started again."""

    def __init__(self, words: str, mishap: Mishap = Mishap.OTHER) -> None:
        super().__init__(words)
        self.mishap = mishap


class _EndedError(_LostError):
    pass


class ChildSubject:
    """Our worker and harnesses greet, and mark their replies. A user's program does neither."""

    def __init__(self, name: str, command: Sequence[str], timeout: float, greets: bool) -> None:
        self.name, self.command, self.timeout, self.greets = name, command, timeout, greets
        self.takes_python_types, self.patience = greets, timeout
        self.notes: list[str] = []
        self.environment: dict[str, str] = {}
        self.arity, self.seconds_to_start = ANY_ARITY, _STARTING_SECONDS
        self.idle_work: Iterator[object] = iter(())
        self._worked = 0.0
        self._process: Process | None = None
        self._errors = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 (closed in close)
        self._whole_lines: deque[bytes] = deque()
        self._unread = b""
        self._has_answered, self._has_started, self._silences = False, greets, 0
        # How many cases the present process has answered, and what first went wrong with any.
        self._replies, self._first_loss = 0, ""

    def __getstate__(self) -> dict[str, Any]:
        """A copy starts a process of its own."""
        return vars(self) | {"_process": None, "_errors": None, "idle_work": iter(())}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _errors=tempfile.TemporaryFile(buffering=0))  # noqa: SIM115

    def start(self) -> Process:
        """Raises if the subject cannot be started at all, which is not a verdict on it."""
        self._whole_lines, self._unread, self._replies = deque(), b"", 0
        try:
            self._process = process = Process(self.command, self._errors, self.environment)
            for line in self._lines(process, self.seconds_to_start) if self.greets else ():
                if greeting := self._message(line):
                    if not greeting.get("ready"):
                        raise _LostError(greeting.get("error", "it gave no reason"))
                    self.arity = tuple(decoded(greeting["arity"]))
                    break
        except (_LostError, OSError) as lost:
            self.stop()
            raise NotJudgedError(f"cannot load {self.name}: {lost}") from None
        return process

    def stop(self) -> None:
        if self._process is not None:
            self._process.stop()
            self._process = None

    def close(self) -> None:
        self.stop()
        self._errors.close()

    def ask(self, case: Case, precision: str) -> Answer:
        if case.needs_python and not self.takes_python_types:
            return Answer(declined=True)
        if self._silences >= _SILENCES_BEFORE_GIVING_UP and not self._has_answered:
            self.check_it_answered()
            trouble = "not run, as it never answered within the limit"
            return Answer(trouble=trouble, mishap=Mishap.SILENCE, lost=True)
        self._errors.truncate(self._errors.seek(0))  # the child shares this position
        start, self._worked = time.monotonic(), 0
        is_new = self._process is None
        process = self._process or self.start()
        process.send(self._request(case, precision))
        try:
            answer = self._reply(process, case)
        except _LostError as lost:
            self.stop()
            if self._needs_a_process_for_each_case(lost, process):
                answer = self.ask(case, precision)
            else:
                answer = self._loss(lost, time.monotonic() - start)
                self._look_into(lost, case, precision)
        # A first start is no measure of its speed, but starting again after a crash takes time.
        answer.seconds = (
            0 if is_new and not answer.lost else time.monotonic() - start - self._worked
        )
        return answer

    def check_it_answered(self) -> None:
        """A program that has answered nothing may only have missed the protocol."""
        if self._first_loss and not (self._has_answered or self.greets):
            raise NotJudgedError(
                f"{self.name} never answered. On its first case: {self._first_loss}. It must "
                'answer each line at once, with one line of JSON that repeats the "id".'
            )

    def _needs_a_process_for_each_case(self, lost: _LostError, process: Process) -> bool:
        """Some programs read one line, answer it and end."""
        has_ended_well = isinstance(lost, _EndedError) and process.status(0) == 0
        return has_ended_well and self._replies == 1 and not self.greets

    def _look_into(self, lost: _LostError, case: Case, precision: str) -> None:
        """Raises if a program's first silence has a cause that would silence it on every case."""

        def is_answer(line: str) -> bool:
            return (_parsed(line) or {}).get("id") == case.id

        if self.greets or self._has_answered:
            return
        self._first_loss = self._first_loss or str(lost)
        if lost.mishap is not Mishap.SILENCE or self._silences > 1:
            return
        if is_answer(self._unread.decode(errors="replace")):
            cause = "its answer has no line break after it. End each answer with one."
        elif any(map(is_answer, self._error_text().splitlines())):
            cause = "it writes its answer to standard error. Write it to standard output."
        else:
            request = self._request(case, precision)
            cause = Experiments(self.command, request, is_answer, self.timeout).cause()
        if cause:
            raise NotJudgedError(f"{self.name} never answered: {cause}")

    def _request(self, case: Case, precision: str) -> bytes:
        head = {"id": case.id, "statistic": case.target, "precision": precision}
        options = {"options": case.options} if case.options else {}
        return json.dumps(head | encoded(case.arguments) | options).encode() + b"\n"

    def _reply(self, process: Process, case: Case) -> Answer:
        seconds = self.timeout * (_LARGE_CASE_FACTOR if case.size >= _LARGE_CASE_ROWS else 1)
        stray, words = "", {"error", "statistic", *outputs_of(case.target)}
        try:
            for line in self._lines(process, seconds):
                reply = self._message(line)
                if reply and reply.get("id") == case.id:
                    break
                if reply and "id" not in reply and set(reply) & words:
                    raise _LostError(
                        f'an answer without the case\'s "id": {line[:80]}', Mishap.NO_ID
                    )
                # A function's last words may say why it stopped.
                if line.strip() and (self.greets or not stray):
                    stray = line.strip()[:80]
        except _LostError as lost:
            words_before = f", after printing {stray!r}" if stray else ""
            raise type(lost)(f"{lost}{words_before}", lost.mishap) from None
        self._has_answered, self._replies = True, self._replies + 1
        answer = _answer(case, reply or {}, self.greets)
        answer.paused = answer.paused or _GFORTRAN_PAUSE in self._error_text()
        answer.lent = (reply or {}).get("lent", []) if self.greets else []
        if stray and not self.greets:
            answer.trouble, answer.mishap = f"stray output: {stray!r}", Mishap.STRAY_OUTPUT
        return answer

    def _message(self, line: str) -> dict[str, Any] | None:
        if self.greets:
            return _parsed(line.removeprefix(REPLY)) if line.startswith(REPLY) else None
        return _parsed(line)

    def _loss(self, lost: _LostError, seconds: float) -> Answer:
        is_silence = lost.mishap is Mishap.SILENCE
        if isinstance(lost, _EndedError) and not (self._has_answered or self._has_started):
            # A program that ends even when it is asked nothing has not been started at all.
            self._has_started = self.start().status(0.5 + 2 * seconds) is None
            self.stop()
            if not self._has_started:
                raise NotJudgedError(f"cannot start {self.name}: {lost}")
        self._silences += is_silence
        return Answer(
            trouble=str(lost),
            mishap=lost.mishap,
            exhausted=is_silence,
            lost=True,
            stopped=lost.mishap is Mishap.STOP,
        )

    def _lines(self, process: Process, seconds: float) -> Iterator[str]:
        deadline, received = time.monotonic() + seconds, 0
        while True:
            while self._whole_lines:
                yield self._whole_lines.popleft().decode(errors="replace")
            block = process.receive(deadline + self._work_while_waiting(process))
            if block is None:
                raise _LostError(f"no answer within {seconds:g} s", Mishap.SILENCE)
            if not (block or self._unread):
                raise self._ending(process)
            *lines, self._unread = (self._unread + (block or b"\n")).split(b"\n")
            self._whole_lines += lines
            if (received := received + len(block)) > _MOST_OUTPUT and not self.greets:
                raise _LostError("stray output without end", Mishap.STRAY_OUTPUT)
            if len(self._unread) > _MOST_OUTPUT:  # no reply is so long
                self._unread = b""

    def _work_while_waiting(self, process: Process) -> float:
        """Returns the seconds spent, for this case, that were not the subject's."""
        start = time.monotonic()
        # Only so long that a slow subject still shows as slow.
        limit = _IDLE_SECONDS if self._has_answered else _STARTING_SECONDS
        while not process.has_output() and self._worked + time.monotonic() - start < limit:
            if next(self.idle_work, None) is None:
                break
        self._worked += time.monotonic() - start
        return self._worked

    def _ending(self, process: Process) -> _EndedError:
        status = process.status(1)
        if status is None:
            how, mishap = "it closed its output", Mishap.OTHER
        elif status < 0:
            how, mishap = f"it crashed ({signal.strsignal(-status)})", Mishap.CRASH
        else:
            how, mishap = f"it stopped with status {status}", Mishap.STOP
        words = [line.strip() for line in self._error_text().splitlines() if line.strip()]
        # gfortran and Octave follow their message with a backtrace.
        stops = [line for line in words if _LAST_WORDS.match(line)]
        # The C edition's nrerror follows its message with a line that begins with dots.
        words = stops or [line for line in words if not line.startswith("...")]
        return _EndedError(how + (f": {words[-1][:200]}" if words else ""), mishap)

    def _error_text(self) -> str:
        """Reading to the end leaves the shared position where the child expects it."""
        self._errors.seek(max(self._errors.tell() - 4096, 0))
        return self._errors.read(2**20).decode(errors="replace")


def _parsed(line: str) -> dict[str, Any] | None:
    def quoted(word: re.Match[str]) -> str:
        return '"nan"' if "a" in word[1].lower() else f'"{float(word[1])}"'

    for mend in (str, lambda text: _BARE_WORD.sub(quoted, text)):
        with suppress(ValueError, RecursionError):
            return value if isinstance(value := json.loads(mend(line)), dict) else None
    return None


def _answer(case: Case, reply: dict[str, Any], is_ours: bool) -> Answer:
    error, trouble = (str(reply.get(name) or "")[:300] for name in ("error", "trouble"))
    asks_more = bool({"alternative", "confidence_level"} & set(case.options))
    answer = Answer(
        error=error, trouble=trouble, declined=asks_more and reply.get("declined") is True
    )
    has_result = is_ours and bool({"named", "unnamed"} & set(reply))
    if has_result or not (error or trouble or answer.declined):
        names = INTERVAL if "confidence_level" in case.options else ()
        try:
            fields = decoded(reply)
            answer = read_answer(
                case.target, _result(case, fields) if has_result else fields, names
            )
        except RecursionError:
            answer = Answer(trouble="an answer that is nested too deeply")
    for flag in ("paused", "stopped", "changed_input", "exhausted"):
        setattr(answer, flag, reply.get(flag) is True)
    if is_ours and trouble:
        answer.trouble, answer.misshapen = trouble, reply.get("misshapen") is True
        answer.mishap = Mishap.__members__.get(str(reply.get("mishap")), Mishap.OTHER)
        answer.returned = str(reply.get("returned", ""))
    return answer


def _result(case: Case, reply: dict[str, Any]) -> Any:
    """What a function returned. A result in R can be read both by name and in order."""
    named, unnamed = by_output(case.target, reply.get("named", {})), reply.get("unnamed")
    outputs = outputs_of(case.target)
    is_whole = unnamed is not None and len(unnamed) == len(outputs)
    if named and (outputs[0] in named or not is_whole):
        return named
    if unnamed is None or (reply.get("named") and not is_whole and len(unnamed) > 1):
        return reply["named"]
    return unnamed[0] if len(unnamed) == 1 else unnamed
