/* Cuts columns out of lines that are each one full row, as _text/records.py would split them. */
#include "scan.h"

#define BLANKS ' ' /* as the separator, it stands for any run of spaces and tabs */

typedef struct {
    const char *start, *end;
    bool has_doubled_quotes;
} Cell;

typedef char Sixteen __attribute__((vector_size(16)));

/* The text ends in a newline, so a search byte by byte needs no other bound. */
static inline const char *separator_or_newline(const char *at, const char *end, char separator)
{
    for (; __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ && end - at >= 16; at += 16) {
        Sixteen bytes;
        uint64_t hits[2];
        memcpy(&bytes, at, 16);
        bytes = (Sixteen)((bytes == separator) | (bytes == (char)'\n'));
        memcpy(hits, &bytes, 16);
        if (hits[0] | hits[1])
            return at + (hits[0] ? __builtin_ctzll(hits[0]) : 64 + __builtin_ctzll(hits[1])) / 8;
    }
    while (*at != separator && *at != '\n')
        at++;
    return at;
}

/* These two return the place of the separator or newline after the cell, or NULL to give up. */
static inline const char *delimited_cell(const char *at, const char *end, char separator,
                                         Cell *cell)
{
    while (*at == ' ')
        at++;
    if (*at != '"') {
        cell->start = at;
        return cell->end = separator_or_newline(at, end, separator);
    }
    for (cell->start = ++at; *at != '"' || at[1] == '"'; at++) {
        if (*at == '\n')
            return NULL;
        cell->has_doubled_quotes |= *at == '"';
        at += *at == '"';
    }
    cell->end = at++;
    return *at == separator || *at == '\n' ? at : NULL;
}

static inline const char *spaced_cell(const char *at, Cell *cell)
{
    while (*at == ' ' || *at == '\t')
        at++;
    for (cell->start = at; (unsigned char)*at > ' ';)
        at++;
    for (cell->end = at; *at == ' ' || *at == '\t';)
        at++;
    if (cell->start == cell->end || *cell->start == '"')
        return NULL;
    return *at == '\n' ? at : at > cell->end ? at - 1 : NULL;
}

static bool keep(Chunk *chunk, Cell cell)
{
    size_t first = chunk->size;
    if (!append(chunk, cell.start, cell.end))
        return false;
    if (cell.has_doubled_quotes) {
        size_t kept = first;
        for (size_t i = first; i < chunk->size; i += 1 + (chunk->text[i] == '"'))
            chunk->text[kept++] = chunk->text[i];
        chunk->size = kept;
    }
    return true;
}

/* Returns the number of rows, or 0 to give up. */
static Py_ssize_t split_rows(const char *at, const char *end, char separator, const char *wanted,
                             Py_ssize_t width, Chunk *chunks)
{
    Py_ssize_t rows = 0;
    for (; at < end; rows++) {
        bool is_filled = false;
        for (Py_ssize_t column = 0; column < width; column++) {
            Cell cell = {0};
            at = separator == BLANKS ? spaced_cell(at, &cell)
                                     : delimited_cell(at, end, separator, &cell);
            if (!at || (*at++ == '\n') != (column == width - 1))
                return 0;
            is_filled |= cell.start < cell.end && (signed char)*cell.start > ' ';
            if (wanted[column] && !keep(&chunks[column], cell))
                return 0;
        }
        if (!is_filled)
            return 0;
    }
    return rows;
}

PyObject *split_columns(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    const char *text, *wanted;
    Py_ssize_t size, width;
    char separator;
    if (!PyArg_ParseTuple(arguments, "s#cy#", &text, &size, &separator, &wanted, &width))
        return NULL;
    if (!size || text[size - 1] != '\n' || !width)
        Py_RETURN_NONE;
    Chunk *chunks = calloc(width, sizeof *chunks);
    if (!chunks)
        return PyErr_NoMemory();

    Py_ssize_t rows = split_rows(text, text + size, separator, wanted, width, chunks);
    PyObject *columns = rows ? PyList_New(width) : NULL;
    for (Py_ssize_t column = 0; column < width; column++) {
        PyObject *string = columns ? as_string(&chunks[column]) : NULL;
        if (string)
            PyList_SetItem(columns, column, string);
        else
            Py_CLEAR(columns);
        free(chunks[column].text);
    }
    free(chunks);
    if (PyErr_Occurred())
        return NULL;
    return columns ? Py_BuildValue("nN", rows, columns) : Py_NewRef(Py_None);
}
