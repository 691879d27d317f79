"""Runs a compiled subject over many samples, in a process that a crash or a hang can end."""

import ctypes
import mmap
import os
import signal
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from nr_port._support.types import Array

HANG_SECONDS = 0.25
# As in subjects/scratch.h.
OUTPUTS = 5


class Batch:
    def __init__(self, samples: Sequence[Any]) -> None:
        self.sizes = np.array([[len(part) for part in sample] for sample in samples])
        self.data = np.concatenate([part.ravel() for sample in samples for part in sample])
        self.width = samples[0][0].ndim
        self.out = np.frombuffer(mmap.mmap(-1, 8 * OUTPUTS * len(samples))).reshape(-1, OUTPUTS)
        self.done = np.frombuffer(mmap.mmap(-1, 8), np.int64)

    def answers(self, library: Path, known: Array | None = None) -> Array:
        """The outputs of each sample, up to the first that stops it."""
        self.done[0], self.out[:] = 0, 0
        if not (child := os.fork()):
            try:
                self._run(library, known)
                os._exit(0)
            finally:
                os._exit(1)
        seen, started = 0, self._cpu_seconds(child)
        while not (ended := os.waitpid(child, os.WNOHANG))[0]:
            time.sleep(0.01)
            now = self._cpu_seconds(child)
            if self.done[0] > seen:
                seen, started = self.done[0], now
            elif now - started > HANG_SECONDS:
                os.kill(child, signal.SIGKILL)
        assert os.waitstatus_to_exitcode(ended[1]) <= 0, "it could not be loaded"
        return self.out[: self.done[0]].copy()

    def _run(self, library: Path, known: Array | None) -> None:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
        count, width = ctypes.c_long(len(self.sizes)), ctypes.c_long(self.width)
        arrays = self.out.ctypes, None if known is None else known.ctypes, self.done.ctypes
        ctypes.CDLL(str(library)).run(count, self.sizes.ctypes, self.data.ctypes, width, *arrays)

    @staticmethod
    def _cpu_seconds(process: int) -> float:
        """In its own code, so that a busy machine does not make it seem to hang. Linux only."""
        fields = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()
        return int(fields[11]) / os.sysconf("SC_CLK_TCK")
