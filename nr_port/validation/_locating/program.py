"""The user's function, inside the process that experiments on it."""

import gc
import inspect
import sys
import traceback
from collections import defaultdict
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from types import CodeType, FrameType, FunctionType, ModuleType
from typing import Any

from nr_port.textbook.internal import tracing_with
from nr_port.validation._cases.case import Case
from nr_port.validation._locating.limits import TooSlow
from nr_port.validation._locating.listing import Edit, Line, Listing
from nr_port.validation._locating.ownership import is_own, runs_own_code, shape_of
from nr_port.validation._locating.patching import Patcher
from nr_port.validation._locating.state import all_code, restorers
from nr_port.validation._subjects.answers import Answer
from nr_port.validation._subjects.function import FunctionSubject

_CACHED = type(lru_cache(abs))


@dataclass
class Course:
    """What the function did on one case."""

    # It is None if the function was stopped for taking too long.
    answer: Answer | None = None
    lines: set[Line] = field(default_factory=set)
    # Where it raised the exception that ended it, if any did.
    raised_at: Line | None = None
    # The file, the name and the first line of each function that ran.
    functions: set[tuple[str, str, int]] = field(default_factory=set)
    # By file, as in a `Listing`.
    shapes: dict[str, dict[str, str]] = field(default_factory=dict)


class Program:
    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function
        self._subject = FunctionSubject(lambda _: function)
        self._functions: dict[str, list[FunctionType]] = {}
        self._restorers: dict[str, list[Callable[[], Any]]] = {}
        self._patchers: dict[str, Patcher] = {}
        # For each file that has been seen to run: some of its code, or its module, and its globals.
        self._running: dict[str, tuple[CodeType | ModuleType, dict[str, Any]]] = {}
        self._caches: list[Any] = []
        self._edit: Edit | None = None
        self._look_around()

    def _look_around(self) -> None:
        """Find the user's functions wherever they are held: in modules, classes or closures."""
        found = defaultdict(list)
        for thing in gc.get_objects():
            if type(thing) is FunctionType and is_own(thing.__code__.co_filename):
                found[thing.__code__.co_filename].append(thing)
            elif type(thing) is _CACHED:
                code = getattr(getattr(thing, "__wrapped__", None), "__code__", None)
                self._caches += [thing] if code and is_own(code.co_filename) else []
        for file in found.keys() - self._functions.keys():
            self._functions[file], self._restorers[file] = found[file], restorers(found[file])
        gc.freeze()  # a collection of all that is already here could outlast a try's time

    def afresh(self) -> None:
        """With no edit, and nothing left from earlier calls."""
        if self._edit and self._edit.file in self._patchers:
            self._patchers[self._edit.file].undo()
        self._edit = None
        for file in self._running:
            for restore in self._restorers.get(file, ()):
                restore()
        for cache in self._caches:
            cache.cache_clear()

    def listings(self, courses: Collection[Course]) -> dict[str, Listing | None]:
        """Those of the files that ran. It is None for one whose source cannot be had."""
        found: dict[str, Listing | None] = {}
        ran = {each for course in courses for each in course.functions}
        for file in sorted({file for file, _, _ in ran} | self._files_of_constants()):
            found[file] = None
            with suppress(OSError, TypeError, SyntaxError, LookupError):
                patcher = self._patcher(file)
                if all(patcher.defines(name, line) for each, name, line in ran if each == file):
                    shapes = {k: v for c in courses for k, v in c.shapes.get(file, {}).items()}
                    found[file] = patcher.listing(shapes)
        return found

    def _files_of_constants(self) -> set[str]:
        """Find the user's modules that hold a number which the running code uses."""
        found = set()
        for file, (_, scope) in list(self._running.items()):
            codes = [c for each in self._functions.get(file, ()) for c in all_code(each.__code__)]
            names = {name for code in codes for name in code.co_names}
            used = {id(scope[name]) for name in names & scope.keys()}
            for module in list(sys.modules.values()):
                held = getattr(module, "__dict__", {})
                if isinstance(other := held.get("__file__"), str) and is_own(other):
                    numbers = [held[name] for name in names & held.keys() if shape_of(held[name])]
                    if numbers and used & {id(module), *map(id, numbers)}:
                        self._running.setdefault(other, (module, held))
                        found.add(other)
        return found

    def _patcher(self, file: str) -> Patcher:
        if file not in self._functions:  # the function may import it when it is first called
            self._look_around()
        if file not in self._patchers:
            # A file that was loaded twice leaves older functions about, with globals of their own.
            part, scope = self._running[file]
            functions = [f for f in self._functions.get(file, ()) if f.__globals__ is scope]
            lines = list(inspect.findsource(part)[0])
            self._patchers[file] = Patcher(file, lines, scope, functions)
        return self._patchers[file]

    def prepare(self, files: Collection[str]) -> None:
        """Get ready for edits to those of these files that a followed case has used."""
        for file in (self._files_of_constants() | self._running.keys()) & set(files):
            self._patcher(file)
        self.afresh()

    def _use(self, edit: Edit | None) -> None:
        if edit == self._edit:
            return
        self.afresh()
        if edit is None:
            return
        # It is noted first, so that a change that is broken off is still undone.
        self._edit = edit._replace(text="")
        changed = self._patchers[edit.file].apply(edit)
        # Another file may have imported a constant.
        for scope in (scope for _, scope in self._running.values()):
            scope.update({k: new for k, (old, new) in changed.items() if scope.get(k) is old})
        self._edit = edit

    def ask(self, edit: Edit | None, case: Case, precision: str) -> Answer:
        self._use(edit)
        return self._subject.ask(case, precision)

    def follow(self, edit: Edit | None, case: Case, precision: str) -> Course:
        """Ask one case, and note which lines it runs."""
        course = Course()
        self.afresh()
        self._use(edit)

        def on_call(frame: FrameType, event: str, argument: Any) -> Any:
            code = frame.f_code
            if not runs_own_code(frame) or code.co_name == "<module>":
                return None
            self._running.setdefault(file := code.co_filename, (code, frame.f_globals))
            is_new = (key := (file, code.co_name, code.co_firstlineno)) not in course.functions
            course.functions.add(key)

            def on_event(frame: FrameType, event: str, argument: Any) -> Any:
                if event == "line":
                    course.lines.add((file, frame.f_lineno))
                elif event == "exception":
                    course.raised_at = _innermost(argument[2])
                elif event == "return" and is_new:
                    shapes = ((name, shape_of(value)) for name, value in frame.f_locals.items())
                    course.shapes.setdefault(file, {}).update(each for each in shapes if each[1])
                return on_event

            return on_event

        with suppress(TooSlow), tracing_with(on_call):
            course.answer = self._subject.ask(case, precision)
        if not (course.answer and course.answer.error):
            course.raised_at = None
        return course


def _innermost(trace: Any) -> Line:
    lines = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(trace)]
    return [line for line in lines if is_own(line[0])][-1]
