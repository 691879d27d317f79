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
    if (!PyArg_ParseTuple(arguments, "O&", to_column, &held))
        return NULL;
    bool found;
    Py_BEGIN_ALLOW_THREADS
    found = has_nan(held.column);
    Py_END_ALLOW_THREADS
    PyBuffer_Release(&held.view);
    return PyBool_FromLong(found);
}

BINDING(moments)
{
    HeldColumn x, y;
    int part, parts;
    if (!PyArg_ParseTuple(arguments, "O&O&ii", to_column, &x, to_column, &y, &part, &parts))
        return NULL;
    if (refused(x.column.rows != y.column.rows || part < 0 || part >= parts, "no such rows"))
        return released(&x, &y, NULL);
    size_t chunks = (x.column.rows + PEARSON_CHUNK - 1) / PEARSON_CHUNK;
    size_t first = chunks * part / parts, end = chunks * (part + 1) / parts;
    PyObject *result = PyBytes_FromStringAndSize(NULL, (end - first) * sizeof(Moments));
    if (result) {
        Moments *moments = (Moments *)PyBytes_AsString(result);
        Py_BEGIN_ALLOW_THREADS
        for (size_t chunk = first; chunk < end; chunk++)
            moments[chunk - first] = chunk_moments(x.column, y.column, chunk);
        Py_END_ALLOW_THREADS
    }
    return released(&x, &y, result);
}

BINDING(pearson)
{
    const char *moments;
    Py_ssize_t bytes, n;
    if (!PyArg_ParseTuple(arguments, "y#n", &moments, &bytes, &n))
        return NULL;
    Correlation found = pearson_from_moments((const Moments *)moments, bytes / sizeof(Moments), n);
    return Py_BuildValue("dd", found.r, found.t);
}

static PyObject *filled_bins(const int128 *bins)
{
    PyObject *terms = PyList_New(0);
    for (int k = 0; terms && k < SUM_BINS; k++) {
        if (bins[k] == 0)
            continue;
        PyObject *term = Py_BuildValue("Ni", from_int128(bins[k]), k - SUM_OFFSET);
        if (!term || PyList_Append(terms, term) < 0)
            Py_CLEAR(terms);
        Py_XDECREF(term);
    }
    return terms;
}

BINDING(exact_sums)
{
    HeldColumn x, y;
    if (!PyArg_ParseTuple(arguments, "O&O&", to_column, &x, to_column, &y))
        return NULL;
    if (refused(x.column.rows != y.column.rows, "unequal lengths"))
        return released(&x, &y, NULL);
    int128(*bins)[SUM_BINS] = allocate_zeros(5 * sizeof *bins);
    if (!bins)
        return released(&x, &y, PyErr_NoMemory());
    Py_BEGIN_ALLOW_THREADS
    add_exact_sums(x.column, y.column, bins);
    Py_END_ALLOW_THREADS
    PyObject *sums =
        Py_BuildValue("NNNNN", filled_bins(bins[0]), filled_bins(bins[1]), filled_bins(bins[2]),
                      filled_bins(bins[3]), filled_bins(bins[4]));
    free(bins);
    return released(&x, &y, sums);
}
