/* The shuffle of Fisher and Yates. It uses the random bits just as NumPy's Generator.shuffle
   does, so that a seed gives the same arrangements. */
#include <string.h>

#include "pvalues/pvalues.h"

static void shuffle(RandomBits bits, uint32_t *values, uint32_t last)
{
    /* Each partner is drawn under a mask, again and again until it is within reach. */
    for (uint32_t mask = last ? UINT32_MAX >> __builtin_clz(last) : 0; mask > 0; mask >>= 1) {
        while (last > mask >> 1) {
            /* A miss swaps the value with itself, since a branch here could not be predicted. */
            uint32_t drawn = bits.next(bits.state) & mask, other = drawn < last ? drawn : last;
            uint32_t value = values[other];
            values[other] = values[last];
            values[last] = value;
            last -= drawn <= last;
        }
    }
}

/* The next arrangement of zeros and ones in dictionary order; after the last comes the first. */
static void next_labelling(uint32_t *labels, size_t n)
{
    size_t zeros = 0, ones = 0;
    while (zeros < n && !labels[n - 1 - zeros])
        zeros++;
    while (zeros + ones < n && labels[n - 1 - zeros - ones])
        ones++;
    size_t start = n - zeros - ones;
    if (start > 0 && ones > 0) {
        labels[start - 1] = 1;
        ones--;
    }
    for (size_t i = start; i < n; i++)
        labels[i] = i >= n - ones;
}

Outcome rearrange(RandomBits bits, bool step, uint32_t *values, size_t n, size_t draws,
                  uint32_t *drawn)
{
    for (size_t draw = 0; draw < draws; draw++) {
        if (bits.next)
            shuffle(bits, values, n - 1);
        memcpy(drawn + draw * n, values, n * sizeof *values);
        if (step)
            next_labelling(values, n);
    }
    return DONE;
}
