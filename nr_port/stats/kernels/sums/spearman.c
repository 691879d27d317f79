/* Spearman's rho from doubled midranks, whose sums are exact integers. */
#include "sums/sums.h"

int128 centred_rank_product(const uint32_t *x, const uint32_t *y, size_t rows, size_t present)
{
    /* As many terms at a time as cannot overflow 64 bits. Absent rows add zero. */
    size_t block = UINT64_MAX / (4 * (uint64_t)present * present + 1);
    int128 total = 0;
    for (size_t start = 0, end; start < rows; start = end) {
        end = rows - start < block ? rows : start + block;
        uint64_t sum = 0;
        for (size_t i = start; i < end; i++)
            sum += (uint64_t)x[i] * y[i];
        total += sum;
    }
    return total - (int128)present * (present + 1) * (present + 1);
}

static int128 centred_squares(const Ranking *ranking)
{
    int128 n = ranking->present;
    return (n * n * n - n - ranking->tied_cubes) / 3;
}

static Correlation correlation_from_sums(Wide xy, Wide xx, Wide yy, size_t n)
{
    Wide r = wide_divide(xy, wide_sqrt(wide_multiply(xx, yy)));
    Wide unexplained = wide_subtract(wide(1), wide_multiply(r, r));
    Wide t = wide_multiply(r, wide_sqrt(wide_divide(wide(n - 2), unexplained)));
    return (Correlation){n, r.high, t.high};
}

Correlation spearman(const Ranking *x, const Ranking *y)
{
    size_t n = x->present;
    if (x->groups < 2 || y->groups < 2)
        return (Correlation){n, NAN, NAN};
    int128 xy = centred_rank_product(x->codes, y->codes, x->rows, n);
    int128 xx = centred_squares(x), yy = centred_squares(y);
    if (xx == yy && (xy == xx || xy == -xx))
        return xy > 0 ? (Correlation){n, 1, INFINITY} : (Correlation){n, -1, -INFINITY};
    return correlation_from_sums(wide_from_integer(xy), wide_from_integer(xx),
                                 wide_from_integer(yy), n);
}
