"""The nr-port command. Each module here is one subcommand: it parses, calls and prints."""

import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, Any, cast

import typer

from nr_port import __version__
from nr_port._support.encoding import spell_what_cannot_be_encoded
from nr_port.cli._help import COMMANDS_BY_USE, Command, Commands
from nr_port.cli._interval_flags import with_level
from nr_port.cli._output import ClosedOutputError, emit, note

__all__ = ["main"]

# The last two are what a shell reports for a command that SIGINT or SIGPIPE has ended.
_BAD_INPUT, _INTERRUPTED, _PIPE_CLOSED = 2, 130, 141

_COMMANDS = [name for names in COMMANDS_BY_USE.values() for name in names]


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
    """A reference for correlation and Kolmogorov-Smirnov statistics.

    It has the routines of the book Numerical Recipes, in Python (the port) and in Fortran, beside
    their true values (the oracle). To see all three, start with: nr-port check
    """
    if context.invoked_subcommand is None:
        emit(context.get_help().splitlines())


def _app(arguments: Sequence[str]) -> typer.Typer:
    """With only the command that these arguments run, if they name one: each is slow to load."""
    app = typer.Typer(
        cls=Commands,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
        epilog="For a command's options and examples, write: nr-port COMMAND --help. The exit "
        "status is 0 if all is well, 1 if a disagreement was found, and 2 for bad input.",
    )
    app.callback(invoke_without_command=True)(_options)
    for name in [name for name in _COMMANDS if name in arguments[:1]] or _COMMANDS:
        module = import_module(f"{__name__}.{name}")
        app.command(name, cls=Command, epilog="\n".join(module.EXAMPLES))(module.command)
    return app


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        spell_what_cannot_be_encoded(stream)
    arguments = sys.argv[1:] if arguments is None else arguments
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", RuntimeWarning)
            warnings.showwarning = lambda message, *_, **__: note(str(message))
            return int(
                _app(arguments)(with_level(arguments), "nr-port", standalone_mode=False) or 0
            )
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
    except Exception as error:
        from nr_port.cli._guesses import advised, is_refusal

        if not is_refusal(error):
            raise
        cause = advised(error, arguments, _all_commands)
    note(cause, "error")
    return _BAD_INPUT


def _all_commands() -> dict[str, Any]:
    """Typer builds them only to run them, so run it with no command and take them from there."""
    app, commands = _app([]), dict[str, Any]()

    @app.callback(invoke_without_command=True)
    def collect(context: typer.Context) -> None:
        commands.update(cast(Commands, context.command).commands)

    app([], "nr-port", standalone_mode=False)
    return commands
