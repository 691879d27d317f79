"""Lays out --help: the commands by use, and each command's own flags before the shared ones."""

import re
from typing import Any

from typer.core import TyperCommand, TyperGroup

COMMANDS_BY_USE = {
    "Validate an implementation": ["check", "validate", "vectors"],
    "Reproduce a published result": ["reproduce", "match", "critical"],
    "Teach and learn": ["explain"],
    "Analyse your own data": ["pearson", "spearman", "ktau", "ks2d", "describe"],
}
# In the order in which they are shown. Any other flag is the command's own, and comes first.
_SECTIONS = {
    "Which rows": "--if --in --pw --casewise",
    "The p-value": "--method --alternative --continuity --reps --seed --workers",
    "A matrix of several columns": "--matrix --stats --obs --sig --print --star --adjust "
    "--bonferroni --sidak --holm --bh --yekutieli",
    "Your own copy of the book's code": "--fortran --c --prefix",
    "Which test cases": "--edge --random --suite --large",
    "Limits that the tested code states": "--min-n --p-floor --largest --check",
    "Known failures": "--known-failures --write-known-failures",
    "Output": "--digits --plot --html --junit --csv --reports --output --json --help",
    "Typing the data in, in place of FILE": "--x --y --table",
    "Reading FILE (most files need none of these)": "--sep --decimal --encoding --sheet --header "
    "--header-row --data-row --fill --skip --skip-last --dates --pivot --na --order --totals",
}
_SECTION_OF = {flag: title for title, flags in _SECTIONS.items() for flag in flags.split()}


class Command(TyperCommand):
    """Its `epilog` holds its examples, one on each line."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        with formatter.section("Examples"):
            for example in (self.epilog or "").splitlines():
                formatter.write(f"  {example}\n")
        sections: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": []}
        sections |= {title: [] for title in _SECTIONS}
        parameters = self.get_params(ctx)
        flags = {flag for parameter in parameters for flag in parameter.opts}
        for parameter in parameters:
            if record := parameter.get_help_record(ctx):
                sections[_section(parameter, flags)].append(_tidied(*record))
        for title, records in sections.items():
            if records:
                with formatter.section(title):
                    formatter.write_dl(records, col_max=24)

    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        """The examples have come first."""


def _section(parameter: Any, flags: set[str]) -> str:
    if not parameter.opts[0].startswith("-"):
        return "Arguments"
    flag = max(parameter.opts[:2], key=len)
    # These two bear on the test cases only where there are any.
    if flag in ("--seed", "--strict") and "--random" in flags:
        flag = "--random"
    return _SECTION_OF.get(flag, "Options")


def _tidied(term: str, text: str) -> tuple[str, str]:
    """Without Python's types and the ranges of numbers, which an error gives if they matter."""
    text = re.sub(r"(; )?[-\d.e]*(<=)?x[<>]=[-\d.e]+", "", text)
    return re.sub(r" <(str|list\[\w+\])>", "", term), re.sub(r" *\[(default: 0)?\]", "", text)


class Commands(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for title, names in COMMANDS_BY_USE.items():
            summaries = ((self.commands[name].help or "").partition("\n")[0] for name in names)
            with formatter.section(title):
                formatter.write_dl([(f"{n:9}", s) for n, s in zip(names, summaries, strict=True)])
