/* The jackknife variance of Spearman's rho or Kendall's tau-b, in O(n log n).

   Each is S/√(X·Y), and what one row adds to S, X and Y follows from running sums. Rows with
   the same x and y are one cell, so that a table and its rows give the same bits. */
#include "intervals/intervals.h"

typedef struct {
    uint32_t group[2]; /* of x, and of y */
    double count;
    double lost; /* what S loses with one of these rows */
} Cell;

/* One distinct value of a column. */
typedef struct {
    double size, others; /* the rows with this value, and with any other */
    double score;        /* twice the centred midrank: the rows below less the rows above */
    double partners;     /* the other column's scores, summed over the rows above less below */
    double lost;         /* what X or Y loses with one of these rows */
} Group;

typedef struct {
    Group *groups;
    size_t count;
    double n, untied, squares, kurtosis;
} Margin;

/* A stable counting sort along one axis, which also numbers its groups from 0. */
static bool sort_cells(const Cell *cells, size_t count, int axis, Cell *sorted)
{
    size_t largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = cells[i].group[axis] > largest ? cells[i].group[axis] : largest;
    uint32_t *next = allocate_zeros((largest + 2) * sizeof *next);
    if (!next)
        return false;
    for (size_t i = 0; i < count; i++)
        next[cells[i].group[axis] + 1]++;
    for (size_t code = 0; code < largest; code++)
        next[code + 1] += next[code];
    for (size_t i = 0; i < count; i++)
        sorted[next[cells[i].group[axis]]++] = cells[i];
    for (uint32_t i = 0, group = 0, previous = 0; i < count; i++) {
        group += i > 0 && sorted[i].group[axis] != previous;
        previous = sorted[i].group[axis];
        sorted[i].group[axis] = group;
    }
    free(next);
    return true;
}

/* The cells by x, and then by y. NULL if memory runs out. */
static Cell *list_cells(CodedPair pair, size_t *count)
{
    Cell *cells = allocate(pair.rows * sizeof *cells), *by_y = allocate(pair.rows * sizeof *by_y);
    size_t present = 0;
    for (size_t i = 0; cells && i < pair.rows; i++)
        if (pair.x[i] && pair.y[i])
            cells[present++] = (Cell){{pair.x[i], pair.y[i]}, pair.counts ? pair.counts[i] : 1, 0};
    bool is_sorted =
        cells && by_y && sort_cells(cells, present, 1, by_y) && sort_cells(by_y, present, 0, cells);
    free(by_y);
    if (!is_sorted) {
        free(cells);
        return NULL;
    }
    *count = present > 0;
    for (size_t i = 1; i < present; i++) {
        Cell *last = &cells[*count - 1];
        if (last->group[0] == cells[i].group[0] && last->group[1] == cells[i].group[1])
            last->count += cells[i].count;
        else
            cells[(*count)++] = cells[i];
    }
    return cells;
}

static bool find_margin(const Cell *cells, size_t count, int axis, bool spearman, Margin *margin)
{
    for (size_t i = 0; i < count; i++)
        if (cells[i].group[axis] >= margin->count)
            margin->count = cells[i].group[axis] + 1;
    Group *groups = margin->groups = allocate_zeros(margin->count * sizeof *groups);
    if (!groups)
        return false;
    for (size_t i = 0; i < count; i++)
        groups[cells[i].group[axis]].size += cells[i].count;
    for (size_t g = 0; g < margin->count; margin->n += groups[g++].size)
        groups[g].score = groups[g].others = margin->n;
    double above = 0, fourths = 0;
    for (size_t g = margin->count; g-- > 0; above += groups[g].size) {
        Group *group = &groups[g];
        group->others += above;
        group->score -= above;
        group->lost = group->others * (spearman ? margin->n + group->size - 1 : 1);
        double square = group->score * group->score;
        margin->untied += group->size * group->others / 2;
        margin->squares += group->size * square;
        fourths += group->size * square * square;
    }
    margin->kurtosis = margin->n * (fourths / margin->squares) / margin->squares;
    return true;
}

/* A Fenwick tree: how many rows have been added at places before `place`. */
static double rows_before(const double *tree, size_t place)
{
    double rows = 0;
    for (; place > 0; place &= place - 1)
        rows += tree[place];
    return rows;
}

/* Adds to `lost` each cell's concordant less discordant rows among those of lower x, or else
   among those of higher x. */
