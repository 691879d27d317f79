"""The correlation, association and Kolmogorov-Smirnov routines of the book Numerical Recipes.

The functions here and in `nr_port.fortran` give the same results as the book's code, to the last
bit and including its mistakes. For the true values, use `nr_port.oracle` or `nr_port.stats`.
"""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

__version__ = Path(__file__).with_name("VERSION").read_text(encoding="ascii").strip()

if TYPE_CHECKING:
    from nr_port import port as port
    from nr_port import results as results
    from nr_port.port import *  # noqa: F403
    from nr_port.results import PauseWarning as PauseWarning
else:
    # The port is loaded on first use, so that the command can prepare for NumPy's start.

    def __getattr__(name: str) -> Any:
        if name in _with_port():
            return globals()[name]
        return import_module("nr_port._support.guessed_names").missing_function(__name__, name)

    def __dir__() -> list[str]:
        return sorted(_with_port())

    def _with_port() -> dict[str, Any]:
        port = import_module("nr_port.port")
        public = {"PauseWarning": import_module("nr_port.results").PauseWarning}
        public |= {name: getattr(port, name) for name in port.__all__}
        globals().update(public | {"__all__": list(public)} | globals())
        return globals()
