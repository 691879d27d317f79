/* Python's view of the kernels for many pairs or draws. Each binding fills an array that the caller
 * has made. */
#include "python/bindings.h"

#include "intervals/intervals.h"
#include "ks2d/ks2d.h"
#include "pvalues/pvalues.h"
#include "sums/pearson.h"

/* The buffers of one call. They are released together, however the call ends. */
typedef struct {
    Py_buffer views[8];
    int count;
} Held;

static PyObject *released(Held *held, Outcome outcome)
{
    while (held->count > 0)
        PyBuffer_Release(&held->views[--held->count]);
    return failed(outcome) ? NULL : Py_NewRef(Py_None);
}

/* A contiguous array of exactly so many bytes, or NULL with an exception set. */
static void *hold_array(Held *held, PyObject *object, size_t bytes, int flags)
{
    Py_buffer *view = &held->views[held->count];
    if (PyErr_Occurred() || PyObject_GetBuffer(object, view, flags) < 0)
        return NULL;
    held->count++;
    return refused((size_t)view->len != bytes, "an array has the wrong size") ? NULL : view->buf;
}

static bool hold_table(Held *held, PyObject *object, Table *table)
{
    HeldColumn first;
    if (!hold_numbers(object, 2, &first))
        return false;
    *table = (Table){first.column, first.view.shape[0], first.view.strides[0]};
    held->views[held->count++] = first.view;
    return true;
}

/* `given` is (x, y, pairing). */
static bool hold_pairs(Held *held, PyObject *given, Pairs *pairs, size_t *count)
{
    PyObject *x, *y;
    int pairing;
    if (!PyArg_ParseTuple(given, "OOi", &x, &y, &pairing) || !hold_table(held, x, &pairs->x) ||
        !hold_table(held, y, &pairs->y))
        return false;
    size_t m = pairs->x.count;
    pairs->pairing = pairing;
    *count = pairing == CROSSED ? m * pairs->y.count : pairing == ZIPPED ? m : m * (m + 1) / 2;
    return !refused(pairs->x.first.rows != pairs->y.first.rows || pairing < ZIPPED ||
                        pairing > TRIANGLE || (pairing != CROSSED && m != pairs->y.count),
                    "the tables do not match");
}

static bool holds_codes(Table table)
{
    Column first = table.first;
    return !refused(first.kind != UINT64 || first.width != 4 ||
                        (first.rows > 1 && first.stride != 4),
                    "not a table of codes");
}

/* Runs a kernel without the GIL, unless an argument has been refused. */
#define RUN(held, call)                                                                            \
    Outcome outcome = STOPPED;                                                                     \
    if (!PyErr_Occurred()) {                                                                       \
        Py_BEGIN_ALLOW_THREADS                                                                     \
        outcome = call;                                                                            \
        Py_END_ALLOW_THREADS                                                                       \
    }                                                                                              \
    return released(&held, outcome)

BINDING(summarise)
{
    Held held = {0};
    Table table;
    PyObject *given, *output;
    if (!PyArg_ParseTuple(arguments, "OO", &given, &output) || !hold_table(&held, given, &table))
        return NULL;
    Summary *found = hold_array(&held, output, table.count * sizeof *found, PyBUF_WRITABLE);
    RUN(held, summarise_table(table, found));
}

BINDING(pearson_tile)
{
    Held held = {0};
    Pairs pairs;
    size_t count;
    PyObject *given, *x, *y, *outputs[4];
    if (!PyArg_ParseTuple(arguments, "O!OOOOOO", &PyTuple_Type, &given, &x, &y, &outputs[0],
                          &outputs[1], &outputs[2], &outputs[3]) ||
        !hold_pairs(&held, given, &pairs, &count) ||
        refused(pairs.pairing == ZIPPED || pairs.y.count < 1 || pairs.y.count > MOST_TILED,
                "not a tile"))
        return released(&held, STOPPED);
    const Summary *of_x = hold_array(&held, x, pairs.x.count * sizeof *of_x, PyBUF_SIMPLE);
    const Summary *of_y = hold_array(&held, y, pairs.y.count * sizeof *of_y, PyBUF_SIMPLE);
    double *found[3];
    for (int k = 0; k < 3; k++)
        found[k] = hold_array(&held, outputs[k], count * sizeof(double), PyBUF_WRITABLE);
    bool *flags = hold_array(&held, outputs[3], count, PyBUF_WRITABLE);
    RUN(held, pearson_tile(pairs, of_x, of_y, (Cells){found[0], found[1], found[2], flags}));
}

