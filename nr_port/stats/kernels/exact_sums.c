/* The sums of x, y, x², y² and x·y with no rounding at all, for any finite input. */
#include "kernels.h"

/* ±magnitude·2^(exponent − SUM_OFFSET/2) */
typedef struct {
    uint64_t magnitude;
    unsigned exponent;
    bool negative;
} Split;

static inline Split split_at(Column column, size_t row)
{
    uint64_t bits = ((const uint64_t *)column.data)[row];
    bool negative = column.kind != UINT64 && bits >> 63;
    if (column.kind != FLOAT64)
        return (Split){negative ? -bits : bits, SUM_OFFSET / 2, negative};
    const uint64_t hidden_bit = (uint64_t)1 << 52;
    unsigned exponent = (bits >> 52) & 0x7ff, is_normal = exponent > 0;
    return (Split){(bits & (hidden_bit - 1)) | is_normal * hidden_bit, exponent - is_normal,
                   negative};
}

/* Without a branch, which random signs would defeat. */
static inline int128 with_sign(uint64_t magnitude, bool negative)
{
    return ((int128)magnitude ^ -(int128)negative) + negative;
}

static inline void add_product(int128 *bins, Split a, Split b)
{
    unsigned __int128 product = (unsigned __int128)a.magnitude * b.magnitude;
    bins[a.exponent + b.exponent] += with_sign((uint64_t)product, a.negative != b.negative);
    bins[a.exponent + b.exponent + 64] += with_sign(product >> 64, a.negative != b.negative);
}

void add_exact_sums(Column x, Column y, int128 bins[5][SUM_BINS])
{
    for (size_t row = 0; row < x.rows; row++) {
        Split a = split_at(x, row), b = split_at(y, row);
        bins[0][a.exponent + SUM_OFFSET / 2] += with_sign(a.magnitude, a.negative);
        bins[1][b.exponent + SUM_OFFSET / 2] += with_sign(b.magnitude, b.negative);
        add_product(bins[2], a, a);
        add_product(bins[3], b, b);
        add_product(bins[4], a, b);
    }
}
