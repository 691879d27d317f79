"""Finds the rows that are labelled as totals, means and the like."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from nr_port.tables._options import folded
from nr_port.tables._table import Table

_WORDS = {
    "sum": r"(grand|sub|sous)?-?tota(ls?|le|les|li|al|lt|ux)|sums?|\w*summ[ea]|somm[ea]|s[ou]ma"
    r"|(ins)?gesamt\w*|zusammen|razem|ogółem|celkem|spolu|összesen|yhteensä|i alt|toplam|jumlah"
    r"|итого|всего|σύνολο|.*(合计|合計|总计|總計|総計|小計|小计)|計|합계",
    "mean": r"means?|averages?|avg|mittel(wert)?|durchschnitt|moyenne|m[eé]dia|promedio"
    r"|gemiddelde?|medelvärde|średnia|среднее|平均值?|평균",
    "median": r"median[ae]?|médiane",
    # These fit a sum or a mean, and are too common to count for anything alone.
    "whole": r"all|overall|world|national|combined|ensemble|alle|tous|todos|全国",
    "spread": r"s\.?[de]|st\.? ?dev|std|standard (deviation|error)|var(iance)?"
    r"|min(imum)?|max(imum)?|range|count|n|[257][05]%",
}
_LABELS = {kind: re.compile(rf"(?<!\w)({words})(?!\w)") for kind, words in _WORDS.items()}
_KEY = re.compile(r"[^\s,;.:|_]+([,;.:|_][^\s,;.:|_]+)+")
_END_ROWS = 12
# In a larger table only the ends are searched for labels.
MOST_CELLS = 100_000


class Label(NamedTuple):
    text: str
    kind: str
    column: str
    # Whether it names its row alone, in a column of names and not of answers.
    is_name: bool
    recurs: bool
    # Whether it is the word and no more: "Mean", not "Mean Machine".
    is_bare: bool


def summary_labels(table: Table) -> dict[int, Label]:
    """By row."""
    if table.origin.cells is None:
        return {}
    spans = [(0, table.rows)]
    if table.rows * len(table.names) > MOST_CELLS and table.rows > 2 * _END_ROWS:
        spans = [(0, _END_ROWS), (table.rows - _END_ROWS, table.rows)]
    places = [row for span in spans for row in range(*span)]
    rows = [cells for span in spans for cells in table.origin.cells(*span)]
    labels: dict[int, Label] = {}
    for name, cells in zip(table.names, zip(*rows, strict=True), strict=True):
        for place, label in _labels_in(name, cells):
            labels.setdefault(places[place], label)
    return labels


def _labels_in(column: str, cells: tuple[str, ...]) -> Iterator[tuple[int, Label]]:
    counts = Counter(cell for cell in cells if cell.strip())
    kinds = {text: kind_of_label(text) for text in counts if re.search(r"[^\W\d]|%", text[:80])}
    # A word that most rows share tells none apart, as TOTAL in the keys "F,TOTAL,AT" does not.
    longer = Counter(k for text, k in kinds.items() if k and not _is_bare(text, k))
    common = {kind for kind, count in longer.items() if count > max(2, len(counts) / 2)}
    kinds = {t: None if k in common and not _is_bare(t, k) else k for t, k in kinds.items()}
    others = Counter({text: count for text, count in counts.items() if not kinds.get(text)})
    # A label may also stand in a column of numbers, as under the years.
    is_names = 4 * len(others) > 3 * others.total() or not others.keys() & kinds.keys()
    for place, text in enumerate(cells):
        if kind := kinds.get(text):
            recurs, is_key = counts[text] > 1, bool(_KEY.fullmatch(text.strip()))
            is_name = is_names and not recurs and not (is_key and longer[kind] > 1)
            yield place, Label(text.strip(), kind, column, is_name, recurs, _is_bare(text, kind))


def _is_bare(text: str, kind: str) -> bool:
    return bool(_LABELS[kind].fullmatch(_words(text)))


def _words(text: str) -> str:
    return folded(text[:80]).replace("_", " ").strip(" .:*")


def kind_of_label(text: str) -> str | None:
    words = _words(text)
    if _LABELS["spread"].fullmatch(words):
        return "spread"
    return next((k for k in _LABELS if k != "spread" and _LABELS[k].search(words)), None)
