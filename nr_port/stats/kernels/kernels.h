/* The numerical layer. It knows nothing of Python, and keeps no state between calls. */
#ifndef KERNELS_H
#define KERNELS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include "double_double.h"

typedef __int128 int128;

#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* Doubled ranks must fit in 32 bits, and 4·n1·n2 in 63. */
#define MOST_ROWS ((size_t)1 << 30)

typedef enum { DONE, OUT_OF_MEMORY, INPUT_CHANGED, STOPPED } Outcome;

/* Takes the share of the work that is done. Returns false to stop it. */
typedef struct {
    bool (*keep_going)(void *context, double done);
    void *context;
} Progress;

/* memory.c: each returns NULL on failure, and pairs with free(). */
void *allocate(size_t bytes);
void *allocate_lines(size_t bytes); /* starts a cache line */
void *allocate_zeros(size_t bytes);

#endif
