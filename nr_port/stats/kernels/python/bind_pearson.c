/* Python's view of pearson.c and exact_sums.c. */
#include "python/bindings.h"

#include "sums/pearson.h"

static PyObject *released(HeldColumn *x, HeldColumn *y, PyObject *result)
{
    PyBuffer_Release(&x->view);
    PyBuffer_Release(&y->view);
    return result;
}

BINDING(has_nan)
{
    HeldColumn held;
    if (!PyArg_ParseTuple(arguments, "O&", to_column, &held))
        return NULL;
    bool found;
    Py_BEGIN_ALLOW_THREADS
    found = has_nan(held.column);
    Py_END_ALLOW_THREADS
    PyBuffer_Release(&held.view);
    return PyBool_FromLong(found);
}

#define PAIR_TARGETS to_column, &x, to_column, &y

BINDING(moments)
{
    HeldColumn x, y;
    int part, parts;
    if (!PyArg_ParseTuple(arguments, "O&O&ii", PAIR_TARGETS, &part, &parts))
        return NULL;
    if (refused(x.column.rows != y.column.rows || part < 0 || part >= parts, "no such rows"))
        return released(&x, &y, NULL);
    size_t first = chunk_count(x.column) * part / parts,
           end = chunk_count(x.column) * (part + 1) / parts;
    PyObject *result = PyBytes_FromStringAndSize(NULL, (end - first) * sizeof(Moments));
    if (result) {
        Moments *chunks = (Moments *)PyBytes_AsString(result);
        Py_BEGIN_ALLOW_THREADS
        moments_of_chunks(x.column, y.column, first, end, chunks);
        Py_END_ALLOW_THREADS
    }
    return released(&x, &y, result);
}

BINDING(pearson)
{
    HeldColumn x, y;
    const Moments *chunks = NULL;
    Py_ssize_t bytes = 0;
    if (!PyArg_ParseTuple(arguments, "O&O&y#", PAIR_TARGETS, &chunks, &bytes))
        return NULL;
    if (refused(x.column.rows != y.column.rows ||
                    (bytes && (size_t)bytes != chunk_count(x.column) * sizeof *chunks),
                "no such rows"))
        return released(&x, &y, NULL);
    Pearson found;
    Py_BEGIN_ALLOW_THREADS
    found = bytes ? pearson_from_chunks(x.column, y.column, chunks) : pearson(x.column, y.column);
    Py_END_ALLOW_THREADS
    PyObject *fields =
        Py_BuildValue("{" CORRELATION_FORMAT SHAPES_FORMAT "sd}", CORRELATION(found.correlation),
                      SHAPES(found.high.x, found.high.y), "variance", found.high.variance);
    return released(&x, &y, fields);
}

BINDING(exact_sums)
{
    HeldColumn x, y;
    if (!PyArg_ParseTuple(arguments, "O&O&", PAIR_TARGETS))
        return NULL;
    if (refused(x.column.rows != y.column.rows, "unequal lengths"))
        return released(&x, &y, NULL);
    size_t size;
    uint8_t *sums;
    Py_BEGIN_ALLOW_THREADS
    sums = exact_sums(x.column, y.column, &size);
    Py_END_ALLOW_THREADS
    PyObject *result = sums ? PyBytes_FromStringAndSize((char *)sums, 5 * size) : PyErr_NoMemory();
    free(sums);
    return released(&x, &y, result);
}
