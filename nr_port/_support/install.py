"""Explains why a compiled part of the package is missing."""

import sys
from pathlib import Path

SHADOWED = (
    "Python found nr_port's sources in the checkout, which hold no compiled code. Start Python "
    "in another folder, or run 'make build' and use .venv/bin/python."
)


def is_shadowed() -> bool:
    """Whether this is the checkout's own folder, imported in place of an installed copy."""
    in_checkout = (Path(__file__).parents[2] / "meson.build").is_file()
    return in_checkout and "_nr_port_editable_loader" not in sys.modules
