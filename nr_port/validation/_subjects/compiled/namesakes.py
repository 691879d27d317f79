"""Builds a routine again with another header of the same name, when the nearest will not do."""

from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

from nr_port.validation._subjects.compiled.building import Build, CompileError, HiddenError, Library
from nr_port.validation._subjects.compiled.sources import Folder
from nr_port.validation._subjects.subject import NotJudgedError

_MOST_TRIES = 8


class TryingNamesakes:
    """A build that stands for several, each of which passes over some of the headers."""

    def __init__(self, folder: Folder, make: Callable[[Folder], Build]) -> None:
        self.folder, self._make = folder, make
        self._builds: dict[frozenset[Path], Build] = {}
        # Choices that have worked for some routine, and so are likely to work again.
        self._proven: list[frozenset[Path]] = []
        self._nearest = self._without(frozenset())
        self.names, self.helpers = self._nearest.names, self._nearest.helpers

    def versions(self, target: str) -> list[list[str]]:
        return self._nearest.versions(target)

    def library(
        self, target: str, borrowed: Collection[str] = (), version: int = 0, **keywords: Any
    ) -> Library:
        tries: list[frozenset[Path]] = [frozenset()]
        failures: list[Library | NotJudgedError] = []
        while tries and len(failures) < _MOST_TRIES:
            passed_over = tries.pop(0)
            build = self._without(passed_over)
            if build.versions(target) != self.versions(target):
                continue
            try:
                library = build.library(target, borrowed, version, **keywords)
            except HiddenError:
                raise
            except NotJudgedError as error:
                failures.append(error)
                complaint = str(error)
            else:
                library.notes += build.folder.notes_on_headers(library.origin)
                # Fortran is linked even without a helper that does not compile.
                errors = [
                    each for each in library.missing.values() if isinstance(each, CompileError)
                ]
                if not errors:
                    self._proven = list(dict.fromkeys([*self._proven, passed_over]))
                    return library
                failures.append(library)
                complaint = str(errors[0])
            # The headers that the complaint points to go first, and the rest last.
            blamed, rest = build.folder.suspects(complaint)
            tries = [passed_over | {each} for each in blamed] + tries
            tries += [passed_over | {each} for each in rest]
            if not passed_over:
                tries = [*filter(None, self._proven), *tries]
        # The try that got furthest says best what is in the way.
        outcome = min(failures, key=lambda f: (not isinstance(f, Library), type(f) is CompileError))
        if isinstance(outcome, NotJudgedError):
            raise outcome
        return outcome

    def _without(self, passed_over: frozenset[Path]) -> Build:
        if passed_over not in self._builds:
            self._builds[passed_over] = self._make(self.folder.without(passed_over))
        return self._builds[passed_over]
