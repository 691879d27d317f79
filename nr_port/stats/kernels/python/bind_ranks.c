/* Python's view of rankings, and of the statistics on them. */
#include "python/bindings.h"

#include "pvalues/pvalues.h"
#include "sums/sums.h"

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

BINDING(codes)
{
    Ranking *ranking;
    if (!PyArg_ParseTuple(arguments, "O&", to_ranking, &ranking) ||
        refused(!ranking->codes, "the ranking has no codes"))
        return NULL;
    return PyByteArray_FromStringAndSize((char *)ranking->codes, 4 * ranking->rows);
}

static bool can_pair(const Ranking *x, const Ranking *y, bool midranks)
{
    return !refused(x->rows != y->rows || x->midranks != midranks || y->midranks != midranks ||
                        !y->codes || (midranks && !x->codes),
                    "the rankings do not match");
}

#define RANKING_TARGETS to_ranking, &x, to_ranking, &y

/* An Estimate's fields in order, which is quicker than by name. It takes over `score`. */
static PyObject *as_estimate(const Ranking *x, const Ranking *y, RankTest found, PyObject *score)
{
    Shape a = rank_shape(x), b = rank_shape(y);
    return Py_BuildValue("nddiddddddddNd", (Py_ssize_t)x->present, found.statistic, found.tested, 0,
                         a.skewness, a.kurtosis, b.skewness, b.kurtosis, tied_shares(x),
                         tied_shares(y), (double)NAN, found.tau_a, score, found.se);
}

BINDING(spearman)
{
    Ranking *x, *y;
    if (!PyArg_ParseTuple(arguments, "O&O&", RANKING_TARGETS) || !can_pair(x, y, true))
        return NULL;
    Correlation found;
    Py_BEGIN_ALLOW_THREADS
    found = spearman(x, y);
    Py_END_ALLOW_THREADS
    RankTest test = {.statistic = found.r, .tested = found.t, .tau_a = NAN, .se = NAN};
    return as_estimate(x, y, test, PyFloat_FromDouble(NAN));
}

BINDING(kendall)
{
    Ranking *x, *y;
    int continuity;
    if (!PyArg_ParseTuple(arguments, "O&O&p", RANKING_TARGETS, &continuity) ||
        !can_pair(x, y, false))
        return NULL;
    int64_t score;
    Outcome outcome;
    Py_BEGIN_ALLOW_THREADS
    outcome = kendall_score(x, y, &score);
    Py_END_ALLOW_THREADS
    if (failed(outcome))
        return NULL;
    return as_estimate(x, y, tau_of(x, y, score, continuity), PyLong_FromLongLong(score));
}

static Outcome score_each(const Ranking *x, Ranking y, uint32_t *codes, size_t draws,
                          int128 *scores)
{
    Outcome outcome = DONE;
    y.order = NULL;
    for (size_t draw = 0; outcome == DONE && draw < draws; draw++) {
        int64_t score = 0;
        y.codes = codes + draw * y.rows;
        outcome = y.midranks ? DONE : kendall_score(x, &y, &score);
        scores[draw] = y.midranks ? centred_rank_product(x->codes, y.codes, y.rows, y.rows) : score;
    }
    return outcome;
}

/* Each row of codes must be y's own, in any order. */
BINDING(shuffled_scores)
{
    Ranking *x, *y;
    Py_buffer codes;
    if (!PyArg_ParseTuple(arguments, "O&O&y*", RANKING_TARGETS, &codes))
        return NULL;
    size_t draws = x->rows ? codes.len / sizeof(uint32_t) / x->rows : 0;
    int128 *scores = allocate(draws * sizeof *scores);
    Outcome outcome = !can_pair(x, y, x->midranks) ? STOPPED : scores ? DONE : OUT_OF_MEMORY;
    if (outcome == DONE) {
        Py_BEGIN_ALLOW_THREADS
        outcome = score_each(x, *y, codes.buf, draws, scores);
        Py_END_ALLOW_THREADS
    }
    PyBuffer_Release(&codes);
    PyObject *result = failed(outcome) ? NULL : PyList_New(draws);
    for (size_t draw = 0; result && draw < draws; draw++) {
        PyObject *score = from_int128(scores[draw]);
        if (!score || PyList_SetItem(result, draw, score) < 0)
            Py_CLEAR(result);
    }
    free(scores);
    return result;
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
