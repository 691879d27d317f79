"""Writes docs/api.md from the docstrings, and says what a docstring lacks."""

import builtins
import dataclasses
import doctest
import importlib
import inspect
import re
import symtable

from nr_port._book.routines import ROUTINES
from tests.docs.docstrings import call, listed, markdown, parameters, read

PUBLIC = [
    "nr_port",
    "nr_port.results",
    "nr_port.fortran",
    "nr_port.oracle",
    "nr_port.stats",
    "nr_port.validation",
    "nr_port.textbook",
    "nr_port.textbook.plots",
]
# These stand in the place of a module's list of names.
_ON_THE_BOOK = {
    "nr_port": "Each routine's page describes its arguments and outputs, and has an example.",
    "nr_port.results": "The page of a routine says what each of its outputs means.",
    "nr_port.oracle": "`digits` is how many significant digits must be correct. An argument that "
    "is not described here is as on the routine's page.",
}
_LONGEST_REPEATED = 6


@dataclasses.dataclass
class Context:
    """What the entries of one module have in common, and what they have said so far."""

    # The anchor of each class.
    links: dict[str, str]
    # The heading under which each description of a parameter, attribute or method first stood.
    said: dict = dataclasses.field(default_factory=dict)
    heading: str = ""

    def earlier(self, key):
        """A link to where this was said, or None if this is the first time."""
        first = self.said.setdefault(key, self.heading)
        return None if first == self.heading else f"[{first}](#{_anchor(first)})"

    def linked(self, text):
        pattern = f"`({'|'.join(self.links)})`"
        return re.sub(pattern, lambda found: f"[{found[0]}](#{self.links[found[1]]})", text)

    def listed(self, entries):
        """A long description is given once, and later entries refer to it."""
        own, repeated = {}, {}
        for names, text in entries.items():
            if len(text.split()) > _LONGEST_REPEATED and (link := self.earlier((names, text))):
                repeated.setdefault(link, []).extend(f"`{name}`" for name in names)
            else:
                own[names] = text
        rest = [f"- {', '.join(names)}: As for {link}." for link, names in repeated.items()]
        return "\n".join(filter(None, [self.linked(listed(own)), *rest]))


def page():
    headings = _headings()
    parts = []
    for module, own in headings.items():
        # A name means this module's class, or else one of the results that the routines share.
        links = {
            name: _anchor(heading)
            for source in (importlib.import_module("nr_port.results"), module)
            for name, heading in headings[source].items()
            if inspect.isclass(getattr(source, name))
        }
        context = Context(links)
        parts += [f"## {module.__name__}", markdown(inspect.cleandoc(module.__doc__))]
        if module.__name__ in _ON_THE_BOOK:
            parts.append(_ON_THE_BOOK[module.__name__])
        else:
            parts.append(", ".join(f"[{name}](#{_anchor(each)})" for name, each in own.items()))
        for name, heading in own.items():
            context.heading, member = heading, getattr(module, name)
            brief = _brief_entry(module, name, member, context)
            parts += [f"### {heading}", *(brief or entry(module, name, member, context))]
    return "\n\n".join(parts)


def _brief_entry(module, name, member, context):
    """For the book's routines and their results, whose own pages describe them in full."""
    if module.__name__ == "nr_port.results":
        text = re.sub(f"`({'|'.join(ROUTINES)})`", r"[\1](routines/\1.md)", read(member).text)
        return [f"{text} Its fields are {', '.join(f'`{field}`' for field in member._fields)}."]
    if name not in ROUTINES:
        return None
    docstring = read(member)
    text = context.linked(markdown(docstring.text))
    if module.__name__ == "nr_port":
        return [call(name, member), f"{text} See [its page](routines/{name}.md)."]
    books = read(ROUTINES[name].description).entries
    own = {k: v for k, v in docstring.entries.items() if books.get(k) != v and k != ("digits",)}
    returns = docstring.returns and f"**Returns:** {context.linked(markdown(docstring.returns))}"
    return list(filter(None, [call(name, member), text, context.listed(own), returns]))


