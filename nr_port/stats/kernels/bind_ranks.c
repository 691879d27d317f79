/* Python's view of rankings, and of the statistics on them. */
#include "bindings.h"

BINDING(rank)
{
    HeldColumn held;
    int midranks, parts = ORDER_AND_CODES;
    if (!PyArg_ParseTuple(arguments, "O&p|i", to_column, &held, &midranks, &parts))
        return NULL;
    Ranking ranking;
    Outcome outcome;
    Py_BEGIN_ALLOW_THREADS
    outcome = rank_column(held.column, midranks, parts, &ranking);
    Py_END_ALLOW_THREADS
    PyBuffer_Release(&held.view);
    return failed(outcome) ? NULL : own_ranking(ranking);
}

BINDING(restricted)
{
    Ranking *full, part;
    Py_buffer keep;
    if (!PyArg_ParseTuple(arguments, "O&y*", to_ranking, &full, &keep))
        return NULL;
    Outcome outcome = STOPPED;
    if (!refused((size_t)keep.len != 4 * full->rows || full->deal, "the flags do not match")) {
        Py_BEGIN_ALLOW_THREADS
        outcome = restrict_ranking(full, keep.buf, &part);
        Py_END_ALLOW_THREADS
    }
    PyBuffer_Release(&keep);
    return failed(outcome) ? NULL : own_ranking(part);
}

BINDING(codes)
{
    Ranking *ranking;
    if (!PyArg_ParseTuple(arguments, "O&", to_ranking, &ranking) ||
        refused(!ranking->codes, "the ranking has no codes"))
        return NULL;
    return PyByteArray_FromStringAndSize((char *)ranking->codes, 4 * ranking->rows);
}

typedef struct {
    const Ranking *other;
    Correlation correlation;
    int64_t score;
    Ranking x, y; /* only their sizes and tie sums are used afterwards */
} Pair;

static bool can_pair(const Ranking *x, const Ranking *y)
{
    bool has_gaps = x->present < x->rows || y->present < y->rows;
    bool has_parts = has_gaps ? !x->deal && !y->deal : x->midranks ? !!x->codes : !!x->order;
    return x->rows == y->rows && x->midranks == y->midranks && has_parts && y->codes;
}

/* Where either has absent rows, both are cut down to the rows that they share. */
static Outcome work_pair(const Ranking *x, Pair *pair)
{
    const Ranking *y = pair->other;
    bool cut_x = y->present < y->rows, cut_y = x->present < x->rows;
    Outcome outcome = DONE;
    pair->x = cut_x ? (Ranking){0} : *x;
    pair->y = cut_y ? (Ranking){0} : *y;
    if (cut_x)
        outcome = restrict_ranking(x, y->codes, &pair->x);
    if (cut_y && outcome == DONE)
        outcome = restrict_ranking(y, x->codes, &pair->y);
    if (outcome == DONE && x->midranks) {
        pair->correlation = spearman(&pair->x, &pair->y);
    } else if (outcome == DONE) {
        /* The score is symmetric, and the tree is smaller over the column with fewer values. */
        bool swap = pair->x.groups < pair->y.groups && pair->x.codes && pair->y.order;
        const Ranking *walked = swap ? &pair->y : &pair->x, *counted = swap ? &pair->x : &pair->y;
        outcome = kendall_score(walked, counted, &pair->score);
    }
    if (cut_x)
        free_ranking(&pair->x);
    if (cut_y)
        free_ranking(&pair->y);
    return outcome;
}

/* One ranking against each of a tuple of others. The caller frees the result. */
static Pair *work_pairs(PyObject *arguments, bool midranks, Py_ssize_t *count)
{
    Ranking *x;
    PyObject *others;
    if (!PyArg_ParseTuple(arguments, "O&O!", to_ranking, &x, &PyTuple_Type, &others))
        return NULL;
    *count = PyTuple_Size(others);
    Pair *pairs = allocate(*count * sizeof *pairs);
    Outcome outcome = pairs ? DONE : OUT_OF_MEMORY;
    for (Py_ssize_t i = 0; outcome == DONE && i < *count; i++) {
        const Ranking **y = &pairs[i].other;
        if (!to_ranking(PyTuple_GetItem(others, i), y) ||
            refused(x->midranks != midranks || !can_pair(x, *y), "the rankings do not match"))
            outcome = STOPPED;
    }
    Py_BEGIN_ALLOW_THREADS
    for (Py_ssize_t i = 0; outcome == DONE && i < *count; i++)
        outcome = work_pair(x, &pairs[i]);
    Py_END_ALLOW_THREADS
    if (!failed(outcome))
        return pairs;
    free(pairs);
    return NULL;
}

