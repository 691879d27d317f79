"""Runs the benchmarks named on the command line, or all, and writes docs/performance.md."""

import os
import platform
import re
import sys
import warnings
from importlib import import_module, metadata
from pathlib import Path

PAGE = Path(__file__).parents[1] / "docs" / "performance.md"


def machine() -> str:
    from nr_port.stats._kernels import kernels

    info = Path("/proc/cpuinfo")
    models = re.findall(r"model name\s*: (.*)", info.read_text()) if info.exists() else []
    names = ("numpy", "scipy", "pandas", "polars")
    versions = ", ".join(f"{name} {metadata.version(name)}" for name in names)
    return (
        f"{models[0] if models else platform.processor()}, {os.cpu_count()} cores, "
        f"{platform.system()} {platform.machine()}, {kernels.__name__.rpartition('_')[2]} kernels; "
        f"Python {platform.python_version()}, {versions}."
    )


def write(name: str, text: str) -> None:
    old = PAGE.read_text(encoding="utf-8")
    block = re.compile(rf"(<!-- generated: {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    PAGE.write_text(block.sub(lambda m: f"{m[1]}\n{text}\n\n{m[2]}", old), encoding="utf-8")


if __name__ == "__main__":
    warnings.simplefilter("ignore", RuntimeWarning)
    for name in sys.argv[1:] or ["reading", "peers", "scaling"]:
        lines = []
        for row in import_module(f"benchmarks.{name}").rows():
            lines.append(f"| {' | '.join(row)} |")
            print(lines[-1], flush=True)
        lines.insert(1, "|---" * len(row) + "|")
        write(name, "\n".join(lines))
    write("machine", machine())
