/* The extension module, and its type Scanner, which has the methods of the one in scanner.py. */
#include "binding/fast_path.h"
#include "binding/matches.h"
#include "binding/weigher.h"
#include "prefilter/simd.h"

/* Below this many characters, handing the GIL over would cost more than the scan. */
enum { LONG_TEXT = 4096 };
enum { SIGNS = 3 }; /* of scan_then */

typedef struct {
    PyObject_HEAD
    Buffers buffers;
    Folds folds;
    Language language;
    Engine engine;
    MatchMaker maker;
} Scanner;

static void scanner_dealloc(PyObject *object) {
    Scanner *self = (Scanner *)object;
    PyTypeObject *type = Py_TYPE(object);
    engine_free(&self->engine);
    match_maker_free(&self->maker);
    buffers_release(&self->buffers);
    type->tp_free(object);
    Py_DECREF(type);
}

static bool read_model(Scanner *self, PyObject *language, PyObject *weights, PyObject *bounds) {
    const Tables *tables = &self->engine.tables;
    u32 flags = 0;
    for (u32 entry = 0; entry < tables->entry_count; entry++) flags |= tables->flags[entry];
    if (!(flags & ENTRY_WEIGHED)) return true;
    self->engine.language = &self->language;
    return read_language(&self->buffers, language, &self->language) &&
           read_weights(weights, &self->language.weights) && read_bounds(bounds, &self->engine.bounds);
}

static bool build_engine(Scanner *self, const char *backend) {
    self->engine.uses_prefilters = strcmp(backend, "unfiltered") != 0;
    self->engine.simd = self->engine.uses_prefilters ? choose_simd_loops(backend) : NULL;
    self->maker.owners = self->engine.tables.owners;
    bool built;
    if (self->engine.tables.entry_count < LONG_TEXT) {
        built = engine_init(&self->engine, &self->folds);
    } else {
        Py_BEGIN_ALLOW_THREADS
        built = engine_init(&self->engine, &self->folds);
        Py_END_ALLOW_THREADS
    }
    if (!built) PyErr_NoMemory();
    return built;
}

static PyObject *scanner_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    static char *names[] = {"tables",   "words",   "settings", "hit_type", "folds",
                            "language", "weights", "bounds",   "backend",  NULL};
    PyObject *tables, *words, *settings, *hit_type, *folds, *language, *weights, *bounds;
    const char *backend;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "OO!O!O!OOOOs", names, &tables, &PyTuple_Type,
                                     &words, &PyTuple_Type, &settings, &PyType_Type, &hit_type, &folds,
                                     &language, &weights, &bounds, &backend))
        return NULL;
    Scanner *self = (Scanner *)type->tp_alloc(type, 0);
    if (!self) return NULL;
    if (match_maker_init(&self->maker, (PyTypeObject *)hit_type, words, settings) &&
        read_folds(&self->buffers, folds, &self->folds) &&
        read_tables(&self->buffers, tables, (size_t)PyTuple_GET_SIZE(words), &self->engine.tables) &&
        read_model(self, language, weights, bounds) && build_engine(self, backend))
        return (PyObject *)self;
    Py_DECREF(self);
    return NULL;
}

/* Whether each hit is sure, and is just the units of an entry that needs no second look. */
static bool are_plain(const Tables *tables, const Text *text, const Vector *hits) {
    for (const Hit *hit = hits->items, *last = hit + hits->count; hit < last; hit++) {
        u32 first = tables->bounds[hit->entry], length = tables->bounds[hit->entry + 1] - first;
        if (hit->reasons || !(tables->flags[hit->entry] & ENTRY_PLAIN) || hit->end - hit->start != length)
            return false;
        for (u32 i = 0; i < length; i++)
            if (read_code(text->data, text->width, hit->start + i) != tables->units[first + i]) return false;
    }
    return true;
}

/* Sets `*plain`, if it is not NULL, to `are_plain`. */
static PyObject *scan_range(Scanner *self, const Engine *engine, PyObject *object, const Text *text,
                            size_t start, size_t stop, bool *plain) {
    Hit storage[32];
    Vector hits = VECTOR_IN(storage);
    bool ok;
    if (stop - start < LONG_TEXT) {
        ok = engine_scan(engine, text, start, stop, &hits);
    } else {
        Py_BEGIN_ALLOW_THREADS
        ok = engine_scan(engine, text, start, stop, &hits);
        Py_END_ALLOW_THREADS
    }
    if (plain) *plain = are_plain(&engine->tables, text, &hits);
    PyObject *matches = ok ? make_matches(&self->maker, object, hits.items, hits.count) : PyErr_NoMemory();
    vector_free(&hits);
    return matches;
}

static PyObject *scanner_scan(PyObject *object, PyObject *string) {
    Scanner *self = (Scanner *)object;
    Text text;
    return read_text(string, &text) ? scan_range(self, &self->engine, string, &text, 0, text.length, NULL)
                                    : NULL;
}

/* Without a branch, and for one width at a time, so that the compiler can use SIMD. */
#define HOLDS_SIGN(Code)                                                                                     \
    for (const Code *code = text->data, *end = code + text->length; code < end; code++)                      \
    found |= (u8)((*code == signs[0]) | (*code == signs[1]) | (*code == signs[2]))

static bool holds_sign(const Text *text, const u8 signs[SIGNS]) {
    u8 found = 0;
    if (text->width == 1) HOLDS_SIGN(u8);
    else if (text->width == 2) HOLDS_SIGN(u16);
    else HOLDS_SIGN(u32);
    return found;
}

