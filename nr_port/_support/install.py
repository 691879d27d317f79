"""Explains, in one line, why a compiled part of the package is missing and how to get it."""

import sys
from pathlib import Path

_SHADOWED = (
    "Python found nr_port's sources in the checkout, which hold no compiled code. Start Python "
    "in another folder or with -P, or run 'make build' and use .venv/bin/python."
)
_MINGW = "MinGW-w64, with its bin folder on the PATH"
_WHERE_FROM = {
    "GCC or Clang": {
        "linux": "apt-get install gcc python3-dev",
        "darwin": "xcode-select --install",
        "win32": _MINGW,
    },
    "gfortran": {
        "linux": "apt-get install gfortran",
        "darwin": "brew install gcc",
        "win32": _MINGW,
    },
}


def why_not_built(compiler: str) -> str:
    return (
        _SHADOWED if _is_shadowed() else f"nr-port was built without it. {how_to_build(compiler)}"
    )


def how_to_build(compiler: str) -> str:
    source = _WHERE_FROM[compiler].get(sys.platform)
    return (
        f"Install {compiler}{f' ({source})' if source else ''}, then run 'pip install "
        "--force-reinstall --no-deps --no-cache-dir .' in nr-port's source folder; or install a "
        "wheel built for this platform."
    )


def _is_shadowed() -> bool:
    """Whether this is the checkout's own folder, imported in place of an installed copy."""
    in_checkout = (Path(__file__).parents[2] / "meson.build").is_file()
    return in_checkout and "_nr_port_editable_loader" not in sys.modules
