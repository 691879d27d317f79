/* Allocation, in huge pages where the system offers them. */
#define _DEFAULT_SOURCE
#include <string.h>
#ifndef _WIN32
#include <sys/mman.h>
#endif

#include "kernels.h"

#define HUGE_PAGE ((size_t)2 << 20)
#define CACHE_LINE 64

static void *allocate_aligned(size_t bytes, size_t alignment)
{
#ifdef _WIN32
    (void)alignment; /* free() cannot take aligned memory there, and only speed depends on it */
    return malloc(bytes);
#else
    void *memory;
    return posix_memalign(&memory, alignment, bytes) == 0 ? memory : NULL;
#endif
}

void *allocate(size_t bytes)
{
#ifdef MADV_HUGEPAGE
    /* With small pages, faults and address translation cost as much as a sort itself. */
    if (bytes >= HUGE_PAGE) {
        void *memory = allocate_aligned(bytes, HUGE_PAGE);
        if (memory)
            madvise(memory, bytes, MADV_HUGEPAGE);
        return memory;
    }
#endif
    return malloc(bytes ? bytes : 1);
}

void *allocate_lines(size_t bytes)
{
    return bytes >= HUGE_PAGE ? allocate(bytes) : allocate_aligned(bytes ? bytes : 1, CACHE_LINE);
}

void *allocate_zeros(size_t bytes)
{
    void *memory = allocate_lines(bytes);
    return memory ? memset(memory, 0, bytes) : NULL;
}
