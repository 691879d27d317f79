"""The one subject that a command names, in whichever of the four ways."""

import math
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from nr_port._support.command_line import split_command
from nr_port._support.cores import usable_cores
from nr_port.validation._subjects import choosing, whole_class
from nr_port.validation._subjects.compiled import entries
from nr_port.validation._subjects.compiled.sources import sources_at
from nr_port.validation._subjects.entry import Entry
from nr_port.validation._subjects.process import unwinding_on_signals
from nr_port.validation._subjects.ready_made import READY_MADE

# With more, the slowest routine alone decides the time.
_MOST_JOBS = 4


class Source:
    def __init__(
        self, target: str | None, cmd: str | None, fortran: str | None, c: str | None, prefix: str
    ) -> None:
        self.class_files = whole_class.files_of(target or "")
        kinds: list[tuple[Callable[..., Iterator[Entry]], str | None]] = [
            (whole_class.entries if self.class_files else choosing.named, target),
            (choosing.program, cmd),
            (partial(entries.fortran, prefix=prefix), fortran),
            (partial(entries.c_family, prefix=prefix), c),
        ]
        given = [(make, name) for make, name in kinds if name is not None]
        if len(given) != 1:
            raise ValueError(
                "name exactly one thing to validate: a function such as mine.py:rho, a library "
                "such as scipy, --cmd PROGRAM, --fortran FOLDER or --c FOLDER"
            )
        self.folder = fortran or c or ""
        if prefix and not self.folder:
            raise ValueError("--prefix goes with --c or --fortran")
        ((self._make, self.name),) = given
        self._module, self._cmd = choosing.file_and_function(target or "")[0], cmd or ""
        self._is_ready_made = target in READY_MADE

    @property
    def most_hangs(self) -> float:
        return whole_class.MOST_HANGS if self.class_files else math.inf

    @property
    def usual_jobs(self) -> int:
        """A user's own program may not bear being run twice at once."""
        is_ours_to_run = self.folder or self.class_files or self._is_ready_made
        return min(usable_cores(), _MOST_JOBS) if is_ours_to_run else 1

    def files(self) -> list[str]:
        """All that it may be made of, which no report must overwrite."""
        sources = sources_at(Path(self.folder)) if self.folder else []
        as_module = f"{self._module.replace('.', '/')}.py"
        words = split_command(self._cmd)
        return [*self.class_files, self._module, as_module, *words, self.folder, *map(str, sources)]

    @contextmanager
    def entries(
        self, targets: Sequence[str], precision: str | None, timeout: float, **keywords: Any
    ) -> Iterator[Iterator[Entry]]:
        """What it builds lasts as long as this context."""
        with unwinding_on_signals(), tempfile.TemporaryDirectory() as scratch:
            yield self._make(self.name, targets, precision, timeout, Path(scratch), **keywords)
