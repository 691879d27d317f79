/* Pearson's r for a tile of a matrix, as a matrix product carried to about 27 digits.

   A block of rows at a time, both sets of columns are packed into panels in which PANEL columns
   lie side by side. One small kernel then multiplies a panel by a vector of another, in registers.
   An absent row counts as zero, and what a pair loses by it is taken off each column's sums. */
#include <string.h>

#include "lanes.h"
#include "sums/certain.h"

#define PANEL (LANES < 4 ? 4 : LANES)
#define DEPTH LANE_TERMS
#define WORDS (DEPTH / 64)

static size_t depth_at(Column column, size_t start)
{
    return column.rows - start < DEPTH ? column.rows - start : DEPTH;
}

/* DEPTH values less the offset, with zero where there is none. Returns them as they were. */
ALWAYS_INLINE const double *read_present(Column column, double offset, size_t start, double *buffer,
                                         double *restrict net)
{
    size_t depth = depth_at(column, start);
    const double *values = read_doubles(column, start, depth, buffer);
    for (size_t k = 0; k < depth; k++)
        net[k] = values[k] == values[k] ? values[k] - offset : 0;
    for (size_t k = depth; k < DEPTH; k++)
        net[k] = 0;
    return values;
}

static Summary range_of(Column column)
{
    double buffer[DEPTH], least = INFINITY, most = -INFINITY;
    int64_t present = 0, fractions = 0;
    for (size_t start = 0; start < column.rows; start += DEPTH) {
        size_t depth = depth_at(column, start);
        const double *values = read_doubles(column, start, depth, buffer);
        double lows[DEPTH], highs[DEPTH];
        for (size_t k = 0; k < depth; k++) {
            bool is_there = values[k] == values[k];
            lows[k] = is_there ? values[k] : INFINITY;
            highs[k] = is_there ? values[k] : -INFINITY;
            present += is_there;
            fractions += is_there & !is_whole(values[k]);
        }
#pragma omp simd reduction(min : least) reduction(max : most)
        for (size_t k = 0; k < depth; k++) {
            least = lows[k] < least ? lows[k] : least;
            most = highs[k] > most ? highs[k] : most;
        }
    }
    /* Within a factor of two, every difference is exact. */
    double offset = most <= 2 * least ? least : least >= 2 * most ? most : 0;
    return (Summary){
        .present = present, .varies = least < most, .offset = offset, .unit = !fractions};
}

static Summary summarise(Column column)
{
    Summary found = range_of(column);
    if (column.kind != FLOAT64 && found.present < column.rows) /* integers too far apart */
        return (Summary){.present = column.rows, .varies = 1, .shape = {NAN, NAN}, .length = NAN};
    double buffer[DEPTH], net[DEPTH], n = found.present;
    const Vector *vectors = (const Vector *)net;
    Vector rough = {0}, cubes = {0}, fourths = {0};
    for (size_t start = 0; start < column.rows; start += DEPTH) {
        read_present(column, found.offset, start, buffer, net);
        for (size_t k = 0; k < DEPTH / LANES; k++) {
            Vector square = vectors[k] * vectors[k];
            rough += square;
            cubes += square * vectors[k];
            fourths += square * square;
        }
    }
    double most_squares = lane_total(rough), most_sum = sqrt(most_squares * n);
    for (size_t start = 0; start < column.rows; start += DEPTH * LANES) {
        LaneSums sum = biased(most_sum), squares = biased(most_squares);
        for (size_t at = start; at < start + DEPTH * LANES && at < column.rows; at += DEPTH) {
            read_present(column, found.offset, at, buffer, net);
            for (size_t k = 0; k < DEPTH / LANES; k++) {
                add_term(&sum, vectors[k]);
                add_product(&squares, vectors[k], vectors[k]);
            }
        }
        found.sum = wide_add(found.sum, total_of(sum, most_sum));
        found.squares = wide_add(found.squares, total_of(squares, most_squares));
    }
    found.length = found.varies && is_moderate(most_squares) ? sqrt(most_squares) : NAN;
    found.variance = centred(found.squares, found.sum, found.sum, n).high / (n * n);
    found.shape =
        shape_from_powers(n, found.sum.high, most_squares, lane_total(cubes), lane_total(fourths));
    return found;
}

