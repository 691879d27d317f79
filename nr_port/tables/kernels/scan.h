/* Short cuts through long text files. Each gives up on what is not plain, and Python takes over. */
#pragma once

#include <Python.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Cells of one column, each with a NUL after it. */
typedef struct {
    char *text;
    size_t size, room;
} Chunk;

static inline bool append(Chunk *chunk, const char *start, const char *end)
{
    size_t length = end - start;
    if (chunk->size + length >= chunk->room) {
        size_t room = 2 * (chunk->size + length + 1);
        char *text = realloc(chunk->text, room);
        if (!text)
            return PyErr_NoMemory();
        chunk->text = text;
        chunk->room = room;
    }
    memcpy(chunk->text + chunk->size, start, length);
    chunk->size += length;
    chunk->text[chunk->size++] = '\0';
    return true;
}

static inline PyObject *as_string(const Chunk *chunk)
{
    return PyUnicode_DecodeUTF8(chunk->text, chunk->size ? chunk->size - 1 : 0, NULL);
}

PyObject *split_columns(PyObject *module, PyObject *arguments);
PyObject *read_numbers(PyObject *module, PyObject *arguments);
