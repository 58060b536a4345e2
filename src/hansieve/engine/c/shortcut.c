#include "shortcut.h"

#include <structmember.h>

typedef struct {
    PyObject_HEAD
    vectorcallfunc vectorcall;
    PyObject *method, *choose, *scan_name;
    PyObject *attributes; /* the method's name and docstring, for help() */
} Shortcut;

static PyObject *shortcut_call(PyObject *object, PyObject *const *arguments, size_t flags,
                               PyObject *keywords) {
    Shortcut *self = (Shortcut *)object;
    if (keywords || PyVectorcall_NARGS(flags) != 2)
        return PyObject_Vectorcall(self->method, arguments, flags, keywords);
    /* A message is seldom in the cache. Its characters follow its header, and can load during the call. */
    for (uintptr_t ahead = 64; ahead <= 256; ahead += 64) PREFETCH((uintptr_t)arguments[1] + ahead);
    PyObject *scan = PyObject_GetAttr(arguments[0], self->scan_name);
    if (!scan) return NULL;
    PyObject *matches = PyObject_Vectorcall(scan, arguments + 1, 1, NULL);
    Py_DECREF(scan);
    if (matches && !(PyList_CheckExact(matches) && PyList_GET_SIZE(matches) < 2))
        Py_SETREF(matches, PyObject_CallOneArg(self->choose, matches));
    return matches;
}

static PyObject *shortcut_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    static char *names[] = {"method", "choose", NULL};
    PyObject *method, *choose;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "OO", names, &method, &choose)) return NULL;
    Shortcut *self = (Shortcut *)type->tp_alloc(type, 0);
    if (!self) return NULL;
    self->vectorcall = shortcut_call;
    self->method = Py_NewRef(method);
    self->choose = Py_NewRef(choose);
    if (!(self->scan_name = PyUnicode_InternFromString("_scan"))) Py_CLEAR(self);
    return (PyObject *)self;
}

static void shortcut_dealloc(PyObject *object) {
    Shortcut *self = (Shortcut *)object;
    PyTypeObject *type = Py_TYPE(object);
    Py_XDECREF(self->method);
    Py_XDECREF(self->choose);
    Py_XDECREF(self->scan_name);
    Py_XDECREF(self->attributes);
    type->tp_free(object);
    Py_DECREF(type);
}

/* On the class it is the plain function, so that pickle, inspect and mock see what they expect. */
static PyObject *shortcut_get(PyObject *self, PyObject *instance, PyObject *Py_UNUSED(owner)) {
    return instance && instance != Py_None ? PyMethod_New(self, instance)
                                           : Py_NewRef(((Shortcut *)self)->method);
}

static PyMemberDef shortcut_members[] = {
    {"__vectorcalloffset__", T_PYSSIZET, offsetof(Shortcut, vectorcall), READONLY, NULL},
    {"__dictoffset__", T_PYSSIZET, offsetof(Shortcut, attributes), READONLY, NULL},
    {NULL, 0, 0, 0, NULL},
};

static PyGetSetDef shortcut_properties[] = {
    {"__dict__", PyObject_GenericGetDict, PyObject_GenericSetDict, NULL, NULL},
    {NULL, NULL, NULL, NULL, NULL},
};

static PyType_Slot shortcut_slots[] = {
    {Py_tp_new, shortcut_new},
    {Py_tp_dealloc, shortcut_dealloc},
    {Py_tp_call, PyVectorcall_Call},
    {Py_tp_descr_get, shortcut_get},
    {Py_tp_members, shortcut_members},
    {Py_tp_getset, shortcut_properties},
    {0, NULL},
};

PyType_Spec shortcut_spec = {
    .name = "hansieve.engine._scanner.Shortcut",
    .basicsize = sizeof(Shortcut),
    .flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE | Py_TPFLAGS_HAVE_VECTORCALL |
             Py_TPFLAGS_METHOD_DESCRIPTOR,
    .slots = shortcut_slots,
};
