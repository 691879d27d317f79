"""The process in which experiments run. It reads pickled tasks, and answers each in turn."""

import faulthandler
import importlib.util
import io
import os
import pickle
import sys
import warnings
from collections.abc import Callable
from importlib.machinery import SourceFileLoader
from typing import IO, Any, NamedTuple

from nr_port.validation._locating.limits import TooSlow, limit_this_process, time_limit
from nr_port.validation._locating.listing import Edit
from nr_port.validation._locating.program import Program

# A reply starts with its length, in so many bytes.
LENGTH_BYTES = 8


class Task(NamedTuple):
    """`work` is called with the `Program` and the arguments. If it fails, the reply is None."""

    work: Callable[..., Any]
    arguments: tuple[Any, ...]
    seconds: float


def serve(load: Callable[[], Callable[..., Any]], tasks: IO[bytes], replies: IO[bytes]) -> None:
    def reply(result: Any) -> None:
        message = pickle.dumps(result)
        replies.write(len(message).to_bytes(LENGTH_BYTES) + message)
        replies.flush()

    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1, 2):
        os.dup2(nowhere, stream)
    sys.stdout = sys.stderr = open(nowhere, "w", encoding="utf-8", errors="replace")  # noqa: SIM115
    sys.stdin = io.StringIO()
    faulthandler.disable()
    warnings.simplefilter("ignore")
    program = Program(load())
    limit_this_process()
    reply(True)
    while True:
        for task in pickle.load(tasks):
            try:
                with time_limit(task.seconds):
                    result = task.work(program, *task.arguments)
            except (Exception, TooSlow):
                result = None
            reply(result)


def _import_as_edited(edit: Edit) -> None:
    """Have Python read the file with this edit in it, and keep no compiled copy."""
    usual, file = SourceFileLoader.get_code, os.path.abspath(edit.file)

    def get_code(loader: SourceFileLoader, fullname: str) -> Any:
        if not os.path.samefile(loader.path, file):
            return usual(loader, fullname)
        lines = io.StringIO(importlib.util.decode_source(loader.get_data(loader.path))).readlines()
        return compile("".join(edit.applied_to(lines)), loader.path, "exec", dont_inherit=True)

    SourceFileLoader.get_code = get_code  # type: ignore[assignment, method-assign]


def main() -> None:
    tasks, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    load, edit = pickle.load(tasks)
    if edit:
        _import_as_edited(edit)
    serve(load, tasks, replies)
