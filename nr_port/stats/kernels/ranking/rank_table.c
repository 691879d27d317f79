/* Ranks every column of a table once, and keeps it as its doubled midranks. */
#include <string.h>

#include "lanes.h"
#include "ranking/ranking.h"

/* Up to here, comparing every two values in vectors is faster than a sort. */
#define SHORT (16 * LANES)

/* Returns false if there are integers too large to compare as doubles. */
static bool rank_short(Column column, uint32_t *codes)
{
    enum { AT_ONCE = 4 };
    size_t n = column.rows;
    double buffer[SHORT], values[SHORT];
    int64_t below[SHORT];
    uint8_t level[SHORT] = {0};
    memcpy(values, read_doubles(column, 0, n, buffer), n * sizeof *values);
    memset(values + n, 0, -n % (AT_ONCE * LANES) * sizeof *values);
    for (size_t first = 0; first < n; first += AT_ONCE * LANES) {
        const Vector *own = (const Vector *)&values[first];
        Flags counts[AT_ONCE] = {0};
        for (size_t other = 0; other < n; other++)
            for (int k = 0; k < AT_ONCE; k++)
                counts[k] -= values[other] < own[k];
        memcpy(&below[first], counts, sizeof counts);
    }
    size_t present = 0;
    for (size_t row = 0; row < n; row++) {
        level[below[row]] += values[row] == values[row];
        present += values[row] == values[row];
    }
    for (size_t row = 0; row < n; row++)
        codes[row] = values[row] == values[row] ? 2 * below[row] + level[below[row]] + 1 : 0;
    return present == n || column.kind == FLOAT64;
}

static Outcome rank_long(Column column, uint32_t *codes)
{
    size_t rows = column.rows, present = 0;
    double *kept = NULL;
    if (has_nan(column)) {
        if (!(kept = allocate(rows * sizeof *kept)))
            return OUT_OF_MEMORY;
        const double *values = read_words(column, 0, rows, kept);
        for (size_t row = 0; row < rows; row++) {
            double value = kept[present] = values[row];
            present += codes[row] = value == value;
        }
        column = plain_column(kept, present, FLOAT64);
    }
    Ranking ranking;
    Outcome outcome = rank_column(column, true, CODES_ONLY, &ranking);
    if (outcome == DONE && !kept)
        memcpy(codes, ranking.codes, rows * sizeof *codes);
    for (size_t row = 0, next = 0; outcome == DONE && kept && next < present; row++)
        codes[row] = codes[row] ? ranking.codes[next++] : 0;
    if (outcome == DONE)
        free_ranking(&ranking);
    free(kept);
    return outcome;
}

Outcome rank_table(Table table, uint32_t *codes)
{
    Outcome outcome = DONE;
    for (size_t i = 0; outcome == DONE && i < table.count; i++, codes += table.first.rows)
        if (table.first.rows > SHORT || !rank_short(column_of(table, i), codes))
            outcome = rank_long(column_of(table, i), codes);
    return outcome;
}
