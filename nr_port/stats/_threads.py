"""Threads and progress. Work is cut into short pieces, so that Ctrl-C is never kept waiting."""

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from nr_port._support.cores import usable_cores

_Piece = TypeVar("_Piece")
_Answer = TypeVar("_Answer")

# Under this many rows' worth of sorting, starting a thread costs more than it saves.
_WORTH_A_THREAD = 40_000

_listener: ContextVar[Callable[[float], None] | None] = ContextVar("listener", default=None)
_others_errors: ContextVar[Sequence[BaseException]] = ContextVar("errors", default=())


@contextmanager
def progress_to(listener: Callable[[float], None] | None) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def as_part(index: int, count: int) -> AbstractContextManager[None]:
    """Within this, progress counts towards one of `count` equal parts of the whole."""
    whole = _listener.get()
    return progress_to(whole and (lambda done: whole((index + done) / count)))


def is_watched() -> bool:
    return _listener.get() is not None


def report(done: float) -> None:
    if listener := _listener.get():
        listener(done)


def stop_if_abandoned() -> None:
    """For a long piece to call now and then: Ctrl-C reaches only the main thread."""
    if _others_errors.get():
        raise InterruptedError


def thread_count(workers: int | None, effort: float) -> int:
    """How many threads to use, for work that takes as long as sorting `effort` rows."""
    if effort < _WORTH_A_THREAD:
        return 1
    if workers is None or workers == -1:
        workers = usable_cores()
    return min(workers, int(2 * effort // _WORTH_A_THREAD))


def in_threads(
    function: Callable[[_Piece], _Answer],
    pieces: Sequence[_Piece],
    threads: int,
    reporting: bool = False,
) -> list[_Answer]:
    """Map in order. The calling thread works too, and an error in any stops them all."""
    answers: list[Any] = [None] * len(pieces)
    tickets = iter(range(len(pieces)))
    errors: list[BaseException] = []

    def work() -> None:
        try:
            for index in tickets:
                if errors:
                    return
                if not reporting:
                    answers[index] = function(pieces[index])
                    continue
                with as_part(index, len(pieces)):
                    answers[index] = function(pieces[index])
                    report(1)
        except BaseException as error:
            errors.append(error)

    def help_out() -> None:
        _others_errors.set(errors)
        work()

    helpers = []
    for _ in range(min(threads, len(pieces)) - 1):
        helper = threading.Thread(target=help_out)
        try:
            helper.start()
        except RuntimeError:  # the system has no thread to spare
            break
        helpers.append(helper)
    work()
    for helper in helpers:
        helper.join()
    if errors:
        raise errors[0]
    return answers


def interruptibly(function: Callable[[], _Answer]) -> _Answer:
    """For one long call of NumPy's. It runs in a thread, so that Ctrl-C need not wait for it."""
    answer: Future[_Answer] = Future()

    def work() -> None:
        try:
            answer.set_result(function())
        except BaseException as error:
            answer.set_exception(error)

    try:
        threading.Thread(target=work, daemon=True).start()
    except RuntimeError:  # the system has no thread to spare
        return function()
    return answer.result()
