/* Python's view of ks2d/. */
#include "python/bindings.h"

#include "ks2d/ks2d.h"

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

BINDING(relabelled_gaps)
{
    Plane plane;
    Py_buffer sample, origins, labels, gaps;
    int borders;
    if (!PyArg_ParseTuple(arguments, PLANE_FORMAT "y*y*w*", PLANE_TARGETS, &origins, &labels,
                          &gaps))
        return NULL;
    size_t draws = gaps.len / sizeof(int64_t);
    Outcome outcome = STOPPED;
    if (is_usable(&plane, &sample, borders) &&
        !refused(sample.len > MOST_RELABELLED || origins.len != sample.len ||
                     (size_t)labels.len != draws * sample.len * sizeof(uint32_t),
                 "the labels do not match")) {
        Py_BEGIN_ALLOW_THREADS
        outcome = relabelled_gaps(plane, origins.buf, labels.buf, draws, gaps.buf);
        Py_END_ALLOW_THREADS
    }
    PyBuffer_Release(&sample);
    PyBuffer_Release(&origins);
    PyBuffer_Release(&labels);
    PyBuffer_Release(&gaps);
    return failed(outcome) ? NULL : Py_NewRef(Py_None);
}

BINDING(shared_out_gaps)
{
    Plane plane;
    Py_buffer sample, copies, in_first, gaps;
    int borders;
    if (!PyArg_ParseTuple(arguments, PLANE_FORMAT "y*y*w*", PLANE_TARGETS, &copies, &in_first,
                          &gaps))
        return NULL;
    size_t draws = gaps.len / sizeof(int64_t);
    Outcome outcome = STOPPED;
    if (is_usable(&plane, &sample, borders) &&
        !refused(plane.x->deal || (size_t)copies.len != sample.len * sizeof(int64_t) ||
                     (size_t)in_first.len != draws * copies.len,
                 "the counts do not match")) {
        Py_BEGIN_ALLOW_THREADS
        outcome = shared_out_gaps(plane, copies.buf, in_first.buf, draws, gaps.buf);
        Py_END_ALLOW_THREADS
    }
    PyBuffer_Release(&sample);
    PyBuffer_Release(&copies);
    PyBuffer_Release(&in_first);
    PyBuffer_Release(&gaps);
    return failed(outcome) ? NULL : Py_NewRef(Py_None);
}