BINDING(spearman)
{
    Py_ssize_t count;
    Pair *pairs = work_pairs(arguments, true, &count);
    PyObject *result = pairs ? PyBytes_FromStringAndSize(NULL, count * sizeof(Correlation)) : NULL;
    for (Py_ssize_t i = 0; result && i < count; i++)
        ((Correlation *)PyBytes_AsString(result))[i] = pairs[i].correlation;
    free(pairs);
    return result;
}

BINDING(kendall)
{
    Py_ssize_t count;
    Pair *pairs = work_pairs(arguments, false, &count);
    PyObject *result = pairs ? PyList_New(count) : NULL;
    for (Py_ssize_t i = 0; result && i < count; i++) {
        const Ranking *x = &pairs[i].x, *y = &pairs[i].y;
        PyObject *counts = Py_BuildValue(
            "nLNNNN", (Py_ssize_t)x->present, (long long)pairs[i].score, from_int128(x->tied_pairs),
            from_int128(x->tied_cubes), from_int128(y->tied_pairs), from_int128(y->tied_cubes));
        if (counts)
            PyList_SetItem(result, i, counts);
        else
            Py_CLEAR(result);
    }
    free(pairs);
    return result;
}

/* The codes must be y's own, in any order. */
BINDING(shuffled_score)
{
    Ranking *x, *y;
    Py_buffer codes;
    if (!PyArg_ParseTuple(arguments, "O&O&y*", to_ranking, &x, to_ranking, &y, &codes))
        return NULL;
    Ranking shuffled = *y;
    shuffled.codes = codes.buf;
    int128 product = 0;
    int64_t score = 0;
    Outcome outcome = STOPPED;
    if (!refused((size_t)codes.len != 4 * x->rows || !can_pair(x, y), "the codes do not match")) {
        Py_BEGIN_ALLOW_THREADS
        if (x->midranks)
            product = centred_rank_product(x->codes, shuffled.codes, x->rows, x->present);
        outcome = x->midranks ? DONE : kendall_score(x, &shuffled, &score);
        Py_END_ALLOW_THREADS
    }
    PyBuffer_Release(&codes);
    return failed(outcome) ? NULL : from_int128(x->midranks ? product : score);
}

/* Takes the GIL back for a moment, to report progress and to notice Ctrl-C. */
static bool report_to_python(void *callback, double done)
{
    PyGILState_STATE state = PyGILState_Ensure();
    PyObject *answer = PyErr_CheckSignals() < 0 ? NULL : PyObject_CallFunction(callback, "d", done);
    Py_XDECREF(answer);
    PyGILState_Release(state);
    return answer != NULL;
}

static bool copy_scores(const char *bytes, Py_ssize_t count, Scores *scores)
{
    bool usable = 2 <= count && count <= MOST_EXACT;
    for (int i = 0; usable && i < count; i++) {
        scores->values[i] = bytes[i];
        usable = bytes[i] >= (i ? bytes[i - 1] : 0) && bytes[i] <= 2 * MOST_EXACT;
    }
    scores->count = count;
    return usable;
}

BINDING(count_rank_products)
{
    const char *x_bytes, *y_bytes, *thresholds;
    Py_ssize_t n, y_count, size;
    PyObject *callback;
    Scores x, y;
    if (!PyArg_ParseTuple(arguments, "y#y#y#O", &x_bytes, &n, &y_bytes, &y_count, &thresholds,
                          &size, &callback) ||
        refused(n != y_count || !copy_scores(x_bytes, n, &x) || !copy_scores(y_bytes, n, &y),
                "the scores must be few, small and ascending"))
        return NULL;
    uint64_t *at_least = allocate_zeros(size);
    if (!at_least)
        return PyErr_NoMemory();
    Outcome outcome;
    Py_BEGIN_ALLOW_THREADS
    outcome = count_rank_products(x, y, (const int64_t *)thresholds, size / 8, at_least,
                                  (Progress){report_to_python, callback});
    Py_END_ALLOW_THREADS
    PyObject *result = failed(outcome) ? NULL : PyBytes_FromStringAndSize((char *)at_least, size);
    free(at_least);
    return result;
}
