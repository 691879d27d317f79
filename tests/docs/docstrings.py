"""Reads a public docstring, and writes its parts as Markdown."""

import inspect
import re
import textwrap
from typing import NamedTuple

_SECTION = re.compile(r"^(Args|Attributes|Returns):\n((?: .*\n|\n)*)", re.MULTILINE)
_ENTRY = re.compile(r"^(\S.*?):\s(.*(?:\n .*)*)", re.MULTILINE)


class Docstring(NamedTuple):
    text: str
    # The parameters or attributes. Several names may share one description.
    entries: dict[tuple[str, ...], str]
    returns: str
    example: str

    @property
    def names(self):
        return [name.lstrip("*") for names in self.entries for name in names]


def read(member):
    prose, prompt, example = inspect.cleandoc(member.__doc__ or "").partition(">>>")
    sections = {title: textwrap.dedent(body) for title, body in _SECTION.findall(prose + "\n")}
    listed = _ENTRY.findall(sections.get("Args", "") + sections.get("Attributes", ""))
    return Docstring(
        _SECTION.sub("", prose + "\n").strip(),
        {tuple(names.split(", ")): " ".join(text.split()) for names, text in listed},
        sections.get("Returns", "").strip(),
        prompt + example,
    )


def markdown(text):
    """Outside code, a docstring's *, $ and < stand for themselves."""
    parts = re.split("(`.*?`)", text, flags=re.DOTALL)
    parts[::2] = [re.sub(r"[*$]", r"\\\g<0>", part).replace("<", "&lt;") for part in parts[::2]]
    return "".join(parts)


def listed(entries):
    lines = []
    for names, text in entries.items():
        shown = ", ".join(f"`{name}`" for name in names)
        lines.append(f"- {shown}: {markdown(text)}" if text else f"- {shown}")
    return "\n".join(lines)


def parameters(function):
    return [p for p in inspect.signature(function).parameters.values() if p.name != "self"]


def call(name, function):
    """The signature without its types, as a block of code."""
    bare = inspect.Signature([p.replace(annotation=p.empty) for p in parameters(function)])
    text = name + str(bare).replace("=Ellipsis", "=...")
    lines = textwrap.fill(text, 96, subsequent_indent="    ", break_on_hyphens=False)
    return f"```python\n{lines}\n```"
