"""Says how to write a command that the user has guessed at."""

import difflib
import os
import re
from collections.abc import Callable, Sequence
from typing import Any

import typer

from nr_port._support.command_line import quote_argument
from nr_port._support.guessed_names import TOPICS
from nr_port._support.guesses import look_up
from nr_port.cli._output import NoSuchFileError

# The command that analyses data as each of the book's routines does.
_COMMAND_FOR = {
    "pearsn": "pearson", "spear": "spearman", "kendl1": "ktau", "kendl2": "ktau",
    "ks2d1s": "ks2d", "ks2d2s": "ks2d",
}  # fmt: skip
# What `match` and `critical` call the same things.
_TEST_FOR = _COMMAND_FOR | {
    "kendl1": "kendall", "kendl2": "kendall", "cntab1": "table", "cntab2": "table",
    "ksone": "ks", "kstwo": "ks",
}  # fmt: skip
_OTHER_COMMANDS = {
    "help": "--help",
    "version": "--version",
    "pwcorr|(corr?|correlation)?mat(rix)?": "pearson",
    "test|verify|grade|mark": "validate",
    "compare|crosscheck|demo": "check",
    "info|inspect|summar(y|i[sz]e)|head|show|read": "describe",
    "trace|step(per)?|errors?|teach": "explain",
}
_OTHER_FLAGS = {
    "delim(iter)?|separator": "--sep",
    "group(by)?": "--by",
    "where|filter": "--if",
    "pairwise": "--pw",
    "nresamples|resamples|n?perms?|permutations|draws": "--reps",
    "conf(idence)?(level|int|interval)?|level": "--ci",
    "(one|two)?(sided?|tail(ed|s)?)": "--alternative",
    "missing|navalues?": "--na",
    "skiprows": "--skip",
    "decimals|precision": "--digits",
    "routines?|function|statistic|test": "--routine --as",
}


# Typer exports no classes for its usage errors, so only their words tell them apart.
_TYPERS_UNKNOWN = re.compile(r"No such (?:command|option:? '?(?P<flag>--?[\w-]+)?)")
_TYPERS_NOISE = re.compile(r"^(Invalid value for \S+ )Value error, ")
# Typer's own suggestions go by spelling alone.
_TYPERS_SUGGESTION = re.compile(r"( \(Possible options.*| Did you mean.*)?\.?$")


def is_refusal(error: Exception) -> bool:
    """Whether the user's input caused it, and not a fault of ours."""
    is_ours = isinstance(error, ValueError | ArithmeticError | ImportError)
    return is_ours or hasattr(error, "format_message")


def advised(
    error: Any, arguments: Sequence[str], all_commands: Callable[[], dict[str, Any]]
) -> str:
    """The message of a refusal, with what to write instead if the call looks like a guess."""
    cause, unknown = str(error), None
    if hasattr(error, "format_message"):
        cause = _TYPERS_NOISE.sub(r"\1", " ".join(error.format_message().split()))
        unknown = _TYPERS_UNKNOWN.match(cause)
    if not (unknown or any(_is_about(first, error, cause) for first in arguments[1:2])):
        return cause
    (name, *rest), commands = arguments, all_commands()
    if name not in commands:
        advice = _for_a_command(name, rest, list(commands))
    elif unknown and unknown["flag"]:
        advice = _for_a_flag(unknown["flag"], arguments, commands)
    else:
        advice = _for_an_argument(name, rest)
    return f"{_TYPERS_SUGGESTION.sub('', cause).rstrip('.')}. {advice}" if advice else cause


def _is_about(argument: str, error: Exception, cause: str) -> bool:
    """Whether the refusal quotes that argument, or did not find a file of that name."""
    is_missing = isinstance(error, NoSuchFileError) and error.file == argument
    return is_missing or f"{argument!r} " in cause


def _call(*words: str) -> str:
    return " ".join(["nr-port", *map(quote_argument, words)])


def _routine(word: str) -> str | None:
    from nr_port._book.routines import ROUTINES

    topic = look_up(word, TOPICS)
    return word.lower() if word.lower() in ROUTINES else topic and topic.routine


