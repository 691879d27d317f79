"""Finds the options that had no bearing on a file, so that none is ignored in silence."""

from dataclasses import replace

from nr_port._support.command_line import quote_argument
from nr_port.tables._advice import as_flags
from nr_port.tables._options import folded, quoted
from nr_port.tables._table import Table


def unused_options(table: Table) -> dict[str, str]:
    """Each such option as it is typed, with the reason."""
    origin, options = table.origin, table.options
    has_cells = origin.cells is not None
    applies = {
        "sep": origin.separator is not None,
        "fill": origin.line_word == "line",
        "encoding": origin.encoding is not None,
        "sheet": origin.format != "typed",
        "header": table.headings is not None or not options.header,
    } | dict.fromkeys(["decimal", "dates", "pivot"], has_cells)
    unused = {
        as_flags({name: value}): f"it does not apply to {origin.format} data"
        for name, is_used in applies.items()
        if not is_used and (value := getattr(options, name))
    }
    if options.totals and not table.is_counts:
        unused[f"--totals {options.totals}"] = "it is for a table of counts"

    def is_held(texts: set[str]) -> bool:
        plain = replace(options, na=(), orders=())
        columns = (table.parse(i, name, plain) for i, name in enumerate(table.names))
        return any(folded(label) in texts for c in columns for label in c.labels.values())

    for word in options.na:
        name, names = word.rpartition("=")[0], set(map(folded, table.names))
        if name and folded(name) not in names and not is_held({folded(word)}):
            reason = f"no column is named {quoted(name)}, and no cell holds that text"
            unused[as_flags({"na": word})] = reason
    for scale in options.orders:
        if not is_held(set(map(folded, scale))):
            unused[f"--order {quote_argument(','.join(scale))}"] = "no column has such answers"
    return unused
