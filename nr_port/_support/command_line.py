"""Splits and quotes command lines by the rules of the user's system."""

import re
import shlex
import subprocess
import sys


def split_command(line: str) -> list[str]:
    lexer = shlex.shlex(line, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if sys.platform == "win32":
        # There a backslash belongs to a path, and an apostrophe to a name.
        lexer.escape, lexer.quotes = "", '"'
    return list(lexer)


def quote_argument(word: str) -> str:
    """As the user would type it, for advice that is meant to be copied."""
    if sys.platform != "win32":
        return shlex.quote(word)
    if re.fullmatch(r"[\w.:/\\+-]+", word):
        return word
    # list2cmdline quotes only what holds a space, but cmd.exe also acts on > and &.
    return '"' + subprocess.list2cmdline([" " + word])[2:]
