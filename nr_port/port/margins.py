"""The row, column and grand totals of a table whose cells come row by row (section 14.4)."""

from numpy import zeros

from nr_port._support.types import Real, Vector
from nr_port.port.precision import precision_of


def margins(cells: Vector, columns: int) -> tuple[Vector, Vector, Real]:
    wp = precision_of(cells)
    rows = len(cells) // columns
    row_totals = zeros(rows, wp)
    column_totals = zeros(columns, wp)
    total = wp(0.0)
    for i in range(rows):
        for j in range(columns):
            cell = cells[i * columns + j]
            row_totals[i] = row_totals[i] + cell
            column_totals[j] = column_totals[j] + cell
            total = total + cell
    return row_totals, column_totals, total
