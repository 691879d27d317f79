/* The sums of x, y, x², y² and x·y with no rounding at all, for any finite input. */
#include "sums/sums.h"

#define BLOCK 512
/* A product has 128 bits, and there are under 2^30 of them. */
#define HEADROOM 160

/* ±magnitude·2^exponent, in a unit that is the same for every value of a kind. */
typedef struct {
    uint64_t magnitude;
    unsigned exponent;
    bool negative;
} Split;

static inline Split split(Kind kind, uint64_t bits)
{
    bool negative = kind != UINT64 && bits >> 63;
    if (kind != FLOAT64)
        return (Split){negative ? -bits : bits, 0, negative};
    const uint64_t hidden_bit = (uint64_t)1 << 52;
    unsigned exponent = (bits >> 52) & 0x7ff, is_normal = exponent > 0;
    return (Split){(bits & (hidden_bit - 1)) | is_normal * hidden_bit, exponent - is_normal,
                   negative};
}

typedef struct {
    unsigned least, span;
} Exponents;

static Exponents exponents_of(Column column)
{
    uint64_t buffer[BLOCK];
    unsigned least = 0x7ff, most = 0;
    for (size_t start = 0; column.kind == FLOAT64 && start < column.rows; start += BLOCK) {
        size_t count = column.rows - start < BLOCK ? column.rows - start : BLOCK;
        const uint64_t *words = read_words(column, start, count, buffer);
        for (size_t i = 0; i < count; i++) {
            Split value = split(FLOAT64, words[i]);
            unsigned unless_zero = value.magnitude ? value.exponent : 0x7ff;
            least = unless_zero < least ? unless_zero : least;
            most = value.exponent > most ? value.exponent : most;
        }
    }
    return least > most ? (Exponents){0, 0} : (Exponents){least, most - least};
}

/* Only a zero lies outside the span, unless another thread has written to the column. */
static inline Split rescaled(Split value, Exponents exponents)
{
    unsigned exponent = value.exponent - exponents.least;
    value.exponent = exponent <= exponents.span ? exponent : 0;
    return value;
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

/* Bin k counts in units of 2^k. The bytes overwrite only bins that have been read. */
static void carry_into_bytes(const int128 *bins, size_t size, uint8_t *bytes)
{
    int128 carry = 0;
    for (size_t k = 0; k < size; k++, carry >>= 8) {
        for (int bit = 0; bit < 8; bit++)
            carry += bins[8 * k + bit] * (1 << bit);
        bytes[k] = (uint8_t)carry;
    }
}

uint8_t *exact_sums(Column x, Column y, size_t *size)
{
    Exponents of_x = exponents_of(x), of_y = exponents_of(y);
    *size = (2 * (of_x.span > of_y.span ? of_x.span : of_y.span) + HEADROOM) / 8 + 1;
    size_t length = 8 * *size;
    int128 *bins = allocate_zeros(5 * length * sizeof *bins);
    uint64_t x_buffer[BLOCK], y_buffer[BLOCK];
    for (size_t start = 0; bins && start < x.rows; start += BLOCK) {
        size_t count = x.rows - start < BLOCK ? x.rows - start : BLOCK;
        const uint64_t *x_words = read_words(x, start, count, x_buffer);
        const uint64_t *y_words = read_words(y, start, count, y_buffer);
        for (size_t i = 0; i < count; i++) {
            Split a = rescaled(split(x.kind, x_words[i]), of_x);
            Split b = rescaled(split(y.kind, y_words[i]), of_y);
            bins[a.exponent] += with_sign(a.magnitude, a.negative);
            bins[length + b.exponent] += with_sign(b.magnitude, b.negative);
            add_product(bins + 2 * length, a, a);
            add_product(bins + 3 * length, b, b);
            add_product(bins + 4 * length, a, b);
        }
    }
    for (size_t k = 0; bins && k < 5; k++)
        carry_into_bytes(bins + k * length, *size, (uint8_t *)bins + k * *size);
    return (uint8_t *)bins;
}
