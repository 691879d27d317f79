/* Python's view of ks2d.c. */
#include "bindings.h"

/* Every binding starts with the same four arguments. */
#define PLANE_FORMAT "O&O&w*i"
#define PLANE_TARGETS to_ranking, &plane.x, to_ranking, &plane.y, &sample, &borders

static bool is_usable(Plane *plane, const Py_buffer *sample, int borders)
{
    size_t n = sample->len;
    plane->sample = sample->buf;
    plane->borders = borders;
    return !refused(plane->x->rows != n || plane->y->rows != n || plane->x->present != n ||
                        !plane->x->order || !plane->y->codes || plane->y->midranks ||
                        borders < LOWER || borders > WIDEN,
                    "the rankings do not match");
}

BINDING(sweep_bytes)
{
    Plane plane;
    Py_buffer sample;
    int borders;
    if (!PyArg_ParseTuple(arguments, PLANE_FORMAT, PLANE_TARGETS))
        return NULL;
    bool usable = is_usable(&plane, &sample, borders);
    PyBuffer_Release(&sample);
    return usable ? PyLong_FromSize_t(sweep_bytes(plane)) : NULL;
}

BINDING(largest_gaps)
{
    Plane plane;
    Py_buffer sample;
    int borders, right;
    if (!PyArg_ParseTuple(arguments, PLANE_FORMAT "p", PLANE_TARGETS, &right))
        return NULL;
    LargestGap largest[2];
    Outcome outcome = STOPPED;
    if (is_usable(&plane, &sample, borders)) {
        Py_BEGIN_ALLOW_THREADS
        outcome = sweep_plane(plane, right, largest, NULL);
        Py_END_ALLOW_THREADS
    }
    PyBuffer_Release(&sample);
    if (failed(outcome))
        return NULL;
    return Py_BuildValue("(LII)(LII)", (long long)largest[0].gap, largest[0].row,
                         largest[0].quadrant, (long long)largest[1].gap, largest[1].row,
                         largest[1].quadrant);
}

BINDING(quadrant_quarters)
{
    Plane plane;
    Py_buffer sample, quarters;
    int borders, right;
    if (!PyArg_ParseTuple(arguments, PLANE_FORMAT "pw*", PLANE_TARGETS, &right, &quarters))
        return NULL;
    LargestGap unused[2];
    Outcome outcome = STOPPED;
    if (is_usable(&plane, &sample, borders) &&
        !refused(quarters.len != 16 * sample.len || plane.x->deal, "the counts do not match")) {
        Py_BEGIN_ALLOW_THREADS
        outcome = sweep_plane(plane, right, unused, quarters.buf);
        Py_END_ALLOW_THREADS
    }
    PyBuffer_Release(&sample);
    PyBuffer_Release(&quarters);
    return failed(outcome) ? NULL : Py_NewRef(Py_None);
}

/* The next arrangement of zeros and ones in dictionary order; after the last comes the first. */
static void next_labelling(uint8_t *labels, size_t n)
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
    memset(labels + start, 0, n - start - ones);
    memset(labels + n - ones, 1, ones);
}

BINDING(count_relabellings)
{
    Plane plane;
    Py_buffer sample;
    int borders;
    long long least, count, hits = 0;
    if (!PyArg_ParseTuple(arguments, PLANE_FORMAT "LL", PLANE_TARGETS, &least, &count))
        return NULL;
    Outcome outcome = is_usable(&plane, &sample, borders) ? DONE : STOPPED;
    Py_BEGIN_ALLOW_THREADS
    for (; outcome == DONE && count > 0; count--) {
        LargestGap left[2], right[2];
        if ((outcome = sweep_plane(plane, false, left, NULL)) != DONE ||
            (outcome = sweep_plane(plane, true, right, NULL)) != DONE)
            break;
        int64_t total = 0;
        for (int s = 0; s < 2; s++)
            total += left[s].gap > right[s].gap ? left[s].gap : right[s].gap;
        hits += total >= least;
        next_labelling(sample.buf, sample.len);
    }
    Py_END_ALLOW_THREADS
    PyBuffer_Release(&sample);
    return failed(outcome) ? NULL : PyLong_FromLongLong(hits);
}
