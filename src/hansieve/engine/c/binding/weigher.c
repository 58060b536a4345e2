#include "binding/weigher.h"

/* Far above the library's blocks, and low enough that no count of tokens overflows. */
enum { LONGEST_TEXT = 1 << 24 };
enum { SPAN_SHARE = 3 };

typedef struct {
    PyObject_HEAD
    Buffers buffers;
    Folds folds;
    Language language;
    FeatureTables tables;
} Weigher;

static void weigher_dealloc(PyObject *object) {
    Weigher *self = (Weigher *)object;
    PyTypeObject *type = Py_TYPE(object);
    free(self->tables.buckets);
    buffers_release(&self->buffers);
    type->tp_free(object);
    Py_DECREF(type);
}

static PyObject *weigher_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    static char *names[] = {"tables", "folds", "language", NULL};
    PyObject *tables, *folds, *language;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "OOO", names, &tables, &folds, &language))
        return NULL;
    Weigher *self = (Weigher *)type->tp_alloc(type, 0);
    if (!self) return NULL;
    if (read_folds(&self->buffers, folds, &self->folds) &&
        read_language(&self->buffers, language, &self->language) &&
        read_feature_tables(&self->buffers, tables, &self->tables) &&
        (index_keys(&self->tables) || PyErr_NoMemory()))
        return (PyObject *)self;
    Py_DECREF(self);
    return NULL;
}

static bool read_marks(PyObject *list, const Text *text, Vector *marks) {
    for (Py_ssize_t i = 0; i < PyList_GET_SIZE(list); i++) {
        Mark *mark = vector_push(marks, sizeof(Mark));
        if (!mark) return PyErr_NoMemory();
        if (!PyArg_ParseTuple(PyList_GET_ITEM(list, i), "III", &mark->end, &mark->start, &mark->key))
            return false;
        if (mark->start > mark->end || mark->end > text->length)
            return PyErr_Format(PyExc_ValueError, "a mark is outside the text");
    }
    return true;
}

static bool read_features(const Weigher *self, PyObject *string, PyObject *list, Vector *features) {
    Text text;
    if (!read_text(string, &text)) return false;
    if (text.length > LONGEST_TEXT) return PyErr_Format(PyExc_ValueError, "the text is too long");
    Mark storage[32];
    Vector marks = VECTOR_IN(storage);
    bool ok =
        read_marks(list, &text, &marks) &&
        (find_features(&self->folds, self->language.traits, &text, &marks, features) || PyErr_NoMemory());
    vector_free(&marks);
    return ok;
}

static PyObject *weigher_keys(PyObject *self, PyObject *arguments) {
    PyObject *text, *marks, *keys = NULL;
    if (!PyArg_ParseTuple(arguments, "OO!", &text, &PyList_Type, &marks)) return NULL;
    Feature storage[512];
    Vector features = VECTOR_IN(storage);
    if (read_features((Weigher *)self, text, marks, &features))
        keys = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)(features.count * sizeof(u32)));
    for (size_t i = 0; keys && i < features.count; i++)
        memcpy(PyBytes_AS_STRING(keys) + i * sizeof(u32), &((Feature *)features.items)[i].key, sizeof(u32));
    vector_free(&features);
    return keys;
}

static u32 place_of_greatest(const long *numbers, u32 count) {
    u32 best = 0;
    for (u32 i = 1; i < count; i++)
        if (numbers[i] > numbers[best]) best = i;
    return best;
}

static PyObject *heavy_spans(const long *shares, u32 count, u32 origin) {
    long greatest = count ? shares[place_of_greatest(shares, count)] : 0;
    PyObject *spans = PyList_New(0);
    for (u32 start = 0, end; spans && start < count; start = end + 1) {
        for (end = start; end < count && (shares[end] * SPAN_SHARE >= greatest || shares[end] == greatest);)
            end++;
        if (end == start) continue;
        PyObject *span = Py_BuildValue("II", origin + start, origin + end);
        if (!span || PyList_Append(spans, span) < 0) Py_CLEAR(spans);
        Py_XDECREF(span);
    }
    return spans;
}

/* Overwrites `features` with the known ones in the window, each with its row in the place of its key. */
static PyObject *explained(const FeatureTables *tables, Vector *features, WeighedWindow window) {
    Feature *inside = features->items;
    u32 count = 0, origin = UINT32_MAX, end = 0;
    for (size_t i = 0; i < features->count; i++) {
        Feature feature = inside[i];
        if (feature.place < window.first || feature.place >= window.stop) continue;
        if ((feature.key = row_of(tables, feature.key)) == NO_ROW) continue;
        inside[count++] = feature;
        origin = MIN(origin, feature.start);
        end = MAX(end, feature.end);
    }
    if (!count) return Py_BuildValue("di[]", window.margin, 0);
    long *shares = calloc((size_t)(end - origin) + tables->categories + 1, sizeof(long));
    if (!shares) return PyErr_NoMemory();
    long *votes = shares + (end - origin);
    for (const Feature *feature = inside; feature < inside + count; feature++) {
        for (u32 offset = feature->start; offset < feature->end; offset++)
            shares[offset - origin] += tables->weights[feature->key] / (int)feature->parts;
        for (u32 category = 0; category < tables->categories; category++)
            votes[category] += tables->votes[(size_t)feature->key * tables->categories + category];
    }
    PyObject *result = Py_BuildValue("dIN", window.margin, place_of_greatest(votes, tables->categories),
                                     heavy_spans(shares, end - origin, origin));
    free(shares);
    return result;
}

static PyObject *weigher_weigh(PyObject *object, PyObject *arguments) {
    const Weigher *self = (Weigher *)object;
    PyObject *text, *marks, *result = NULL;
    double threshold;
    if (!PyArg_ParseTuple(arguments, "OO!d", &text, &PyList_Type, &marks, &threshold)) return NULL;
    Feature storage[512];
    Vector features = VECTOR_IN(storage);
    WeighedWindow worst;
    if (read_features(self, text, marks, &features) &&
        (find_worst_window(&self->tables, &features, &worst) || PyErr_NoMemory()))
        result = worst.margin > threshold ? explained(&self->tables, &features, worst)
                                          : Py_BuildValue("di[]", worst.margin, 0);
    vector_free(&features);
    return result;
}

static PyMethodDef weigher_methods[] = {
    {"keys", weigher_keys, METH_VARARGS, NULL},
    {"weigh", weigher_weigh, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyType_Slot weigher_slots[] = {
    {Py_tp_new, weigher_new},
    {Py_tp_dealloc, weigher_dealloc},
    {Py_tp_methods, weigher_methods},
    {0, NULL},
};

PyType_Spec weigher_spec = {
    .name = "hansieve.engine._scanner.Weigher",
    .basicsize = sizeof(Weigher),
    .flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE,
    .slots = weigher_slots,
};
