/* Borrows the arrays of Python's table objects, and checks all that the scanner will trust in them. */
#ifndef HANSIEVE_BUFFERS_H
#define HANSIEVE_BUFFERS_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "language.h"
#include "tokens.h"

enum { MOST_BUFFERS = 32 };

typedef struct {
    Py_buffer views[MOST_BUFFERS];
    int count;
} Buffers;

void buffers_release(Buffers *buffers);

/* These return false with an exception set. */
bool read_folds(Buffers *buffers, Folds *folds);
bool read_language(Buffers *buffers, Language *language);
bool read_tables(Buffers *buffers, PyObject *source, size_t rule_count, Tables *tables);

/* `module.name`, as a new reference. */
PyObject *import_name(const char *module, const char *name);

#endif