Outcome summarise_table(Table table, Summary *found)
{
    for (size_t i = 0; i < table.count; i++)
        found[i] = summarise(column_of(table, i));
    return DONE;
}

/* One of the tile's two sets of columns. */
typedef struct {
    Table table;
    const Summary *summaries;
    size_t padded; /* the count of columns, in whole panels */
    bool has_gaps, is_small_and_whole;
    double *lengths, *panels;
    uint64_t (*absent)[WORDS]; /* a bit for each row of the block */
    /* Sums and squares over the rows that a column of the other side lacks: by that column, and
       then by a vector of these. */
    LaneSums (*lost)[2];
} Side;

ALWAYS_INLINE double *packed_column(const Side *side, size_t column)
{
    return side->panels + column / PANEL * PANEL * DEPTH + column % PANEL;
}

static void pack(Side *side, size_t start)
{
    double buffer[DEPTH], net[PANEL][DEPTH];
    size_t depth = depth_at(side->table.first, start);
    for (size_t first = 0; first < side->padded; first += PANEL) {
        for (size_t c = 0, j = first; c < PANEL; c++, j++) {
            if (j >= side->table.count) {
                memset(net[c], 0, sizeof net[c]);
                continue;
            }
            const double *values = read_present(column_of(side->table, j),
                                                side->summaries[j].offset, start, buffer, net[c]);
            for (size_t word = 0; side->has_gaps && word < WORDS; word++) {
                uint64_t bits = 0;
                for (uint64_t k = 64 * word; k < 64 * (word + 1) && k < depth; k++)
                    bits |= (uint64_t)(values[k] != values[k]) << k % 64;
                side->absent[j][word] = bits;
            }
        }
        double *restrict panel = packed_column(side, first);
        for (size_t k = 0; k < DEPTH; k++)
            for (size_t c = 0; c < PANEL; c++)
                panel[k * PANEL + c] = net[c][k];
    }
}

/* Products of small whole numbers add up exactly, in a quarter of the operations. */
ALWAYS_INLINE void multiply(const double *panel, const double *vector, size_t depth, bool is_exact,
                            LaneSums *sums, size_t step)
{
    LaneSums held[PANEL];
#pragma GCC unroll 8
    for (int c = 0; c < PANEL; c++)
        held[c] = sums[c * step];
#pragma GCC unroll 2
    for (size_t k = 0; k < depth; k++) {
        Vector b = *(const Vector *)(vector + k * PANEL);
#pragma GCC unroll 8
        for (int c = 0; c < PANEL; c++) {
            Vector a = spread(panel[k * PANEL + c]);
            if (is_exact)
                held[c].low = multiply_add(a, b, held[c].low);
            else
                add_product(&held[c], a, b);
        }
    }
#pragma GCC unroll 8
    for (int c = 0; c < PANEL; c++)
        sums[c * step] = is_exact ? held[c] : carried(held[c]);
}

static void add_lost_rows(Side *side, const Side *other)
{
    size_t vectors = side->padded / LANES;
    for (size_t j = 0; other->has_gaps && j < other->table.count; j++) {
        for (size_t v = 0; v < vectors; v++) {
            LaneSums *lost = side->lost[j * vectors + v], sum = lost[0], squares = lost[1];
            for (size_t word = 0; word < WORDS; word++) {
                const double *rows = packed_column(side, v * LANES) + 64 * word * PANEL;
                for (uint64_t bits = other->absent[j][word]; bits; bits &= bits - 1) {
                    Vector values = *(const Vector *)(rows + __builtin_ctzll(bits) * PANEL);
                    add_term(&sum, values);
                    add_product(&squares, values, values);
                }
            }
            lost[0] = carried(sum), lost[1] = carried(squares);
        }
    }
}

