"""The nr-port command. Each module here is one subcommand: it parses, calls and prints."""

import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from nr_port import __version__
from nr_port._support.encoding import spell_what_cannot_be_encoded
from nr_port.cli._interval_flags import with_level
from nr_port.cli._output import ClosedOutputError, emit, note

__all__ = ["main"]

# The last two are what a shell reports for a command that SIGINT or SIGPIPE has ended.
_BAD_INPUT, _INTERRUPTED, _PIPE_CLOSED = 2, 130, 141

_COMMANDS = [
    "check", "describe", "pearson", "spearman", "ktau", "ks2d", "critical",
    "validate", "vectors", "reproduce", "match", "explain",
]  # fmt: skip


def _show_version(wanted: bool) -> None:
    if wanted:
        emit([f"nr-port {__version__}"])
        raise typer.Exit


def _options(
    context: typer.Context,
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Correlation and two-dimensional Kolmogorov-Smirnov statistics, faithful and right.

    Exit status: 0 fine, 1 a disagreement was found, 2 bad input or usage.
    """
    if context.invoked_subcommand is None:
        emit(context.get_help().splitlines())


def _app(arguments: Sequence[str]) -> typer.Typer:
    """With only the command that these arguments run, if they name one: each is slow to load."""
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback(invoke_without_command=True)(_options)
    for name in [name for name in _COMMANDS if name in arguments[:1]] or _COMMANDS:
        app.command(name)(import_module(f"{__name__}.{name}").command)
    return app


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        spell_what_cannot_be_encoded(stream)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", RuntimeWarning)
            warnings.showwarning = lambda message, *_, **__: note(str(message))
            arguments = with_level(sys.argv[1:] if arguments is None else arguments)
            return int(_app(arguments)(arguments, "nr-port", standalone_mode=False) or 0)
    except (KeyboardInterrupt, typer.Abort):
        return _INTERRUPTED
    except ClosedOutputError:
        # Otherwise Python complains again when it flushes on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        return _PIPE_CLOSED
    except MemoryError:
        cause = "there is not enough memory for this input"
    except OSError as error:
        cause = f"{error.filename}: {error.strerror}" if error.filename else str(error)
    except (ValueError, ArithmeticError, ImportError) as error:
        cause = str(error)
    except Exception as error:
        # Typer does not export the base class of its usage errors.
        if not hasattr(error, "format_message"):
            raise
        cause = " ".join(error.format_message().split())
    note(cause, "error")
    return _BAD_INPUT
