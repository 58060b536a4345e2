#include "buffers.h"

/* Far above what the library allows, and low enough that no count of units or tokens overflows. */
enum { LONGEST_PATTERN = 4096, MOST_UNITS = 1 << 30 };

void buffers_release(Buffers *buffers) {
    while (buffers->count) PyBuffer_Release(&buffers->views[--buffers->count]);
}

PyObject *import_name(const char *module, const char *name) {
    PyObject *imported = PyImport_ImportModule(module);
    if (!imported) return NULL;
    PyObject *value = PyObject_GetAttrString(imported, name);
    Py_DECREF(imported);
    return value;
}

/* The array `source.name`. After any failure it does nothing, so a caller may check once, at the end. */
static const void *borrow(Buffers *buffers, PyObject *source, const char *name, size_t width, size_t *count) {
    if (PyErr_Occurred()) return NULL;
    PyObject *array = PyObject_GetAttrString(source, name);
    if (!array) return NULL;
    Py_buffer *view = &buffers->views[buffers->count];
    int status = PyObject_GetBuffer(array, view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT);
    Py_DECREF(array);
    if (status < 0) return NULL;
    buffers->count++;
    if ((size_t)view->itemsize != width || (view->len && (uintptr_t)view->buf % width))
        return PyErr_Format(PyExc_ValueError, "the table '%s' must hold aligned %zu-byte items", name, width);
    if (count) *count = (size_t)view->len / width;
    return view->buf;
}

static PyObject *call_name(const char *module, const char *name) {
    PyObject *function = import_name(module, name);
    if (!function) return NULL;
    PyObject *result = PyObject_CallNoArgs(function);
    Py_DECREF(function);
    return result;
}

/* Language tables ship with this code, and are trusted as it is. */
bool read_folds(Buffers *buffers, Folds *folds) {
    PyObject *source = call_name("hansieve.language.folds", "fold_tables");
    if (!source) return false;
    folds->pages = borrow(buffers, source, "pages", sizeof(u16), NULL);
    folds->cells = borrow(buffers, source, "cells", sizeof(u32), NULL);
    folds->expansions = borrow(buffers, source, "expansions", sizeof(u32), NULL);
    Py_DECREF(source);
    return !PyErr_Occurred();
}

static bool read_weights(Weights *weights) {
    PyObject *source = import_name("hansieve.engine.weights", "WEIGHTS");
    if (!source) return false;
    int values[sizeof(Weights) / sizeof(int)];
    const Py_ssize_t count = sizeof(values) / sizeof(int);
    if (!PyTuple_Check(source) || PyTuple_GET_SIZE(source) != count)
        PyErr_SetString(PyExc_ValueError, "the C scanner was built for other weights; rebuild it");
    for (Py_ssize_t i = 0; i < count && !PyErr_Occurred(); i++)
        values[i] = (int)PyLong_AsLong(PyTuple_GET_ITEM(source, i));
    Py_DECREF(source);
    if (PyErr_Occurred()) return false;
    memcpy(weights, values, sizeof(values));
    return true;
}

bool read_language(Buffers *buffers, Language *language) {
    PyObject *source = call_name("hansieve.language.disguises", "disguise_tables");
    if (!source) return false;
#define BORROW(name) language->name = borrow(buffers, source, #name, sizeof(*language->name), NULL)
    BORROW(costs);
    BORROW(surname_costs);
    BORROW(given_name_costs);
    BORROW(foreign_name_costs);
    BORROW(traits);
    BORROW(usual_readings);
    BORROW(rows);
    BORROW(facts);
    BORROW(pairs);
    BORROW(spelled_hints);
    BORROW(spelling_starts);
    BORROW(spellings);
#undef BORROW
    language->words.slots = borrow(buffers, source, "words", sizeof(u32), &language->words.count);
    language->spelled.slots = borrow(buffers, source, "spelled", sizeof(u32), &language->spelled.count);
    Py_DECREF(source);
    return !PyErr_Occurred() && read_weights(&language->weights);
}

static const char *fault_in_entries(const Tables *tables, size_t unit_count, size_t rule_count) {
    if (tables->bounds[0] != 0 || tables->bounds[tables->entry_count] != unit_count)
        return "the entries do not cover the units";
    for (u32 entry = 0; entry < tables->entry_count; entry++) {
        u32 first = tables->bounds[entry], end = tables->bounds[entry + 1];
        if (end <= first || end > unit_count || end - first > LONGEST_PATTERN)
            return "an entry has a bad length";
        if (tables->gaps[first]) return "an entry starts with a gap";
        if (tables->owners[entry] >= rule_count) return "an entry has no rule";
    }
    for (size_t place = 0; place < unit_count; place++) {
        if (tables->units[place] > MAX_CODE_POINT) return "a unit is no character";
        if (tables->gaps[place] >= tables->gap_rule_count) return "a gap has no rule";
    }
    return NULL;
}

bool read_tables(Buffers *buffers, PyObject *source, size_t rule_count, Tables *tables) {
    size_t units = 0, gaps = 0, readings = 0, bounds = 0, owners = 0, flags = 0, rule_bytes = 0;
    tables->units = borrow(buffers, source, "units", sizeof(u32), &units);
    tables->gaps = borrow(buffers, source, "gaps", sizeof(u8), &gaps);
    tables->readings = borrow(buffers, source, "readings", sizeof(u16), &readings);
    tables->bounds = borrow(buffers, source, "bounds", sizeof(u32), &bounds);
    tables->owners = borrow(buffers, source, "owners", sizeof(u32), &owners);
    tables->flags = borrow(buffers, source, "flags", sizeof(u8), &flags);
    tables->gap_rules = borrow(buffers, source, "gap_rules", sizeof(u8), &rule_bytes);
    if (PyErr_Occurred()) return false;
    tables->entry_count = (u32)flags;
    tables->gap_rule_count = (u32)(rule_bytes / sizeof(GapRule));

    bool sizes_agree = units <= MOST_UNITS && gaps == units && readings == units && flags <= units &&
                       owners == flags && bounds == flags + 1 && rule_bytes >= sizeof(GapRule) &&
                       rule_bytes <= MAX_GAP_RULES * sizeof(GapRule);
    const char *fault =
        sizes_agree ? fault_in_entries(tables, units, rule_count) : "the tables' sizes disagree";
    if (fault) PyErr_SetString(PyExc_ValueError, fault);
    return !fault;
}
