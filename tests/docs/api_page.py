"""Writes docs/api.md from the docstrings, and says what a docstring lacks."""

import builtins
import dataclasses
import doctest
import importlib
import inspect
import re
import symtable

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
        parts += [f"## {module.__name__}", markdown(inspect.cleandoc(module.__doc__))]
        parts.append(" · ".join(f"[{name}](#{_anchor(heading)})" for name, heading in own.items()))
        for name, heading in own.items():
            parts += [f"### {heading}", *entry(module, name, getattr(module, name), links)]
    return "\n\n".join(parts)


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


def entry(module, name, member, links):
    """The paragraphs under a heading. `links` has the anchor of each class."""
    if isinstance(member, dict):
        return [f"A dict with the keys {', '.join(f'`{key}`' for key in member)}."]
    docstring, is_class = read(member), inspect.isclass(member)
    sections = {
        "Attributes" if is_class else "Parameters": listed(
            _attributes(member) if is_class else docstring.entries
        ),
        "Returns": markdown(docstring.returns),
    }

    def linked(text):
        pattern = f"`({'|'.join(links)})`"
        return re.sub(pattern, lambda found: f"[{found[0]}](#{links[found[1]]})", text)

    parts = [] if is_class else [call(name, member)]
    parts += [linked(markdown(docstring.text))] if docstring.text else []
    for title, text in sections.items():
        parts += [f"**{title}**", linked(text)] if text else []
    if docstring.example:
        # A docstring's example takes its own module's names for granted, and a reader cannot.
        needed = ", ".join(sorted(_free_names(docstring.example) & set(module.__all__)))
        imports = f">>> from {module.__name__} import {needed}\n" if needed else ""
        parts += ["**Example**", f"```pycon\n{imports}{docstring.example}\n```"]
    for key, method in _defined(member, inspect.isfunction).items() if is_class else ():
        parts += [f"**Method `{key}`**", *entry(module, f"{name}.{key}", method, links)]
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
