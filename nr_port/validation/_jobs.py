"""Runs the targets of one command, in turn or side by side.

Judging is pure Python, so each job is a process. It reads a pickled task, and writes back the
shares that are done and then the report. multiprocessing would run a caller's script again.
"""

import gc
import os
import pickle
import queue
import subprocess
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, closing, suppress
from dataclasses import replace
from functools import partial
from itertools import chain, tee

from nr_port.validation._cases.case import Case
from nr_port.validation._helpers import helper_notes
from nr_port.validation._locating.follow_up import follow_up_entry
from nr_port.validation._reports.known import Known
from nr_port.validation._reports.report import Report
from nr_port.validation._run import run
from nr_port.validation._settings import Settings
from nr_port.validation._subjects.entry import Entry
from nr_port.validation._subjects.process import Family, unwinding_on_signals
from nr_port.validation._subjects.subject import NotJudgedError

Advance = Callable[[float], None]

_SECONDS_TO_TIDY = 3
# Of the progress that is shown, where a search for the faulty line follows.
_SHARE_OF_JUDGING = 0.4


def run_all(
    entries: Iterable[Entry], settings: Settings, known: Known, jobs: int, advance: Advance
) -> list[Report]:
    """The reports, in the order of the entries."""
    to_run, kept = tee(entries)
    reports = _reports(to_run, settings, known, jobs, advance)
    for entry, report in zip(kept, reports, strict=True):
        # Every try at a hang would cost the whole time limit.
        failing = [f.case for f in report.failures if not f._is_hang]
        if not report.other_bits:
            report.notes += helper_notes(entry, failing, settings)
    return reports


def _reports(
    entries: Iterable[Entry], settings: Settings, known: Known, jobs: int, advance: Advance
) -> list[Report]:
    entries, shares = iter(entries), {}
    cases: dict[str, Case] = {}
    first = next(entries)

    def advance_one(place: int, share: float) -> None:
        shares[place] = share
        advance(sum(shares.copy().values()) / first.among)

    tasks = ((e, partial(advance_one, place)) for place, e in enumerate(chain([first], entries)))
    if min(jobs, first.among) == 1:
        return [
            _sharing_cases(_run_entry(entry, settings, known, progress), cases)
            for entry, progress in tasks
        ]

    with ExitStack() as stack:
        threads = stack.enter_context(ThreadPoolExecutor(jobs))
        idle: queue.SimpleQueue[_Job] = queue.SimpleQueue()
        for _ in range(min(jobs, first.among)):
            idle.put(stack.enter_context(closing(_Job())))

        def in_an_idle_job(task: bytes, progress: Advance) -> Report:
            job = idle.get()
            try:
                return _sharing_cases(job.run(task, progress), cases)
            finally:
                idle.put(job)

        futures = []
        for entry, progress in tasks:
            with closing(entry.subject):
                task = pickle.dumps((entry._replace(rebuilt=None), settings, known))
            futures.append(threads.submit(in_an_idle_job, task, progress))
        return list(map(_awaited, futures))


def _run_entry(entry: Entry, settings: Settings, known: Known, advance: Advance) -> Report:
    settings = replace(settings, precision=entry.precision)
    judging = _SHARE_OF_JUDGING if settings.locate else 1.0
    with closing(entry.subject):
        report = run(
            entry.subject, entry.target, settings, known, lambda s: advance(judging * s),
            entry.lineage,
        )  # fmt: skip
    follow_up_entry(report, entry, settings, known, lambda s: advance(judging + (1 - judging) * s))
    advance(1.0)
    return report


def _sharing_cases(report: Report, cases: dict[str, Case]) -> Report:
    """A report's cases take some 40 MB, and a whole class has the same ones."""
    for verdict in report.verdicts:
        verdict.case = cases.setdefault(f"{report.precision} {verdict.case.id}", verdict.case)
        if verdict.failure:
            verdict.failure.case = verdict.case
    return report


def _awaited(future: Future[Report]) -> Report:
    while not future.done():
        wait([future], 0.2)  # in short waits, which Ctrl-C can end on Windows too
    return future.result()


class _Job:
    def __init__(self) -> None:
        # In a session of its own, so that Ctrl-C reaches it only through `close`.
        self._process = Family([sys.executable, "-P", "-m", __name__])

    def run(self, task: bytes, advance: Advance) -> Report:
        tasks, messages = self._process.stdin, self._process.stdout
        assert tasks is not None
        assert messages is not None
        try:
            tasks.write(task)
            tasks.flush()
            while isinstance(message := pickle.load(messages), float):
                advance(message)
        except (EOFError, OSError, pickle.UnpicklingError):
            status = self._process.wait()
            raise NotJudgedError(
                f"one of the parallel processes ended with status {status}; try --jobs 1"
            ) from None
        if not isinstance(message, Report):
            raise message
        return message

    def close(self) -> None:
        if sys.platform != "win32":  # its subject is in yet another session, which it must end
            self._process.terminate()
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(_SECONDS_TO_TIDY)
        self._process.end()
        with suppress(OSError), self._process:  # closes the pipes
            pass


def _serve() -> None:
    messages = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    gc.set_threshold(200_000)  # the cases are millions of objects, and no garbage

    def send(message: object) -> None:
        pickle.dump(message, messages)
        messages.flush()

    with unwinding_on_signals(), suppress(EOFError, BrokenPipeError):
        while True:
            entry, settings, known = pickle.load(sys.stdin.buffer)
            try:
                send(_run_entry(entry, settings, known, send))
            except (ValueError, ArithmeticError, ImportError, MemoryError, OSError) as error:
                send(error)


if __name__ == "__main__":
    _serve()