BINDING(pearson_pairs)
{
    Held held = {0};
    Pairs pairs;
    size_t count;
    PyObject *given, *flags, *output;
    if (!PyArg_ParseTuple(arguments, "O!OO", &PyTuple_Type, &given, &flags, &output) ||
        !hold_pairs(&held, given, &pairs, &count))
        return released(&held, STOPPED);
    const bool *wanted = flags == Py_None ? NULL : hold_array(&held, flags, count, PyBUF_SIMPLE);
    Pearson *found = hold_array(&held, output, count * sizeof *found, PyBUF_WRITABLE);
    RUN(held, pearson_pairs(pairs, wanted, found));
}

BINDING(rank_table)
{
    Held held = {0};
    Table table;
    PyObject *given, *output;
    if (!PyArg_ParseTuple(arguments, "OO", &given, &output) || !hold_table(&held, given, &table))
        return NULL;
    uint32_t *codes =
        hold_array(&held, output, table.count * table.first.rows * sizeof *codes, PyBUF_WRITABLE);
    RUN(held, rank_table(table, codes));
}

BINDING(rank_pairs)
{
    Held held = {0};
    Pairs pairs;
    size_t count;
    int midranks, continuity;
    PyObject *given, *output;
    if (!PyArg_ParseTuple(arguments, "O!ppO", &PyTuple_Type, &given, &midranks, &continuity,
                          &output) ||
        !hold_pairs(&held, given, &pairs, &count) || !holds_codes(pairs.x) || !holds_codes(pairs.y))
        return released(&held, STOPPED);
    RankTest *found = hold_array(&held, output, count * sizeof *found, PyBUF_WRITABLE);
    RUN(held, rank_pairs(pairs, midranks, continuity, found));
}

BINDING(jackknife_pairs)
{
    Held held = {0};
    Pairs pairs;
    size_t count;
    int midranks;
    PyObject *given, *output;
    if (!PyArg_ParseTuple(arguments, "O!pO", &PyTuple_Type, &given, &midranks, &output) ||
        !hold_pairs(&held, given, &pairs, &count) || !holds_codes(pairs.x) || !holds_codes(pairs.y))
        return released(&held, STOPPED);
    Jackknife *found = hold_array(&held, output, count * sizeof *found, PyBUF_WRITABLE);
    RUN(held, jackknife_pairs(pairs, midranks, found));
}

BINDING(quarters_of_samples)
{
    Held held = {0};
    Pairs pairs;
    size_t count;
    int borders;
    PyObject *given, *output;
    if (!PyArg_ParseTuple(arguments, "O!iO", &PyTuple_Type, &given, &borders, &output) ||
        !hold_pairs(&held, given, &pairs, &count) ||
        refused(pairs.pairing != ZIPPED || borders < LOWER || borders > WIDEN, "no such samples"))
        return released(&held, STOPPED);
    uint32_t *quarters = hold_array(
        &held, output, count * 4 * pairs.x.first.rows * sizeof *quarters, PyBUF_WRITABLE);
    RUN(held, quarters_of_samples(pairs, borders, quarters));
}

/* The start of NumPy's bitgen_t, which a bit generator offers in a capsule. */
typedef struct {
    void *state;
    uint64_t (*next_uint64)(void *state);
    uint32_t (*next_uint32)(void *state);
} BitGenerator;

BINDING(rearrange)
{
    Held held = {0};
    Py_ssize_t n, draws;
    int step;
    PyObject *capsule, *given, *output;
    if (!PyArg_ParseTuple(arguments, "OOp(nn)O", &capsule, &given, &step, &draws, &n, &output) ||
        refused(n < 1 || (size_t)n >= MOST_ROWS || draws < 0, "nothing to shuffle"))
        return NULL;
    BitGenerator *source =
        capsule == Py_None ? NULL : PyCapsule_GetPointer(capsule, "BitGenerator");
    RandomBits bits = source ? (RandomBits){source->next_uint32, source->state} : (RandomBits){0};
    uint32_t *values = hold_array(&held, given, n * sizeof *values, PyBUF_WRITABLE);
    uint32_t *drawn = hold_array(&held, output, draws * n * sizeof *drawn, PyBUF_WRITABLE);
    RUN(held, rearrange(bits, step, values, n, draws, drawn));
}

/* The C library's own, which the math module calls too. NumPy's and SciPy's differ in the last bit.
 */
static Outcome apply(double (*function)(double), double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        values[i] = function(values[i]);
    return DONE;
}

static PyObject *applied(double (*function)(double), PyObject *arguments)
{
    Held held = {.count = 1};
    if (!PyArg_ParseTuple(arguments, "w*", &held.views[0]))
        return NULL;
    RUN(held, apply(function, held.views[0].buf, held.views[0].len / sizeof(double)));
}

BINDING(erfc) { return applied(erfc, arguments); }

BINDING(log10) { return applied(log10, arguments); }