def _headings():
    """By module and name, functions first. A heading that would repeat gets its module's name."""
    headings, shown, taken = {}, [], set()
    for module in map(importlib.import_module, PUBLIC):
        headings[module] = {}
        members = {name: getattr(module, name) for name in module.__all__}
        for name in sorted(members, key=lambda name: (not inspect.isroutine(members[name]), name)):
            # The port and the Fortran wrap one description, which is shown once.
            if (described := inspect.unwrap(members[name])) not in shown:
                prefix = f"{module.__name__.rpartition('.')[2]}." if name.lower() in taken else ""
                headings[module][name] = prefix + name
                shown.append(described)
                taken.add(name.lower())
    return headings


def _anchor(heading):
    return heading.lower().replace(".", "")


def entry(module, name, member, context):
    """The paragraphs under a heading."""
    if isinstance(member, dict):
        return [f"A dict with the keys {', '.join(f'`{key}`' for key in member)}."]
    docstring, is_class = read(member), inspect.isclass(member)
    parts = [] if is_class else [call(name, member)]
    parts += [context.linked(markdown(docstring.text))] if docstring.text else []
    if entries := context.listed(_attributes(member) if is_class else docstring.entries):
        parts += ["**Attributes**" if is_class else "**Parameters**", entries]
    if docstring.returns:
        parts.append(f"**Returns:** {context.linked(markdown(docstring.returns))}")
    if docstring.example:
        # A docstring's example takes its own module's names for granted, and a reader cannot.
        needed = ", ".join(sorted(_free_names(docstring.example) & set(module.__all__)))
        imports = f">>> from {module.__name__} import {needed}\n" if needed else ""
        parts.append(f"```pycon\n{imports}{docstring.example}\n```")
    for key, method in _defined(member, inspect.isfunction).items() if is_class else ():
        if link := context.earlier((call(key, method), method.__doc__)):
            parts.append(f"**Method `{key}`:** as for {link}.")
        else:
            parts += [f"**Method `{key}`**", *entry(module, f"{name}.{key}", method, context)]
    return parts


def _defined(cls, is_wanted):
    return {
        name: value
        for base in _bases(cls)
        for name, value in vars(base).items()
        if name[0] != "_" and is_wanted(value)
    }


def _bases(cls):
    """Itself last, and without Python's own classes."""
    return [base for base in cls.__mro__[::-1] if base is cls or "nr_port" in base.__module__]


def _attributes(cls):
    """Those that it or a base describes, and then its other properties."""
    found = {}
    for base in _bases(cls):
        own = read(base)
        found = {k: v for k, v in found.items() if set(k).isdisjoint(own.names)} | own.entries
    described = {name for names in found for name in names}
    for name, value in _defined(cls, lambda value: isinstance(value, property)).items():
        if name not in described:
            found[name,] = " ".join(read(value).text.split())
    return found


def _free_names(example):
    """The names that an example uses, and neither defines nor imports."""
    source = "".join(each.source for each in doctest.DocTestParser().get_examples(example))
    scopes = [symtable.symtable(source, "example", "exec")]
    for scope in scopes:
        scopes += scope.get_children()
    symbols = [symbol for scope in scopes for symbol in scope.get_symbols() if symbol.is_global()]
    bound = {s.get_name() for s in symbols if s.is_assigned() or s.is_imported()}
    return {symbol.get_name() for symbol in symbols} - bound - set(dir(builtins))


def gaps(module, member):
    """What a public function or class lacks, in words."""
    if isinstance(member, dict):
        return []
    docstring = read(member)
    found = [] if docstring.text else ["there is no docstring"]
    if inspect.isclass(member):
        fields = dataclasses.fields(member) if dataclasses.is_dataclass(member) else ()
        wanted = getattr(member, "_fields", [f.name for f in fields if f.name[0] != "_"])
        described = [name for names in _attributes(member) for name in names]
        found += [f"{name} is not documented" for name in wanted if name not in described]
    else:
        wanted = [parameter.name for parameter in parameters(member)]
        found += [f"{name} is not documented" for name in wanted if name not in docstring.names]
        stale = (name for name in docstring.names if name not in wanted)
        found += [f"{name} is documented, but does not exist" for name in stale]
        found += [] if docstring.example else ["there is no example"]
    unknown = sorted(_free_names(docstring.example) - set(module.__all__))
    return found + [f"the example uses {name} without importing it" for name in unknown]