static bool add_concordance(Cell *cells, size_t count, size_t y_groups, bool lower)
{
    double *tree = allocate_zeros((y_groups + 1) * sizeof *tree), seen = 0;
    if (!tree)
        return false;
    Cell *first = lower ? cells : cells + count - 1;
    for (ptrdiff_t i = 0, added = 0, step = lower ? 1 : -1; i < (ptrdiff_t)count; i++) {
        Cell *cell = first + step * i;
        for (; first[step * added].group[0] != cell->group[0]; added++) {
            const Cell *earlier = first + step * added;
            for (size_t place = earlier->group[1] + 1; place <= y_groups; place += place & -place)
                tree[place] += earlier->count;
            seen += earlier->count;
        }
        double above = seen - rows_before(tree, cell->group[1] + 1);
        cell->lost += step * (rows_before(tree, cell->group[1]) - above);
    }
    free(tree);
    return true;
}

/* From Kendall's losses to Spearman's: a row that leaves also moves every other row's score
   one step towards its own. */
static void shift_ranks(Cell *cells, size_t count, Margin margins[2])
{
    for (int axis = 0; axis < 2; axis++) {
        Group *own = margins[axis].groups, *other = margins[!axis].groups;
        for (size_t i = 0; i < count; i++)
            own[cells[i].group[axis]].partners +=
                cells[i].count * other[cells[i].group[!axis]].score;
        double below = 0; /* all the scores add up to 0 */
        for (size_t g = 0; g < margins[axis].count; g++) {
            double within = own[g].partners;
            own[g].partners = -2 * below - within;
            below += within;
        }
    }
    for (size_t i = 0; i < count; i++) {
        Group x = margins[0].groups[cells[i].group[0]], y = margins[1].groups[cells[i].group[1]];
        cells[i].lost = x.score * y.score + x.partners + y.partners - cells[i].lost;
    }
}

static bool hangs_on_one_row(const Margin *margin)
{
    return margin->count == 2 && (margin->groups[0].size == 1 || margin->groups[1].size == 1);
}

static double variance_of(const Cell *cells, size_t count, const Margin margins[2], bool spearman)
{
    double xx = spearman ? margins[0].squares : margins[0].untied;
    double yy = spearman ? margins[1].squares : margins[1].untied;
    double root = sqrt(xx) * sqrt(yy), n = margins[0].n, s = 0, sum = 0, squares = 0;
    for (size_t i = 0; i < count; i++) {
        Group x = margins[0].groups[cells[i].group[0]], y = margins[1].groups[cells[i].group[1]];
        s += cells[i].count * (spearman ? x.score * y.score : cells[i].lost / 2);
    }
    for (size_t i = 0; i < count; i++) {
        double x = margins[0].groups[cells[i].group[0]].lost / xx;
        double y = margins[1].groups[cells[i].group[1]].lost / yy;
        /* The change in the coefficient, not as a difference of two that are nearly equal. */
        double left = sqrt((1 - x) * (1 - y));
        double change = (s * (x + y - x * y) / (1 + left) - cells[i].lost) / (root * left);
        sum += cells[i].count * change;
        squares += cells[i].count * change * change;
    }
    return fmax(squares - sum * sum / n, 0) * (n - 1) / n;
}

Outcome jackknife(CodedPair pair, bool spearman, Jackknife *found)
{
    size_t count = 0;
    Margin margins[2] = {0}, *x = &margins[0], *y = &margins[1];
    Cell *cells = list_cells(pair, &count);
    bool has_memory = cells && find_margin(cells, count, 0, spearman, x) &&
                      find_margin(cells, count, 1, spearman, y);
    *found = (Jackknife){NAN, NAN, NAN, NAN, NAN};
    if (has_memory && x->count > 1 && y->count > 1) {
        has_memory = add_concordance(cells, count, y->count, true) &&
                     add_concordance(cells, count, y->count, false);
        if (spearman)
            shift_ranks(cells, count, margins);
        double pairs = x->n * (x->n - 1) / 2;
        bool is_fragile = hangs_on_one_row(x) || hangs_on_one_row(y);
        *found = (Jackknife){is_fragile ? NAN : variance_of(cells, count, margins, spearman),
                             x->kurtosis, y->kurtosis, x->untied / pairs, y->untied / pairs};
    }
    free(cells);
    free(x->groups);
    free(y->groups);
    return has_memory ? DONE : OUT_OF_MEMORY;
}

Outcome jackknife_pairs(Pairs pairs, bool midranks, Jackknife *found)
{
    EACH_PLACE (pairs, i, j) {
        Column x = column_of(pairs.x, i), y = column_of(pairs.y, j);
        if (jackknife((CodedPair){x.data, y.data, NULL, x.rows}, midranks, found++) != DONE)
            return OUT_OF_MEMORY;
    }
    return DONE;
}