static bool prepare(Side *side, const Side *other)
{
    size_t rows = side->table.first.rows, count = side->table.count;
    size_t padded = side->padded = (count + PANEL - 1) / PANEL * PANEL, vectors = padded / LANES;
    size_t losses = other->has_gaps * other->table.count * vectors;
    side->lengths = allocate_zeros(padded * sizeof(double));
    side->panels = allocate_lines(padded * DEPTH * sizeof(double));
    side->absent = allocate_zeros(count * sizeof *side->absent);
    side->lost = allocate_lines(losses * sizeof *side->lost);
    if (!side->lengths || !side->panels || !side->absent || !side->lost)
        return false;
    side->is_small_and_whole = true;
    for (size_t j = 0; j < count; j++) {
        const Summary *column = &side->summaries[j];
        side->lengths[j] = column->length;
        side->is_small_and_whole &= !column->varies || (column->unit && column->length < 0x1p26);
    }
    for (size_t k = 0; k < losses; k++) {
        Vector length = ((const Vector *)side->lengths)[k % vectors];
        side->lost[k][0] = (LaneSums){4 * (length * sqrt(rows)), {0}};
        side->lost[k][1] = (LaneSums){4 * (length * length), {0}};
    }
    return true;
}

static Side side_of(Table table, const Summary *summaries)
{
    Side side = {.table = table, .summaries = summaries};
    for (size_t j = 0; j < table.count; j++)
        side.has_gaps |= summaries[j].present < table.first.rows;
    return side;
}

static void free_side(Side *side)
{
    free(side->lengths);
    free(side->panels);
    free(side->absent);
    free(side->lost);
}

ALWAYS_INLINE Wide lane_of(const LaneSums *sums, size_t lane, double most)
{
    return exact_sum(((const double *)&sums->high)[lane] - 4 * most,
                     ((const double *)&sums->low)[lane]);
}

/* One side's margins in a row of cells, laid out for vectors. */
typedef struct {
    double sum[2][MOST_TILED], scale[2][MOST_TILED], error[MOST_TILED], unit[MOST_TILED];
} Margins;

ALWAYS_INLINE Margin margin_at(const Margins *margins, size_t cell)
{
    return (Margin){{margins->sum[0][cell], margins->sum[1][cell]},
                    {margins->scale[0][cell], margins->scale[1][cell]},
                    margins->error[cell],
                    margins->unit[cell]};
}

ALWAYS_INLINE void set_margin(Margins *margins, size_t cell, Margin margin)
{
    margins->sum[0][cell] = margin.sum.high, margins->sum[1][cell] = margin.sum.low;
    margins->scale[0][cell] = margin.scale.high, margins->scale[1][cell] = margin.scale.low;
    margins->error[cell] = margin.error, margins->unit[cell] = margin.unit;
}

/* Column j's sums over the rows that it shares with the other side's column `partner`. Until
   complete_margins(), the scale stands for the squares and the error for the doubt. */
ALWAYS_INLINE Margin shared_sums(const Side *side, size_t j, const Side *other, size_t partner)
{
    const Summary *column = &side->summaries[j];
    double rows = side->table.first.rows, length = column->length;
    Wide sum = column->sum, squares = column->squares;
    if (other->has_gaps) {
        const LaneSums *lost = side->lost[(partner * side->padded + j) / LANES];
        sum = wide_subtract(sum, lane_of(&lost[0], j % LANES, length * sqrt(rows)));
        squares = wide_subtract(squares, lane_of(&lost[1], j % LANES, length * length));
    }
    /* Each block adds 2^−90 of a sum's most to its error, twice over where rows are taken off.
     * Centring takes three such errors. */
    return (Margin){sum, squares, 0x1p-87 * (rows / DEPTH + 8) * rows * length * length,
                    column->unit};
}

static void complete_margins(Margins *restrict margins, const double *n, size_t first, size_t end)
{
    for (size_t j = first; j < end; j++) {
        Margin sums = margin_at(margins, j);
        set_margin(margins, j,
                   margin_of(sums.sum, sums.scale, n[j - first], (Bounds){sums.error, sums.unit}));
    }
}

static void finish_row(const Margins *x, const Margins *y, const LaneSums *products,
                       double x_length, const double *y_lengths, size_t first, size_t end,
                       const double *n, double *restrict r, double *restrict t)
{
    double high[MOST_TILED], low[MOST_TILED];
    for (size_t j = 0; j < end; j += LANES) {
        *(Vector *)&high[j] =
            products[j / LANES].high - 4 * (x_length * *(const Vector *)&y_lengths[j]);
        *(Vector *)&low[j] = products[j / LANES].low;
    }
    for (size_t j = first; j < end; j++) {
        Correlation found = certain_correlation(exact_sum(high[j], low[j]), n[j - first],
                                                margin_at(x, j), margin_at(y, j));
        r[j - first] = found.r, t[j - first] = found.t;
    }
}

