/* Counts how many of the codes seen so far lie below a given one.

   A Fenwick tree with sixteen children to a node. Each entry holds the count under its
   earlier siblings, so a query reads one entry a level, and an insertion is one vector
   addition a level. */
#ifndef COUNT_TREE_H
#define COUNT_TREE_H

#include <string.h>

#include "ranking/ranking.h"

#define TREE_LOOKAHEAD 24

/* Aligned no further than malloc promises. */
typedef uint8_t Lanes8 __attribute__((vector_size(16)));
typedef uint16_t Lanes16 __attribute__((vector_size(32), aligned(16)));
typedef uint32_t Lanes32 __attribute__((vector_size(32), aligned(16)));

/* Row k of each table has ones beyond place k. */
#define FIRST_HALF(k) 0, 1 > k, 2 > k, 3 > k, 4 > k, 5 > k, 6 > k, 7 > k
#define SECOND_HALF(k) 8 > k, 9 > k, 10 > k, 11 > k, 12 > k, 13 > k, 14 > k, 15 > k
#define WHOLE(k) {FIRST_HALF(k), SECOND_HALF(k)}
#define HALVES(k)                                                                                  \
    {                                                                                              \
        {FIRST_HALF(k)}, { SECOND_HALF(k) }                                                        \
    }
#define TABLE(row)                                                                                 \
    {row(0), row(1), row(2),  row(3),  row(4),  row(5),  row(6),  row(7),                          \
     row(8), row(9), row(10), row(11), row(12), row(13), row(14), row(15)}

static const Lanes8 LATER8[16] = TABLE(WHOLE);
static const Lanes16 LATER16[16] = TABLE(WHOLE);
static const Lanes32 LATER32[16][2] = TABLE(HALVES);

/* The fewer times a code can come, the fewer bits the lowest levels need. That keeps a tree
   for millions of codes within the cache. */
typedef enum { ONCE, AT_MOST_16_TIMES, ANY_TIMES } Repeats;

typedef struct {
    int levels;
    Repeats repeats;
} TreeShape;

typedef struct {
    char *level[8];
} CountTree;

/* For the codes of this ranking, and queries one beyond them. */
static inline TreeShape tree_shape(const Ranking *counted)
{
    size_t most = counted->largest_group;
    TreeShape shape = {0, most == 1 ? ONCE : most <= 16 ? AT_MOST_16_TIMES : ANY_TIMES};
    for (size_t last = counted->groups + 1; last > 0; last >>= 4)
        shape.levels++;
    return shape;
}

/* A node of one-bit entries is a bitmap of the codes seen, and is counted when it is read. */
ALWAYS_INLINE size_t entry_bits(TreeShape shape, int level)
{
    if (shape.repeats == ONCE)
        return level == 0 ? 1 : level == 1 ? 8 : level <= 3 ? 16 : 32;
    if (shape.repeats == AT_MOST_16_TIMES)
        return level == 0 ? 8 : level <= 2 ? 16 : 32;
    return 32;
}

ALWAYS_INLINE void *node_of(const CountTree *tree, TreeShape shape, int level, size_t code)
{
    return tree->level[level] + (code >> 4) * 2 * entry_bits(shape, level);
}

/* The bytes of the lowest levels. Each is padded to whole cache lines. */
static inline size_t tree_bytes(const Ranking *counted, int levels)
{
    TreeShape shape = tree_shape(counted);
    size_t bytes = 0;
    for (int l = 0; l < levels; l++) {
        size_t nodes = ((counted->groups + 1) >> 4 * (l + 1)) + 1;
        bytes += (nodes * 2 * entry_bits(shape, l) + 63) / 64 * 64;
    }
    return bytes;
}

static inline bool allocate_tree(CountTree *tree, const Ranking *counted)
{
    int levels = tree_shape(counted).levels;
    char *memory = tree->level[0] = allocate_zeros(tree_bytes(counted, levels));
    for (int l = 1; memory && l < levels; l++)
        tree->level[l] = memory + tree_bytes(counted, l);
    return memory != NULL;
}

static inline void free_tree(CountTree *tree) { free(tree->level[0]); }

ALWAYS_INLINE void tree_insert(const CountTree *tree, TreeShape shape, size_t code)
{
    for (int l = 0; l < shape.levels; l++, code >>= 4) {
        size_t bits = entry_bits(shape, l), child = code & 15;
        void *node = node_of(tree, shape, l, code);
        if (bits == 1) {
            *(uint16_t *)node |= 1u << child;
        } else if (bits == 8) {
            *(Lanes8 *)node += LATER8[child];
        } else if (bits == 16) {
            *(Lanes16 *)node += LATER16[child];
        } else {
            ((Lanes32 *)node)[0] += LATER32[child][0];
            ((Lanes32 *)node)[1] += LATER32[child][1];
        }
    }
}

ALWAYS_INLINE int64_t tree_below(const CountTree *tree, TreeShape shape, size_t code)
{
    uint32_t count = 0;
    for (int l = 0; l < shape.levels; l++, code >>= 4) {
        size_t bits = entry_bits(shape, l);
        const void *entries = tree->level[l];
        if (bits == 1)
            count +=
                __builtin_popcount(((uint16_t *)entries)[code >> 4] & ((1u << (code & 15)) - 1));
        else if (bits == 8)
            count += ((uint8_t *)entries)[code];
        else
            count += bits == 16 ? ((uint16_t *)entries)[code] : ((uint32_t *)entries)[code];
    }
    return count;
}

ALWAYS_INLINE void tree_prefetch(const CountTree *tree, TreeShape shape, size_t code)
{
    for (int l = 0; l < shape.levels - 4; l++, code >>= 4)
        __builtin_prefetch(node_of(tree, shape, l, code), 1);
}

/* If the shape is a common one, makes the call with it as a constant, so that its loops unroll,
   and is true. Each copy is slow to compile, above all for the sanitizers, which need but one. */
/* clang-format off */
#define TRY_SHAPE(shape, count, times, function, ...) \
    (shape.levels == count && shape.repeats == times && \
     (function((TreeShape){count, times}, __VA_ARGS__), true))
#ifdef __SANITIZE_ADDRESS__
#define WITH_COMMON_SHAPE(shape, ...) TRY_SHAPE(shape, 2, ONCE, __VA_ARGS__)
#else
#define WITH_COMMON_SHAPE(shape, ...) ( \
    TRY_SHAPE(shape, 2, ONCE, __VA_ARGS__) || \
    TRY_SHAPE(shape, 3, ONCE, __VA_ARGS__) || \
    TRY_SHAPE(shape, 4, ONCE, __VA_ARGS__) || \
    TRY_SHAPE(shape, 5, ONCE, __VA_ARGS__) || \
    TRY_SHAPE(shape, 6, ONCE, __VA_ARGS__) || \
    TRY_SHAPE(shape, 5, AT_MOST_16_TIMES, __VA_ARGS__) || \
    TRY_SHAPE(shape, 6, AT_MOST_16_TIMES, __VA_ARGS__) || \
    TRY_SHAPE(shape, 1, ANY_TIMES, __VA_ARGS__) || \
    TRY_SHAPE(shape, 2, ANY_TIMES, __VA_ARGS__) || \
    TRY_SHAPE(shape, 3, ANY_TIMES, __VA_ARGS__))
#endif
/* clang-format on */

#endif