def _for_a_command(name: str, rest: list[str], commands: list[str]) -> str:
    if name.startswith("-"):
        return "A command comes first, as in: nr-port spearman FILE --json"
    if os.path.isfile(name):
        return f"A command comes before the file, as in: {_call('describe', name)}"
    if routine := _routine(name):
        in_the_book = _call("check", *rest, "--routine", routine)
        if routine not in _COMMAND_FOR:
            return f"To run the book's {routine}, write: {in_the_book}"
        to_analyse = _call(_COMMAND_FOR[routine], *rest)
        return f"Write: {to_analyse}" + (
            f"; or for the book's {routine}: {in_the_book}" if name == routine else ""
        )
    if name == "help":
        return f"Write: {_call(*rest[:1], '--help')}"
    near = look_up(name, _OTHER_COMMANDS), *difflib.get_close_matches(name.lower(), commands, 1)
    if command := next(filter(None, near), None):
        return f"Did you mean: {_call(command, *rest)}"
    return f"The commands are {', '.join(commands)}; nr-port --help explains them."


def _for_a_flag(flag: str, arguments: Sequence[str], commands: dict[str, Any]) -> str:
    name, word = arguments[0], flag.lstrip("-")
    options = [p for p in commands[name].params if p.opts[0].startswith("-")]
    own = [each for option in options for each in (*option.opts, *option.secondary_opts)]
    if name == "critical" and look_up(word, _OTHER_FLAGS) == "--alternative":
        return "--alpha is one-sided, so for a two-sided test give half the level, as 0.025 for 5%."
    # As --exact is a value of --method.
    ways = [[o.opts[0], word] for o in options if word in _choices(commands[name], o)]
    ways += [["--precision", word]] if name == "explain" and word in ("half", "double") else []
    ways += [[each] for each in (look_up(word, _OTHER_FLAGS) or "").split() if each in own]
    if ways:
        if len(ways[0]) == 1 or flag not in arguments:
            return f"Did you mean {' '.join(ways[0])}?"
        return f"Write: {_call(*(w for a in arguments for w in (ways[0] if a == flag else [a])))}"
    if routine := "--routine" in own and _routine(word):
        return f"Did you mean --routine {routine}?"
    others = [other for other, c in commands.items() if any(flag in p.opts for p in c.params)]
    if near := [] if others else difflib.get_close_matches(f"--{word}", own, 1, 0.75):
        return f"Did you mean {near[0]}?"
    owners = f"It belongs to {', '.join(others)}. " if others else ""
    return f"{owners}nr-port {name} --help lists the options."


def _choices(command: Any, option: Any) -> list[str]:
    """From its line of help, which all versions of Typer write alike."""
    term = option.get_help_record(typer.Context(command))[0]
    return re.split(r"[^\w-]+", term.partition(" ")[2]) if "|" in term else []


def _for_an_argument(name: str, rest: list[str]) -> str:
    first, *others = rest
    if name == "pearson" and re.fullmatch(r"-?[01]?\.\d+ \d+", " ".join(rest[:2])):
        return f"To test a given r, write: {_call(name, '--r', first, '--n', *others)}"
    if len(rest) > 1 and all(re.fullmatch(r"[-\d.]+(,[-\d.]+)+", word) for word in rest[:2]):
        return f"To type the data in, write: {_call(name, '--x', first, '--y', *others)}"
    if name == "reproduce" and (os.path.exists(first) or _routine(first)):
        return "For a figure from your own source, use nr-port match."
    if not (routine := _routine(first)):
        return ""
    if name == "check":
        return f"To check the book's {routine}, write: {_call(name, *others, '--routine', routine)}"
    if name == "validate":
        return f"To say what it computes, write: {_call(name, 'FILE:FUNCTION', '--as', first)}"
    is_known = name == "match" or _TEST_FOR.get(routine) in ("pearson", "spearman", "kendall")
    if name in ("match", "critical") and _TEST_FOR.get(routine, first) != first and is_known:
        return f"Write: {_call(name, _TEST_FOR[routine], *others)}"
    return ""
