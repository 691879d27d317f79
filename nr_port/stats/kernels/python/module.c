/* The extension module. It is built once for each instruction set, under MODULE_NAME. */
#include "python/bindings.h"

static const char RANKING[] = "nr_port.stats ranking";

bool failed(Outcome outcome)
{
    if (outcome == OUT_OF_MEMORY)
        PyErr_NoMemory();
    else if (outcome == INPUT_CHANGED)
        PyErr_SetString(PyExc_RuntimeError, "the data changed while they were being ranked");
    return outcome != DONE; /* whatever stopped the work has set its own exception */
}

bool refused(bool wrong, const char *message)
{
    if (wrong)
        PyErr_SetString(PyExc_ValueError, message);
    return wrong;
}

bool hold_numbers(PyObject *object, int dimensions, HeldColumn *held)
{
    Py_buffer *view = &held->view;
    if (PyObject_GetBuffer(object, view, PyBUF_RECORDS_RO) < 0)
        return false;
    char format = view->format[view->format[0] == '=' || view->format[0] == '<'];
    if (refused(view->ndim != dimensions || !strchr("dfbhilq?BHILQ", format),
                "not a column of numbers") ||
        refused((size_t)view->shape[dimensions - 1] >= MOST_ROWS,
                "nr_port.stats takes fewer than 2^30 rows")) {
        PyBuffer_Release(view);
        return false;
    }
    Kind kind = strchr("df", format) ? FLOAT64 : strchr("bhilq", format) ? INT64 : UINT64;
    held->column = (Column){view->buf, view->shape[dimensions - 1], kind, view->itemsize,
                            view->strides[dimensions - 1]};
    return true;
}

int to_column(PyObject *object, void *address)
{
    HeldColumn *held = address;
    if (!object) { /* a later argument was refused */
        PyBuffer_Release(&held->view);
        return 1;
    }
    return hold_numbers(object, 1, held) ? Py_CLEANUP_SUPPORTED : 0;
}

int to_ranking(PyObject *object, void *address)
{
    return (*(Ranking **)address = PyCapsule_GetPointer(object, RANKING)) != NULL;
}

static void release_ranking(PyObject *capsule)
{
    Ranking *ranking = PyCapsule_GetPointer(capsule, RANKING);
    free_ranking(ranking);
    free(ranking);
}

PyObject *own_ranking(Ranking ranking)
{
    Ranking *kept = malloc(sizeof *kept);
    PyObject *capsule = kept ? PyCapsule_New(kept, RANKING, release_ranking) : PyErr_NoMemory();
    if (capsule) {
        *kept = ranking;
    } else {
        free_ranking(&ranking);
        free(kept);
    }
    return capsule;
}

PyObject *from_int128(int128 value)
{
    if (value == (int64_t)value)
        return PyLong_FromLongLong(value);
    unsigned __int128 size = value < 0 ? -value : value;
    char text[40];
    snprintf(text, sizeof text, "%c%llx%016llx", value < 0 ? '-' : '+',
             (unsigned long long)(size >> 64), (unsigned long long)size);
    return PyLong_FromString(text, NULL, 16);
}

#ifdef __x86_64__
#define HAS(feature) __builtin_cpu_supports(feature)
#else
#define HAS(feature) false
#endif

static BINDING(has_avx2)
{
    (void)arguments;
    return PyBool_FromLong(HAS("avx2") && HAS("fma") && HAS("bmi") && HAS("bmi2"));
}

static BINDING(has_avx512)
{
    (void)arguments;
    return PyBool_FromLong(HAS("avx512f") && HAS("avx512dq") && HAS("avx512bw") && HAS("avx512vl"));
}

#define METHOD(name, signature) {#name, bind_##name, METH_VARARGS, #name signature}

static PyMethodDef methods[] = {
    METHOD(has_avx2, "() -> bool"),
    METHOD(has_avx512, "() -> bool"),
    METHOD(has_nan, "(column) -> bool"),
    METHOD(moments, "(x, y, part, parts) -> bytes for that share of the rows"),
    METHOD(pearson, "(x, y, moments of all parts or nothing) -> fields; r may be NaN"),
    METHOD(exact_sums, "(x, y) -> bytes of five integers: x, y, xx, yy and xy"),
    METHOD(rank, "(column, midranks[, parts]) -> ranking"),
    METHOD(codes, "(ranking) -> bytearray of uint32"),
    METHOD(spearman, "(ranking, ranking) -> an Estimate's fields in order"),
    METHOD(kendall, "(ranking, ranking, continuity) -> the same"),
    METHOD(shuffled_scores, "(x, y, rows of y's codes) -> rank products, or Kendall's scores"),
    METHOD(count_rank_products, "(x, y, thresholds, progress) -> bytes of uint64"),
    METHOD(tied_shares, "(ranking) -> the sum of the cubes of its tie groups' shares"),
    METHOD(group_count, "(ranking) -> (rows that are present, tie groups)"),
    METHOD(group_sizes, "(ranking) -> bytes of uint32: the size of each tie group, in order"),
    METHOD(paired_codes, "(ranking, ranking) -> bytearray of uint32: x's codes, then y's"),
    METHOD(jackknife, "(codes, codes, counts or nothing, spearman) -> the fields of a Spread"),
    METHOD(bound_true_tail, "(coefficient, an Observed's fields or an array of them) -> figures"),
    METHOD(estimate_true_tail, "the same"),
    METHOD(sweep_bytes, "(x, y, sample, borders) -> the memory that one sweep takes"),
    METHOD(largest_gaps, "(x, y, sample, borders, right) -> (gap, row, quadrant) of each sample"),
    METHOD(quadrant_quarters, "(x, y, sample, borders, right, uint32 output)"),
    METHOD(relabelled_gaps, "(x, y, sample, borders, origins, rows of labels, int64 output)"),
    METHOD(shared_out_gaps, "(x, y, sample, borders, copies, rows of counts, output), in int64"),
    /* Below, `pairs` is (table, table, pairing), and the outputs are as in the headers. */
    METHOD(summarise, "(table, output)"),
    METHOD(pearson_tile, "(pairs, x's summaries, y's summaries, the four outputs)"),
    METHOD(pearson_pairs, "(pairs, flags of those wanted or None, output)"),
    METHOD(rank_table, "(table, output)"),
    METHOD(rank_pairs, "(pairs, spearman, continuity, output)"),
    METHOD(jackknife_pairs, "(pairs, spearman, output)"),
    METHOD(quarters_of_samples, "(pairs, borders, output)"),
    METHOD(rearrange, "(bit generator's capsule or None, values, step, output's shape, output)"),
    METHOD(erfc, "(doubles), in place"),
    METHOD(log10, "(doubles), in place"),
    {0},
};

#define QUOTED(name) #name
#define NAME_OF(name) QUOTED(name)
#define JOINED(first, second) first##second
#define INITIALISER(name) JOINED(PyInit_, name)

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = NAME_OF(MODULE_NAME),
                                 .m_methods = methods};

PyMODINIT_FUNC INITIALISER(MODULE_NAME)(void) { return PyModuleDef_Init(&definition); }
