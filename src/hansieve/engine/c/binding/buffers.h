/* Reads Python's tables and weights, each field by its name. Arrays are borrowed, not copied. Compiled rules
   may come from a saved file, so all that the scanner will trust in them is checked. */
#ifndef HANSIEVE_BUFFERS_H
#define HANSIEVE_BUFFERS_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "model/language.h"
#include "model/tokens.h"
#include "model/windows.h"
#include "prefilter/bounds.h"

enum { MOST_BUFFERS = 32 };

typedef struct {
    Py_buffer views[MOST_BUFFERS];
    int count;
} Buffers;

void buffers_release(Buffers *buffers);

/* These return false with an exception set. */
bool read_folds(Buffers *buffers, PyObject *source, Folds *folds);
bool read_language(Buffers *buffers, PyObject *source, Language *language);
bool read_weights(PyObject *source, Weights *weights);
bool read_bounds(PyObject *source, Bounds *bounds);
bool read_tables(Buffers *buffers, PyObject *source, size_t rule_count, Tables *tables);
bool read_feature_tables(Buffers *buffers, PyObject *source, FeatureTables *tables);
bool read_text(PyObject *object, Text *text);

#endif
