/* How many arrangements of x give a sum of x·y at or above each threshold.

   A state says how many copies of each distinct x are used. Pairing them with y's one at a
   time gives each state's distribution of the sum. The lower and upper halves of y are worked
   apart and met in the middle, where a state faces its complement: that keeps distributions
   short and, as no half has over 10! arrangements, counts within 32 bits. */
#include <string.h>

#include "pvalues/pvalues.h"

#define STATES_BETWEEN_REPORTS 16384

/* A state is a number in mixed radix, with one digit for each distinct x. */
typedef struct {
    int distinct;
    int64_t values[MOST_EXACT];
    uint32_t copies[MOST_EXACT], strides[MOST_EXACT];
    size_t count;
    uint8_t *used;     /* by state: how many x's in all */
    uint32_t *nonzero; /* by state: a bit for each distinct x that it uses */
} States;

/* The counts of the sums least, least + 1, and so on. */
typedef struct {
    int32_t least, length;
    size_t offset;
} Span;

/* One half of y, reduced to small integers: its true values are base + step·y. */
typedef struct {
    int count;
    int64_t y[MOST_EXACT], base, step;
    Span *spans;
    uint32_t *counts; /* of the latest layer */
} Half;

static int64_t gcd(int64_t a, int64_t b) { return b ? gcd(b, a % b) : a; }

static bool list_states(Scores x, States *states)
{
    states->count = 1;
    for (int i = 0, j = -1; i < x.count; i++) {
        if (i == 0 || x.values[i] != x.values[i - 1]) {
            states->distinct = ++j + 1;
            states->values[j] = x.values[i];
            states->strides[j] = states->count;
        }
        states->count = states->strides[j] * (++states->copies[j] + 1);
    }
    states->used = allocate_zeros(states->count);
    states->nonzero = allocate_zeros(states->count * sizeof(uint32_t));
    if (!states->used || !states->nonzero)
        return false;
    for (int j = 0; j < states->distinct; j++) {
        size_t stride = states->strides[j];
        for (size_t state = stride; state < stride * (states->copies[j] + 1); state++) {
            states->used[state] = states->used[state - stride] + 1;
            states->nonzero[state] = states->nonzero[state - stride] | 1u << j;
        }
    }
    return true;
}

static Half reduced_half(const int64_t *y, int count)
{
    Half half = {.count = count, .base = y[0]};
    for (int i = 0; i < count; i++)
        half.step = gcd(y[i] - y[0], half.step);
    half.step = half.step ? half.step : 1;
    for (int i = 0; i < count; i++)
        half.y[i] = (y[i] - y[0]) / half.step;
    return half;
}

static Span span_of(const States *states, const Half *half, size_t state)
{
    int64_t y = half->y[states->used[state] - 1], least = INT32_MAX, end = 0;
    for (uint32_t left = states->nonzero[state]; left; left &= left - 1) {
        int j = __builtin_ctz(left);
        Span from = half->spans[state - states->strides[j]];
        int64_t first = from.least + states->values[j] * y;
        least = first < least ? first : least;
        end = first + from.length > end ? first + from.length : end;
    }
    return (Span){least, end - least, 0};
}

/* Sums the state's predecessors, each shifted by the product that it lacks. */
static void fill_counts(const States *states, const Half *half, size_t state, Span span,
                        uint32_t *restrict counts)
{
    int64_t y = half->y[states->used[state] - 1];
    memset(counts, 0, span.length * sizeof *counts);
    for (uint32_t left = states->nonzero[state]; left; left &= left - 1) {
        int j = __builtin_ctz(left);
        Span from = half->spans[state - states->strides[j]];
        const uint32_t *source = half->counts + from.offset;
        uint32_t *target = counts + (from.least + states->values[j] * y - span.least);
        for (int32_t k = 0; k < from.length; k++)
            target[k] += source[k];
    }
}

static bool is_stopped(Progress progress, const States *states, size_t state, double from,
                       double share)
{
    return state % STATES_BETWEEN_REPORTS == STATES_BETWEEN_REPORTS - 1 &&
           !progress.keep_going(progress.context, from + share * state / states->count);
}

