/* What the files of the Python layer share. Each binding checks its arguments, then lets go of
   the GIL while a kernel runs. */
#ifndef BINDINGS_H
#define BINDINGS_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <stdio.h>
#include <string.h>

#include "ranking/ranking.h"

#define BINDING(name) PyObject *bind_##name(PyObject *Py_UNUSED(module), PyObject *arguments)

typedef struct {
    Py_buffer view;
    Column column;
} HeldColumn;

/* The column is the first along the array's last axis. Returns false with an exception set. */
bool hold_numbers(PyObject *object, int dimensions, HeldColumn *held);

/* Converters for PyArg_ParseTuple's "O&". Release a column's view when done with it. */
int to_column(PyObject *object, void *held);
int to_ranking(PyObject *object, void *ranking);

/* Each sets an exception and returns true if there is cause. */
bool failed(Outcome outcome);
bool refused(bool wrong, const char *message);

/* Keys and values for Py_BuildValue, under the names of an Estimate's fields. */
#define CORRELATION_FORMAT "snsdsd"
#define CORRELATION(of) "n", (Py_ssize_t)(of).n, "statistic", (of).r, "tested", (of).t
#define SHAPES_FORMAT "sdsdsdsd"
#define SHAPES(x, y)                                                                               \
    "x_skewness", (x).skewness, "x_kurtosis", (x).kurtosis, "y_skewness", (y).skewness,            \
        "y_kurtosis", (y).kurtosis

PyObject *from_int128(int128 value);
PyObject *own_ranking(Ranking ranking);

BINDING(has_nan);
BINDING(moments);
BINDING(pearson);
BINDING(exact_sums);

BINDING(rank);
BINDING(codes);
BINDING(spearman);
BINDING(kendall);
BINDING(shuffled_scores);
BINDING(count_rank_products);

BINDING(tied_shares);
BINDING(group_count);
BINDING(group_sizes);
BINDING(paired_codes);
BINDING(jackknife);

BINDING(bound_true_tail);
BINDING(estimate_true_tail);

BINDING(sweep_bytes);
BINDING(largest_gaps);
BINDING(quadrant_quarters);
BINDING(relabelled_gaps);
BINDING(shared_out_gaps);

BINDING(summarise);
BINDING(pearson_tile);
BINDING(pearson_pairs);
BINDING(rank_table);
BINDING(rank_pairs);
BINDING(jackknife_pairs);
BINDING(quarters_of_samples);
BINDING(rearrange);
BINDING(erfc);
BINDING(log10);

#endif
