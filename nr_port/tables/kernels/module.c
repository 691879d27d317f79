/* The extension module. nr_port/tables/_bulk.py is its only caller. */
#include "scan.h"

static PyMethodDef methods[] = {
    {"split_columns", split_columns, METH_VARARGS,
     "(lines, separator, a byte for each column: is it wanted) -> (rows, chunks) or None"},
    {"read_numbers", read_numbers, METH_VARARGS,
     "(chunk) -> (doubles, chunk of the cells that are NaN there, any point, any exponent)"},
    {0},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_scan", .m_methods = methods};

PyMODINIT_FUNC PyInit__scan(void) { return PyModuleDef_Init(&definition); }
