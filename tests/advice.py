"""Picks the suggested flags out of a refusal, as a user would copy them."""

import ast
import csv
import io
import re
import shlex

_WORD = r"""(?:'[^']*'|"[^"]*"|[^\s'"])+"""
_FLAG = rf"--(?:no-header|header(?!-)|fill)\b|--[a-z-]+ {_WORD}"
_QUOTED = r"""(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""


def suggestions(message):
    """Each suggestion's arguments, with the number of rows that it says it keeps, or None."""
    for part in re.split(r"; (?=give --)", message)[1:]:
        arguments = shlex.split(re.match(rf"give((?: (?:{_FLAG}))+)", part)[1])
        # The user is to put the listed answers in order. Any order will do here.
        for listed in re.findall(rf"listing ({_QUOTED}(?:, {_QUOTED})+) from", part):
            csv.writer(line := io.StringIO()).writerow(ast.literal_eval(listed))
            arguments[arguments.index("ANSWERS")] = line.getvalue().strip()
        kept = re.search(r"and keeps ([\d,]+)\)", part)
        yield arguments, kept and int(kept[1].replace(",", ""))
