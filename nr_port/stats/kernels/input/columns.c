/* Reads columns of any width and stride a block at a time, so that none need be copied whole. */
#include <string.h>

#include "input/input.h"

/* The first loop has a constant step, and so is vectorised. */
#define WIDEN(Narrow, Widest)                                                                      \
    do {                                                                                           \
        Narrow value;                                                                              \
        if (column.stride == sizeof value)                                                         \
            for (size_t i = 0; i < count; i++)                                                     \
                ((Widest *)buffer)[i] =                                                            \
                    *(Narrow *)memcpy(&value, first + i * sizeof value, sizeof value);             \
        else                                                                                       \
            for (size_t i = 0; i < count; i++, first += column.stride)                             \
                ((Widest *)buffer)[i] = *(Narrow *)memcpy(&value, first, sizeof value);            \
    } while (0)

bool is_plain(Column column)
{
    return column.width == 8 && (column.stride == 8 || column.rows < 2) &&
           (uintptr_t)column.data % 8 == 0;
}

const void *read_words(Column column, size_t start, size_t count, void *restrict buffer)
{
    const char *first = (const char *)column.data + (ptrdiff_t)start * column.stride;
    if (is_plain(column))
        return first;
    bool is_signed = column.kind == INT64;
    if (column.width == 8)
        WIDEN(uint64_t, uint64_t);
    else if (column.kind == FLOAT64)
        WIDEN(float, double);
    else if (column.width == 4 && is_signed)
        WIDEN(int32_t, int64_t);
    else if (column.width == 4)
        WIDEN(uint32_t, int64_t);
    else if (column.width == 2 && is_signed)
        WIDEN(int16_t, int64_t);
    else if (column.width == 2)
        WIDEN(uint16_t, int64_t);
    else if (is_signed)
        WIDEN(int8_t, int64_t);
    else
        WIDEN(uint8_t, int64_t);
    return buffer;
}

bool has_nan(Column column)
{
    enum { BLOCK = 512 };
    double buffer[BLOCK];
    int64_t found = 0;
    for (size_t start = 0; column.kind == FLOAT64 && !found && start < column.rows;
         start += BLOCK) {
        size_t count = column.rows - start < BLOCK ? column.rows - start : BLOCK;
        const double *values = read_words(column, start, count, buffer);
        for (size_t i = 0; i < count; i++)
            found |= values[i] != values[i];
    }
    return found;
}

const double *read_doubles(Column column, size_t start, size_t count, double *buffer)
{
    const uint64_t *words = read_words(column, start, count, buffer);
    if (column.kind == FLOAT64 || count == 0)
        return (const double *)words;

    /* A window of 2^52 integers is laid over the doubles from 2^52, which count in ones. */
    const uint64_t half = (uint64_t)1 << 51, zero = column.kind == INT64 ? (uint64_t)1 << 63 : 0;
    uint64_t first,
        middle = *(const uint64_t *)read_words(column, 0, 1, &first) + zero; /* in unsigned order */
    if (middle >= zero ? middle - zero < half / 2 : zero - middle < half / 2)
        middle = zero;
    uint64_t least = middle < half ? 0 : middle > -half ? -2 * half : middle - half;
    double origin = 0x1p52 + (double)(middle - least);
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        uint64_t place = words[i] + (zero - least);
        union {
            uint64_t bits;
            double value;
        } laid = {(place | (uint64_t)0x433 << 52) | -(uint64_t)(place >> 52 != 0)};
        buffer[i] = laid.value - origin;
    }
    return buffer;
}