/* All layers but the last, which is the largest and is never stored. */
static Outcome build_layers(const States *states, Half *half, Progress progress, double from)
{
    half->spans = allocate(states->count * sizeof(Span));
    half->counts = allocate(sizeof(uint32_t));
    if (!half->spans || !half->counts)
        return OUT_OF_MEMORY;
    half->spans[0] = (Span){0, 1, 0};
    half->counts[0] = 1;
    for (int layer = 1; layer < half->count; layer++) {
        size_t size = 0;
        for (size_t state = 0; state < states->count; state++) {
            if (states->used[state] == layer) {
                half->spans[state] = span_of(states, half, state);
                half->spans[state].offset = size;
                size += half->spans[state].length;
            }
        }
        uint32_t *counts = allocate(size * sizeof *counts);
        if (!counts)
            return OUT_OF_MEMORY;
        double share = ldexp(0.3, layer - half->count); /* layers roughly double in cost */
        for (size_t state = 0; state < states->count; state++) {
            if (states->used[state] == layer)
                fill_counts(states, half, state, half->spans[state],
                            counts + half->spans[state].offset);
            if (is_stopped(progress, states, state, from + share, share)) {
                free(counts);
                return STOPPED;
            }
        }
        free(half->counts);
        half->counts = counts;
    }
    return DONE;
}

/* A state's whole distribution for one half, over the true sums. */
static Span last_layer(const States *states, const Half *half, size_t state, uint32_t *counts)
{
    Span span = span_of(states, half, state);
    fill_counts(states, half, state, span, counts);
    for (int64_t k = span.length - 1; half->step > 1 && k > 0; k--) {
        counts[k * half->step] = counts[k];
        for (int64_t gap = 1; gap < half->step; gap++)
            counts[k * half->step - gap] = 0;
    }
    int64_t x_sum = 0;
    for (int j = 0; j < states->distinct; j++)
        x_sum +=
            states->values[j] * ((uint32_t)state / states->strides[j] % (states->copies[j] + 1));
    return (Span){half->base * x_sum + half->step * span.least, (span.length - 1) * half->step + 1,
                  0};
}

static Outcome meet(const States *states, const Half halves[2], size_t longest,
                    const int64_t *thresholds, size_t count, uint64_t *at_least, Progress progress)
{
    uint32_t *lower = allocate(3 * longest * sizeof *lower);
    if (!lower)
        return OUT_OF_MEMORY;
    uint32_t *upper = lower + longest, *tails = upper + longest;
    size_t state = 0;
    for (; state < states->count && !is_stopped(progress, states, state, 0.6, 0.4); state++) {
        if (states->used[state] != halves[0].count)
            continue;
        Span a = last_layer(states, &halves[0], state, lower);
        Span b = last_layer(states, &halves[1], states->count - 1 - state, upper);
        /* tails[k] counts the upper half's k + 1 largest sums, and stays level after the last. */
        uint32_t total = 0;
        for (int32_t k = 0; k < b.length; k++)
            tails[k] = total += upper[b.length - 1 - k];
        for (size_t t = 0; t < count; t++) {
            int64_t shift = a.least + b.least + b.length - 1 - thresholds[t];
            int64_t k = shift < 0 ? -shift : 0;
            int64_t end = b.length - shift < a.length ? b.length - shift : a.length;
            uint64_t sum = 0, beyond = 0;
            for (; k < end; k++)
                sum += (uint64_t)lower[k] * tails[k + shift];
            for (; k < a.length; k++)
                beyond += lower[k];
            at_least[t] += sum + beyond * total;
        }
    }
    free(lower);
    return state == states->count ? DONE : STOPPED;
}

/* x and y are ascending, small and not negative, and there are at least two of each. */
Outcome count_rank_products(Scores x, Scores y, const int64_t *thresholds, size_t count,
                            uint64_t *at_least, Progress progress)
{
    int n = x.count;
    States states = {0};
    Half halves[2] = {reduced_half(y.values, n / 2), reduced_half(y.values + n / 2, n - n / 2)};
    Outcome outcome = list_states(x, &states) ? DONE : OUT_OF_MEMORY;
    for (int h = 0; h < 2 && outcome == DONE; h++)
        outcome = build_layers(&states, &halves[h], progress, 0.3 * h);
    size_t longest = n * x.values[n - 1] * y.values[n - 1] + 1;
    if (outcome == DONE)
        outcome = meet(&states, halves, longest, thresholds, count, at_least, progress);
    for (int h = 0; h < 2; h++) {
        free(halves[h].spans);
        free(halves[h].counts);
    }
    free(states.used);
    free(states.nonzero);
    return outcome;
}
