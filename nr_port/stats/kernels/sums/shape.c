/* Third and fourth moments, of values and of ranks. */
#include "sums/sums.h"

#define LANES 4
#define BLOCK 256

Shape rank_shape(const Ranking *ranking)
{
    const uint32_t *starts = ranking->starts;
    double n = ranking->present;
    if (ranking->groups == ranking->present)
        return (Shape){0, 0.6 * (3 * n * n - 7) / (n * n - 1)};
    double below = 0, squares = 0, cubes = 0, fourths = 0;
    for (size_t group = 0; group < ranking->groups; group++) {
        size_t size = starts[group + 1] - starts[group];
        double score = 2 * below + size - n, weighted = size * score * score;
        squares += weighted;
        cubes += weighted * score;
        fourths += weighted * score * score;
        below += size;
    }
    return (Shape){cubes / squares * sqrt(n / squares), n * fourths / (squares * squares)};
}

/* A value's score is (its distance from the first value, times `scale`, less `mean`)·`unit`. */
typedef struct {
    Column column;
    double scale, mean, unit;
} Scoring;

/* Returns the length with its padding of zeros. */
static size_t score_block(const Scoring *by, size_t start, double *restrict scores)
{
    size_t count = by->column.rows - start < BLOCK ? by->column.rows - start : BLOCK;
    double scale = by->scale, mean = by->mean, unit = by->unit;
    uint64_t buffer[BLOCK], word;
    const void *words = read_words(by->column, start, count, buffer),
               *head = read_words(by->column, 0, 1, &word);
    if (by->column.kind == FLOAT64) {
        const double *values = words, first = *(const double *)head * scale;
        for (size_t i = 0; i < count; i++)
            scores[i] = (values[i] * scale - first - mean) * unit;
    } else {
        const uint64_t *values = words;
        uint64_t flip = by->column.kind == INT64 ? (uint64_t)1 << 63 : 0,
                 first = *(const uint64_t *)head ^ flip;
        for (size_t i = 0; i < count; i++) {
            uint64_t value = values[i] ^ flip;
            double size = value < first ? first - value : value - first;
            scores[i] = ((value < first ? -size : size) - mean) * unit;
        }
    }
    for (; count % LANES; count++)
        scores[count] = 0;
    return count;
}

static double total(const double lanes[LANES])
{
    return (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
}

/* The scores will have a sum of 0, and their squares a sum of 1. */
static Scoring scoring_of(Column column, double scale)
{
    Scoring by = {column, scale, 0, 1};
    double scores[BLOCK], sums[LANES] = {0}, squares[LANES] = {0};
    for (size_t start = 0; start < column.rows; start += BLOCK) {
        size_t count = score_block(&by, start, scores);
        for (size_t i = 0; i < count; i += LANES) {
#pragma omp simd
            for (int lane = 0; lane < LANES; lane++) {
                sums[lane] += scores[i + lane];
                squares[lane] += scores[i + lane] * scores[i + lane];
            }
        }
    }
    if (scale == 1 && !(0x1p-800 < total(squares) && total(squares) < 0x1p800))
        return scoring_of(column, total(squares) < 1 ? 0x1p700 : 0x1p-700);
    by.mean = total(sums) / column.rows;
    by.unit = 1 / sqrt(total(squares) - total(sums) * by.mean);
    return by;
}

/* With scores a and b, u = (a + b)² and v = (a − b)², a row's influence on atanh r is
   (u/Σu − v/Σv)/2. Unlike the mixed moments of a and b, that does not cancel near r = ±1. */
HighMoments high_moments(Column x, Column y)
{
    enum { A3, A4, B3, B4, U, V, UU, UV, VV, SUMS };
    Scoring by_x = scoring_of(x, 1), by_y = scoring_of(y, 1);
    double xs[BLOCK], ys[BLOCK], lanes[SUMS][LANES] = {0}, sum[SUMS], n = x.rows;
    for (size_t start = 0; start < x.rows; start += BLOCK) {
        size_t count = score_block(&by_x, start, xs);
        score_block(&by_y, start, ys);
        for (size_t i = 0; i < count; i += LANES) {
#pragma omp simd
            for (int lane = 0; lane < LANES; lane++) {
                double a = xs[i + lane], b = ys[i + lane];
                double u = (a + b) * (a + b), v = (a - b) * (a - b);
                lanes[A3][lane] += a * a * a;
                lanes[A4][lane] += (a * a) * (a * a);
                lanes[B3][lane] += b * b * b;
                lanes[B4][lane] += (b * b) * (b * b);
                lanes[U][lane] += u;
                lanes[V][lane] += v;
                lanes[UU][lane] += u * u;
                lanes[UV][lane] += u * v;
                lanes[VV][lane] += v * v;
            }
        }
    }
    for (int k = 0; k < SUMS; k++)
        sum[k] = total(lanes[k]);
    double influences =
        sum[UU] / (sum[U] * sum[U]) - 2 * sum[UV] / (sum[U] * sum[V]) + sum[VV] / (sum[V] * sum[V]);
    return (HighMoments){
        {sum[A3] * sqrt(n), sum[A4] * n}, {sum[B3] * sqrt(n), sum[B4] * n}, influences / 4};
}