static PyObject *scanner_scan_then(PyObject *object, PyObject *const *arguments, Py_ssize_t count) {
    Scanner *self = (Scanner *)object;
    if (count != 4) return PyErr_Format(PyExc_TypeError, "expected 4 arguments, not %zd", count);
    PyObject *finish = arguments[0], *string = arguments[3];
    bool keeps_plain = arguments[2] == Py_True, plain;
    Text signs, text;
    if (!read_text(arguments[1], &signs) || !read_text(string, &text)) return NULL;
    if (signs.length != SIGNS || signs.width != 1)
        return PyErr_Format(PyExc_ValueError, "expected %d signs of Latin-1", SIGNS);
    PyObject *matches = scan_range(self, &self->engine, string, &text, 0, text.length, &plain);
    if (!matches) return NULL;
    if ((PyList_GET_SIZE(matches) && !(keeps_plain && plain)) || holds_sign(&text, signs.data))
        Py_SETREF(matches, PyObject_CallFunctionObjArgs(finish, matches, string, NULL));
    return matches;
}

static PyObject *scanner_scan_part(PyObject *self, PyObject *arguments) {
    PyObject *object;
    Py_ssize_t start, stop;
    u8 leniency = 0;
    Text text;
    if (!PyArg_ParseTuple(arguments, "Onn|b", &object, &start, &stop, &leniency) || !read_text(object, &text))
        return NULL;
    if (start < 0 || stop < start || (size_t)stop > text.length)
        return PyErr_Format(PyExc_ValueError, "%zd to %zd is no part of the text", start, stop);
    Engine engine;
    engine_lenient_copy(&((Scanner *)self)->engine, leniency, &engine);
    return scan_range((Scanner *)self, &engine, object, &text, (size_t)start, (size_t)stop, NULL);
}

static PyObject *scanner_pending_from(PyObject *self, PyObject *arguments) {
    PyObject *object;
    Py_ssize_t start;
    Text text;
    size_t pending;
    if (!PyArg_ParseTuple(arguments, "On", &object, &start) || !read_text(object, &text)) return NULL;
    if (start < 0 || (size_t)start > text.length)
        return PyErr_Format(PyExc_ValueError, "%zd is not in the text", start);
    if (!engine_pending_from(&((Scanner *)self)->engine, &text, (size_t)start, &pending))
        return PyErr_NoMemory();
    return PyLong_FromSize_t(pending);
}

typedef struct {
    Text text;
    size_t hits_end;
} Job;

static PyObject *scan_jobs(Scanner *self, PyObject *texts, Job *jobs, Py_ssize_t count) {
    for (Py_ssize_t i = 0; i < count; i++)
        if (!read_text(PyTuple_GET_ITEM(texts, i), &jobs[i].text)) return NULL;
    Hit storage[64];
    Vector hits = VECTOR_IN(storage);
    bool ok = true;
    Py_BEGIN_ALLOW_THREADS
    for (Job *job = jobs; ok && job < jobs + count; job++) {
        ok = engine_scan(&self->engine, &job->text, 0, job->text.length, &hits);
        job->hits_end = hits.count;
    }
    Py_END_ALLOW_THREADS
    PyObject *results = ok ? PyList_New(count) : PyErr_NoMemory();
    for (Py_ssize_t i = 0; results && i < count; i++) {
        size_t first = i ? jobs[i - 1].hits_end : 0;
        PyObject *matches = make_matches(&self->maker, PyTuple_GET_ITEM(texts, i), (Hit *)hits.items + first,
                                         jobs[i].hits_end - first);
        if (matches) PyList_SET_ITEM(results, i, matches);
        else Py_CLEAR(results);
    }
    vector_free(&hits);
    return results;
}

static PyObject *scanner_scan_many(PyObject *self, PyObject *sequence) {
    /* A tuple, so that no other thread can take a text away while the GIL is released. */
    PyObject *texts = PySequence_Tuple(sequence);
    if (!texts) return NULL;
    Job *jobs = PyMem_New(Job, (size_t)PyTuple_GET_SIZE(texts) + 1);
    PyObject *results =
        jobs ? scan_jobs((Scanner *)self, texts, jobs, PyTuple_GET_SIZE(texts)) : PyErr_NoMemory();
    PyMem_Free(jobs);
    Py_DECREF(texts);
    return results;
}

static PyMethodDef scanner_methods[] = {
    {"scan", scanner_scan, METH_O, NULL},
    {"scan_then", (PyCFunction)(void (*)(void))scanner_scan_then, METH_FASTCALL, NULL},
    {"scan_part", scanner_scan_part, METH_VARARGS, NULL},
    {"scan_many", scanner_scan_many, METH_O, NULL},
    {"pending_from", scanner_pending_from, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyType_Slot scanner_slots[] = {
    {Py_tp_new, scanner_new},
    {Py_tp_dealloc, scanner_dealloc},
    {Py_tp_methods, scanner_methods},
    {0, NULL},
};

static PyType_Spec scanner_spec = {
    .name = "hansieve.engine._scanner.Scanner",
    .basicsize = sizeof(Scanner),
    .flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE,
    .slots = scanner_slots,
};

static int add_type(PyObject *module, PyType_Spec *spec) {
    PyObject *type = PyType_FromSpec(spec);
    int status = type ? PyModule_AddType(module, (PyTypeObject *)type) : -1;
    Py_XDECREF(type);
    return status;
}

static int add_types(PyObject *module) {
    if (add_type(module, &scanner_spec) < 0 || add_type(module, &fast_path_spec) < 0) return -1;
    return add_type(module, &weigher_spec);
}

static PyModuleDef_Slot module_slots[] = {{Py_mod_exec, add_types}, {0, NULL}};

static PyModuleDef module_definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "hansieve.engine._scanner",
    .m_slots = module_slots,
};

PyMODINIT_FUNC PyInit__scanner(void) { return PyModuleDef_Init(&module_definition); }
