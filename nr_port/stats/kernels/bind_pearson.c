/* Python's view of pearson.c and exact_sums.c. */
#include "bindings.h"

static PyObject *released(HeldColumn *x, HeldColumn *y, PyObject *result)
{
    PyBuffer_Release(&x->view);
    PyBuffer_Release(&y->view);
    return result;
}

BINDING(has_nan)
{
    HeldColumn held;
    if (!PyArg_ParseTuple(arguments, "O&", to_any_column, &held))
        return NULL;
    bool found;
    Py_BEGIN_ALLOW_THREADS
    found = has_nan(held.column);
    Py_END_ALLOW_THREADS
    PyBuffer_Release(&held.view);
    return PyBool_FromLong(found);
}

#define PAIR_TARGETS to_any_column, &x, to_any_column, &y

BINDING(moments)
{
    HeldColumn x, y;
    int part, parts;
    if (!PyArg_ParseTuple(arguments, "O&O&ii", PAIR_TARGETS, &part, &parts))
        return NULL;
    if (refused(x.column.rows != y.column.rows || part < 0 || part >= parts, "no such rows"))
        return released(&x, &y, NULL);
    Moments moments;
    Py_BEGIN_ALLOW_THREADS
    moments = pearson_moments(x.column, y.column, part, parts);
    Py_END_ALLOW_THREADS
    return released(&x, &y, PyBytes_FromStringAndSize((char *)&moments, sizeof moments));
}

BINDING(pearson)
{
    HeldColumn x, y;
    Moments whole;
    const Moments *parts = &whole;
    Py_ssize_t bytes = sizeof whole;
    if (!PyArg_ParseTuple(arguments, "O&O&|y#", PAIR_TARGETS, &parts, &bytes))
        return NULL;
    if (refused(x.column.rows != y.column.rows || (size_t)bytes < sizeof whole, "no such rows"))
        return released(&x, &y, NULL);
    Correlation found;
    Py_BEGIN_ALLOW_THREADS
    if (parts == &whole)
        whole = pearson_moments(x.column, y.column, 0, 1);
    found = pearson_from_moments(x.column, y.column, parts, bytes / sizeof whole);
    Py_END_ALLOW_THREADS
    return released(&x, &y, Py_BuildValue("dd", found.r, found.t));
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
