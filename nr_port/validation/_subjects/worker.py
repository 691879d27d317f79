"""The child process that holds a Python or Fortran subject, so that its faults stay in there."""

import ctypes
import importlib
import importlib.machinery
import importlib.util
import json
import os
import pickle
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import reduce
from pathlib import Path
from typing import Any

from nr_port.validation._cases.case import encoded
from nr_port.validation._subjects.child import REPLY
from nr_port.validation._subjects.compiled import lending
from nr_port.validation._subjects.compiled.calling import compiled_loader
from nr_port.validation._subjects.function import FunctionSubject
from nr_port.validation._subjects.ready_made import ready_function

# From a precision to the function to call.
Loader = Callable[[str], Callable[..., Any]]


def _import_function(path: str, is_classmate: bool) -> Callable[..., Any]:
    source, _, name = path.rpartition(":")
    if source.lower().endswith(".py"):
        # In a class, somebody else's statistics.py must not hide the real one.
        sys.path.insert(len(sys.path) if is_classmate else 0, str(Path(source).resolve().parent))
        loader = importlib.machinery.SourceFileLoader(Path(source).stem, source)
        spec: Any = importlib.util.spec_from_file_location(loader.name, source, loader=loader)
        module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
    else:
        sys.path.insert(0, os.getcwd())
        module = importlib.import_module(source)
    function: Any = reduce(getattr, name.split("."), module)
    if not callable(function):
        raise TypeError(f"{name} is not a function")
    return function  # type: ignore[no-any-return]


def _load(kind: str, source: str, target: str) -> Loader:
    if kind in ("python", "classmate"):
        function = _import_function(source, kind == "classmate")
        return lambda _: function
    if kind == "fortran":
        return compiled_loader(source, target)
    if source == "fortran":
        importlib.import_module("nr_port.fortran").erfcc(0)  # says why, if it is missing
    ready_function(source, target, "double")
    return lambda precision: ready_function(source, target, precision)


def main(kind: str, source: str, target: str) -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "w")
    # The subject must not read our requests. gfortran's PAUSE carries on when it reads "go".
    with tempfile.TemporaryFile() as keyboard:
        if kind == "fortran":
            keyboard.write(b"go\n" * 100_000)
        keyboard.seek(0)
        os.dup2(keyboard.fileno(), 0)

    printed = sys.stdout = open(1, "w", errors="replace", closefd=False)  # noqa: SIM115
    c_library = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)

    def reply(message: dict[str, Any]) -> None:
        # Whatever the subject printed goes out first, and not in the middle of a reply.
        with suppress(OSError, ValueError):
            printed.flush()
        c_library.fflush(None)
        print(f"\n{REPLY}{json.dumps(encoded(message))}", file=replies, flush=True)

    try:
        subject = FunctionSubject(_load(kind, source, target))
    except BaseException as error:
        reply({"ready": False, "error": f"{type(error).__name__}: {error}"})
        return
    reply({"ready": True, "arity": list(subject.arity)})
    while requests.peek(1):
        case, precision = pickle.load(requests)
        answer = subject.ask(case, precision)
        answer.lent = sorted(lending.lent)
        events = {
            name: value for name, value in vars(answer).items() if value and name != "outputs"
        }
        reply({"id": case.id} | answer.outputs | events | {"mishap": answer.mishap.name})


if __name__ == "__main__":
    main(*sys.argv[1:])