static bool is_changed(const Summary *column, double scale, double n)
{
    double ratio = column->variance * (scale * n) * (scale * n);
    return !(0.5 < ratio && ratio < 2);
}

/* Without gaps, a column has the same margin in all its cells. */
static void finish(Pairs pairs, const Side *x, const Side *y, const LaneSums *products, Cells cells)
{
    double *n = cells.n, *r = cells.r, *t = cells.t;
    Margins of_x, of_y;
    bool has_gaps = x->has_gaps || y->has_gaps;
    for (size_t i = 0; i < pairs.x.count; i++) {
        size_t first = first_partner(pairs, i), end = pairs.y.count,
               own = has_gaps ? end : first + 1;
        for (size_t j = first; j < own; j++)
            set_margin(&of_x, j, shared_sums(x, i, y, j));
        complete_margins(&of_x, n, first, own);
        Margin same = margin_at(&of_x, first);
        for (size_t j = own; j < end; j++)
            set_margin(&of_x, j, same);
        if (i == 0 || has_gaps) {
            for (size_t j = first; j < end; j++)
                set_margin(&of_y, j, shared_sums(y, j, x, i));
            complete_margins(&of_y, n, first, end);
        }
        finish_row(&of_x, &of_y, &products[i * y->padded / LANES], x->lengths[i], y->lengths, first,
                   end, n, r, t);
        for (size_t j = first; has_gaps && j < end; j++)
            *cells.is_changed++ = is_changed(&x->summaries[i], of_x.scale[0][j], n[j - first]) ||
                                  is_changed(&y->summaries[j], of_y.scale[0][j], n[j - first]);
        n += end - first, r += end - first, t += end - first;
    }
}

static void add_products(Pairs pairs, const Side *x, const Side *y, size_t depth,
                         LaneSums *products)
{
    size_t vectors = y->padded / LANES;
    for (size_t i = 0; i < x->padded; i += PANEL) {
        for (size_t j = first_partner(pairs, i); j < pairs.y.count; j += LANES) {
            const double *a = packed_column(x, i), *b = packed_column(y, j);
            LaneSums *sums = &products[i * vectors + j / LANES];
            if (x->is_small_and_whole && y->is_small_and_whole)
                multiply(a, b, depth, true, sums, vectors);
            else
                multiply(a, b, depth, false, sums, vectors);
        }
    }
}

static void count_lacked_by_both(Pairs pairs, const Side *x, const Side *y, double *n)
{
    EACH_PLACE (pairs, i, j) {
        int both = 0;
        for (size_t word = 0; word < WORDS; word++)
            both += __builtin_popcountll(x->absent[i][word] & y->absent[j][word]);
        *n++ += both;
    }
}

Outcome pearson_tile(Pairs pairs, const Summary *of_x, const Summary *of_y, Cells cells)
{
    Side x = side_of(pairs.x, of_x), y = side_of(pairs.y, of_y);
    bool is_ready = prepare(&x, &y) && prepare(&y, &x);
    size_t rows = pairs.x.first.rows, vectors = y.padded / LANES;
    LaneSums *products = is_ready ? allocate_lines(x.padded * vectors * sizeof *products) : NULL;
    if (products) {
        for (size_t i = 0; i < x.padded; i++)
            for (size_t v = 0; v < vectors; v++)
                products[i * vectors + v] =
                    (LaneSums){4 * (x.lengths[i] * ((const Vector *)y.lengths)[v]), {0}};
        size_t cell = 0;
        EACH_PLACE (pairs, i, j)
            cells.n[cell++] = of_x[i].present + of_y[j].present - (double)rows;
        for (size_t start = 0; start < rows; start += DEPTH) {
            pack(&x, start), pack(&y, start);
            add_products(pairs, &x, &y, depth_at(pairs.x.first, start), products);
            add_lost_rows(&x, &y), add_lost_rows(&y, &x);
            if (x.has_gaps && y.has_gaps)
                count_lacked_by_both(pairs, &x, &y, cells.n);
        }
        finish(pairs, &x, &y, products, cells);
    }
    Outcome outcome = products ? DONE : OUT_OF_MEMORY;
    free_side(&x), free_side(&y), free(products);
    return outcome;
}
