"""Where the pickles of version 0.1.0 look for things."""

from typing import Any

from nr_port._support.old_paths import keep_old_paths
from nr_port.stats._correlation.batch import CodedPairs
from nr_port.stats._input.variable import NotNumericError
from nr_port.stats._matrix.cells import Cells
from nr_port.stats._matrix.side import Side
from nr_port.stats._sums.summaries import Codes, HighMoments

_OLD_MODULES = """_arrays _batch _critical _fisher _intervals _kendall _kept _ks2d _ks2d_model
    _matrix _matrix_cells _matrix_columns _matrix_result _missing _models _pearson
    _spearman _table"""


def keep_released_paths(public: dict[str, Any]) -> None:
    private = Cells, CodedPairs, Codes, HighMoments, NotNumericError
    names = public | {each.__name__: each for each in private} | {"Columns": Side}
    keep_old_paths("nr_port.stats", _OLD_MODULES, names)
