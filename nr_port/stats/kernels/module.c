/* The extension module. It is built once for each instruction set, under MODULE_NAME. */
#include "bindings.h"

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

int to_column(PyObject *object, void *address)
{
    HeldColumn *held = address;
    if (!object) { /* a later argument was refused */
        PyBuffer_Release(&held->view);
        return 1;
    }
    if (PyObject_GetBuffer(object, &held->view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT) < 0)
        return 0;
    char format = held->view.format[held->view.format[0] == '=' || held->view.format[0] == '<'];
    size_t rows = held->view.len / 8;
    bool usable = held->view.itemsize == 8 && strchr("dlqLQ", format);
    if (refused(!usable || (rows && (uintptr_t)held->view.buf % 8), "not a 64-bit column") ||
        refused(rows >= MOST_ROWS, "nr_port.stats takes fewer than 2^30 rows")) {
        PyBuffer_Release(&held->view);
        return 0;
    }
    Kind kind = format == 'd' ? FLOAT64 : strchr("lq", format) ? INT64 : UINT64;
    held->column = (Column){held->view.buf, rows, kind};
    return Py_CLEANUP_SUPPORTED;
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

static BINDING(has_avx2)
{
    (void)arguments;
#ifdef __x86_64__
    return PyBool_FromLong(__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                           __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2"));
#else
    Py_RETURN_FALSE;
#endif
}

#define METHOD(name, signature) {#name, bind_##name, METH_VARARGS, #name signature}

static PyMethodDef methods[] = {
    METHOD(has_avx2, "() -> bool"),
    METHOD(has_nan, "(column) -> bool"),
    METHOD(moments, "(x, y, part, parts) -> bytes for that share of the rows"),
    METHOD(pearson, "(moments of all parts, n) -> (r, t), NaN unless certain"),
    METHOD(exact_sums, "(x, y) -> for x, y, xx, yy and xy, a list of (integer, power of 2)"),
    METHOD(rank, "(column, midranks[, parts]) -> ranking"),
    METHOD(restricted, "(ranking, uint32 flags of the rows to keep) -> ranking"),
    METHOD(codes, "(ranking) -> bytearray of uint32"),
    METHOD(spearman, "(ranking, tuple of rankings) -> bytes of doubles (n, r, t) for each"),
    METHOD(kendall, "(ranking, tuple of rankings) -> (n, score, x ties, y ties) for each"),
    METHOD(shuffled_score, "(x, y, y's codes shuffled) -> rank product, or Kendall's score"),
    METHOD(count_rank_products, "(x, y, thresholds, progress) -> bytes of uint64"),
    METHOD(sweep_bytes, "(x, y, sample, borders) -> the memory that one sweep takes"),
    METHOD(largest_gaps, "(x, y, sample, borders, right) -> (gap, row, quadrant) of each sample"),
    METHOD(quadrant_quarters, "(x, y, sample, borders, right, uint32 output)"),
    METHOD(count_relabellings, "(x, y, sample, borders, least, count) -> hits; advances sample"),
    {0},
};

#define QUOTED(name) #name
#define NAME_OF(name) QUOTED(name)
#define JOINED(first, second) first##second
#define INITIALISER(name) JOINED(PyInit_, name)

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = NAME_OF(MODULE_NAME),
                                 .m_methods = methods};

PyMODINIT_FUNC INITIALISER(MODULE_NAME)(void) { return PyModuleDef_Init(&definition); }
