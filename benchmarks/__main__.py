"""Runs the benchmarks, and writes their tables into docs/performance.md.

With arguments, it runs only the rows whose table or name contains one of them, in any case.
It exits with 1 if a figure is under its floor or over its limit.
"""

import os
import platform
import re
import sys
import warnings
from importlib import import_module, metadata
from pathlib import Path

from benchmarks.timing import OutOfBounds

PAGE = Path(__file__).parents[1] / "docs" / "performance.md"
# Reading comes first: a child's peak memory starts from its parent's.
TABLES = [
    "reading",
    "pairs",
    "matrices",
    "resampling",
    "calibration",
    "growth",
    "limit",
    "scaling",
    "library",
]
# These would hold NumPy's BLAS back.
_BLAS_SETTINGS = r"OPENBLAS_(CORETYPE|L2_SIZE)|\w+_(NUM|MAXIMUM)_THREADS"


def machine() -> str:
    from threadpoolctl import threadpool_info

    from nr_port.stats._kernels import kernels

    info = Path("/proc/cpuinfo")
    models = re.findall(r"model name\s*: (.*)", info.read_text()) if info.exists() else []
    names = ("numpy", "scipy", "pandas", "polars")
    versions = ", ".join(f"{name} {metadata.version(name)}" for name in names)
    blas = {
        f"{lib['internal_api']} for {lib.get('architecture')}"
        for lib in threadpool_info()
        if lib["user_api"] == "blas"
    }
    return (
        f"{models[0] if models else platform.processor()}, {os.cpu_count()} cores, "
        f"{platform.system()} {platform.machine()}, {kernels.__name__.rpartition('_')[2]} kernels; "
        f"Python {platform.python_version()}, {', '.join([versions, *sorted(blas)])}."
    )


def _block(name: str) -> re.Pattern[str]:
    return re.compile(rf"(<!-- generated: {name} -->\n)(.*?)(<!-- end -->)", re.DOTALL)


def read(name: str) -> list[str]:
    ((_, text, _),) = _block(name).findall(PAGE.read_text(encoding="utf-8"))
    return text.strip().splitlines()


def write(name: str, lines: list[str]) -> None:
    text, old = "\n".join(lines), PAGE.read_text(encoding="utf-8")
    PAGE.write_text(_block(name).sub(lambda m: f"{m[1]}\n{text}\n\n{m[3]}", old), encoding="utf-8")


def _line(cells: list[str] | tuple[str, ...]) -> str:
    return f"| {' | '.join(cells)} |"


def main(wanted: list[str]) -> None:
    # One page must not mix the figures of two machines.
    writes, measured = not wanted or read("machine") == [machine()], 0
    faults = []
    for name in TABLES:
        table = import_module(f"benchmarks.{name}")
        lines = [_line(table.HEADER), "|---" * len(table.HEADER) + "|"]
        for key, measure in table.rows():
            if not wanted or any(
                w.lower() in f"{name}: {key[0]}, {key[1]}".lower() for w in wanted
            ):
                cells = measure()
                lines.append(_line([*key, *cells]))
                print(lines[-1], flush=True)
                measured += 1
                if any(isinstance(cell, OutOfBounds) for cell in cells):
                    faults.append(lines[-1])
            else:
                lines += [line for line in read(name) if line.startswith(_line(key))]
        if writes:
            write(name, lines)
    if not measured:
        sys.exit(f"No row has such a name. The tables are {', '.join(TABLES)}; see {PAGE}.")
    if writes:
        write("machine", [machine()])
    else:
        print(f"{PAGE.name} is from another machine or other versions, and is left as it was.")
    if faults:
        sys.exit("\n".join(["These rows are under a floor or over a limit:", *faults]))


if __name__ == "__main__":
    for setting in [name for name in os.environ if re.fullmatch(_BLAS_SETTINGS, name)]:
        del os.environ[setting]
    warnings.simplefilter("ignore", RuntimeWarning)
    main(sys.argv[1:])
