"""Threads, instruction sets, interruption and lack of memory."""

import os
import platform
import shutil
import signal
import subprocess
import sys

import numpy as np
import pytest

from nr_port import stats
from nr_port.stats._threads import progress_to
from tests.support import ROOT

X, NOISE = np.random.default_rng(0).standard_normal((2, 900_001))
Y = 0.003 * X + NOISE
TABLE = X[:120_000].reshape(-1, 40)

LONG_RUNS = {
    "matrix": lambda: stats.matrix(X[1:].reshape(-1, 300), "kendall", workers=2),
    "Pearson matrix": lambda: stats.matrix(TABLE),
    "batch": lambda: stats.kendall(X[1:].reshape(-1, 300), Y[:300], axis=1, workers=2),
    "exact Spearman": lambda: stats.spearman([*X[:17], X[0]], Y[:18], method="exact"),
    "exact Kendall": lambda: stats.kendall(X[:99], Y[:99], method="exact"),
    "exact Kendall with ties": lambda: stats.kendall(X[:15].round(), Y[:15], method="exact"),
    "exact 2-D": lambda: stats.ks2d(TABLE[:12, :2], TABLE[12:24, :2], method="exact"),
    "permutation": lambda: stats.pearson(X[:99], Y[:99], method="permutation"),
}


def python(program, **environment):
    command = [sys.executable, "-W", "ignore", "-c", program]
    return subprocess.check_output(command, text=True, env=os.environ | environment)


@pytest.mark.filterwarnings("ignore::nr_port.stats.ApproximationWarning")
def test_any_number_of_workers_gives_the_same_bits():
    def results(workers):
        points = np.column_stack([X, Y.round(1)])[:100_000]
        pairs = [t(X, Y, workers=workers) for t in (stats.pearson, stats.spearman, stats.kendall)]
        squares = [stats.matrix(TABLE, name, workers=workers) for name in ("spearman", "kendall")]
        plane = stats.ks2d(points[:30_000], points[30_000:], workers=workers)
        return pairs, plane, [square.tobytes() for result in squares for square in result]

    assert results(1) == results(2) == results(7) == results(None)


@pytest.mark.slow_when_sanitized
def test_every_build_of_the_kernels_gives_the_same_bits():
    program = """
import zlib
import numpy as np
from nr_port import stats
print(stats._kernels.kernels.__name__)
for n in (9, 1001, 100_001):
    x, y = np.random.default_rng(n).standard_normal((2, n)) + 100
    print(stats.pearson(x, y), stats.spearman(x, y), stats.kendall(x, y.round(2)))
    print(stats.ks2d(np.c_[x, y], np.c_[y, x]))
table = np.random.default_rng(0).standard_normal((300, 37)) + 100
for data in (table, table.round(), np.where(table > 101.5, np.nan, table)):
    for name in ("pearson", "spearman", "kendall"):
        square = stats.matrix(data, name, missing="pairwise")
        results = square, getattr(stats, name)(data, table[0], axis=1)
        print([zlib.crc32(np.nan_to_num(field)) for result in results for field in result])
"""
    portable = python(program, NR_PORT_KERNELS="portable").splitlines()
    assert portable[0].endswith("_portable")
    for build in ("avx2", ""):
        assert portable[1:] == python(program, NR_PORT_KERNELS=build).splitlines()[1:]


@pytest.mark.slow_when_sanitized
@pytest.mark.parametrize("flag", ["-ffast-math", "-Ofast", "-ffinite-math-only"])
def test_the_kernels_refuse_fast_math_unless_it_is_overridden(flag):
    header = str(ROOT / "nr_port/stats/kernels/double_double.h")
    command = [shutil.which("cc") or "gcc", "-fsyntax-only", "-xc", header, flag]
    assert "without fast-math" in subprocess.run(command, capture_output=True, text=True).stderr
    subprocess.run([*command, "-fno-fast-math"], check=True)


@pytest.mark.parametrize("name", ["pearson", "spearman", "kendall"])
def test_progress_rises_through_each_pair(name):
    steps = []
    with progress_to(steps.append):
        stats.matrix(TABLE[:30, :3], name, method="permutation", n_resamples=50)
    assert steps == sorted(steps)
    assert len(set(steps)) >= 150
    assert 0.8 < steps[-1] <= 1


@pytest.mark.parametrize("name", LONG_RUNS)
def test_ctrl_c_stops_a_long_run_at_its_next_step(name):
    steps = []

    def interrupt(done):
        steps.append(done)
        signal.raise_signal(signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with progress_to(interrupt), pytest.raises(KeyboardInterrupt):
            LONG_RUNS[name]()
    finally:
        signal.signal(signal.SIGINT, previous)
    assert len(steps) == 1
    assert steps[0] < 1


@pytest.mark.skipif(platform.system() != "Linux", reason="only Linux enforces RLIMIT_AS")
@pytest.mark.slow_when_sanitized
def test_running_out_of_memory_is_a_memory_error():
    program = """
import re, resource
import numpy as np
from nr_port import stats
x = np.random.default_rng(0).standard_normal(6_000_000)
points = x.reshape(-1, 2)
used = 1024 * int(re.findall(r"VmSize:\\s*(\\d+)", open("/proc/self/status").read())[0])
resource.setrlimit(resource.RLIMIT_AS, (used + 40_000_000, resource.RLIM_INFINITY))
for call in (
    lambda: stats.spearman(x, x),
    lambda: stats.kendall(x, x, workers=1),
    lambda: stats.ks2d(points, points),
    lambda: stats.matrix(points, "kendall"),
    lambda: stats.spearman([*x[:19], x[0]], x[20:40], method="exact"),
):
    try:
        call()
    except MemoryError:
        print("refused")
print(stats.kendall([1, 2, 3], [1, 3, 2]).score)
"""
    assert python(program).split() == ["refused"] * 5 + ["1"]
