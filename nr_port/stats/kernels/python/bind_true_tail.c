/* Python's view of true_tail.c. */
#include "python/bindings.h"

#include "pvalues/pvalues.h"

typedef void Judge(Coefficient, const Observed *, double *);

/* From one test's numbers, a tuple. From a buffer of many tests', a bytearray of doubles. */
static PyObject *judged(PyObject *arguments, Judge *judge, size_t figures)
{
    int coefficient;
    if (PyTuple_Size(arguments) > 2) {
        Observed seen;
        double found[BOUNDS];
        if (!PyArg_ParseTuple(arguments, "iddddddddd", &coefficient, &seen.n, &seen.statistic,
                              &seen.tested, &seen.x.skewness, &seen.x.kurtosis, &seen.y.skewness,
                              &seen.y.kurtosis, &seen.x_tied, &seen.y_tied))
            return NULL;
        judge(coefficient, &seen, found);
        PyObject *result = PyTuple_New(figures);
        for (size_t k = 0; result && k < figures; k++) {
            PyObject *figure = PyFloat_FromDouble(found[k]);
            if (!figure || PyTuple_SetItem(result, k, figure) < 0)
                Py_CLEAR(result);
        }
        return result;
    }
    Py_buffer many;
    if (!PyArg_ParseTuple(arguments, "iy*", &coefficient, &many))
        return NULL;
    size_t count = many.len / sizeof(Observed);
    PyObject *result = PyByteArray_FromStringAndSize(NULL, count * figures * sizeof(double));
    if (result) {
        double *found = (double *)PyByteArray_AsString(result);
        Py_BEGIN_ALLOW_THREADS
        for (size_t k = 0; k < count; k++)
            judge(coefficient, (const Observed *)many.buf + k, found + k * figures);
        Py_END_ALLOW_THREADS
    }
    PyBuffer_Release(&many);
    return result;
}

BINDING(bound_true_tail) { return judged(arguments, bound_true_tail, BOUNDS); }

BINDING(estimate_true_tail) { return judged(arguments, estimate_true_tail, TAILS); }
