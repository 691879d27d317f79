/* Python's view of a ranking's ties, and of jackknife.c. */
#include "python/bindings.h"

#include "intervals/intervals.h"
#include "sums/sums.h"

BINDING(tied_shares)
{
    Ranking *ranking;
    if (!PyArg_ParseTuple(arguments, "O&", to_ranking, &ranking))
        return NULL;
    return PyFloat_FromDouble(tied_shares(ranking));
}

BINDING(group_count)
{
    Ranking *ranking;
    if (!PyArg_ParseTuple(arguments, "O&", to_ranking, &ranking))
        return NULL;
    return Py_BuildValue("nn", (Py_ssize_t)ranking->present, (Py_ssize_t)ranking->groups);
}

BINDING(group_sizes)
{
    Ranking *ranking;
    if (!PyArg_ParseTuple(arguments, "O&", to_ranking, &ranking))
        return NULL;
    PyObject *result = PyBytes_FromStringAndSize(NULL, ranking->groups * sizeof(uint32_t));
    uint32_t *sizes = result ? (uint32_t *)PyBytes_AsString(result) : NULL;
    for (size_t group = 0, groups = ranking->groups; sizes && group < groups; group++)
        sizes[group] = ranking->starts[group + 1] - ranking->starts[group];
    return result;
}

/* A long x may have no codes, and then the rows come in its order. */
BINDING(paired_codes)
{
    Ranking *x, *y;
    if (!PyArg_ParseTuple(arguments, "O&O&", to_ranking, &x, to_ranking, &y) ||
        refused(x->rows != y->rows || !y->codes, "the rankings do not match"))
        return NULL;
    size_t n = x->rows;
    PyObject *result = PyByteArray_FromStringAndSize(NULL, 2 * n * sizeof(uint32_t));
    if (!result)
        return NULL;
    uint32_t *codes = (uint32_t *)PyByteArray_AsString(result);
    if (x->codes) {
        memcpy(codes, x->codes, n * sizeof *codes);
        memcpy(codes + n, y->codes, n * sizeof *codes);
        return result;
    }
    for (size_t group = 0; group < x->groups; group++)
        for (size_t i = x->starts[group]; i < x->starts[group + 1]; i++)
            codes[i] = group + 1;
    if (failed(arrange(x, y->codes, NULL, codes + n)))
        Py_CLEAR(result);
    return result;
}

BINDING(jackknife)
{
    Py_buffer x, y, counts;
    int spearman;
    if (!PyArg_ParseTuple(arguments, "y*y*y*p", &x, &y, &counts, &spearman))
        return NULL;
    Jackknife found;
    Outcome outcome = STOPPED;
    if (!refused(x.len != y.len || (counts.len && counts.len != 2 * x.len), "unequal lengths")) {
        CodedPair pair = {x.buf, y.buf, counts.len ? counts.buf : NULL, x.len / sizeof(uint32_t)};
        Py_BEGIN_ALLOW_THREADS
        outcome = jackknife(pair, spearman, &found);
        Py_END_ALLOW_THREADS
    }
    PyBuffer_Release(&x);
    PyBuffer_Release(&y);
    PyBuffer_Release(&counts);
    if (failed(outcome))
        return NULL;
    return Py_BuildValue("{sdsdsdsdsd}", "variance", found.variance, "x_kurtosis", found.x_kurtosis,
                         "y_kurtosis", found.y_kurtosis, "x_untied", found.x_untied, "y_untied",
                         found.y_untied);
}
