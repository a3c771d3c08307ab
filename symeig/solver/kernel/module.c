/* The extension module: checks the arrays, picks an instance, and runs it without the GIL. See calls.py. */

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "kernel.h"

#define PRECISIONS 4 /* of 1, 2, 4 and 8 limbs */
#define MOST_SIZE 1024
#define MOST_BUFFERS 20

#define DECLARE(name) extern const Instance name##_1, name##_2, name##_4, name##_8
#define INSTANCES(name) {&name##_1, &name##_2, &name##_4, &name##_8}

DECLARE(instance_2);
DECLARE(instance_4);
DECLARE(instance_8);

/* Each needs all that the one before it needs. */
static const struct {
    const char *name;
    const Instance *instances[PRECISIONS];
} sets[] = {
    {"baseline", INSTANCES(instance_2)},
#if HAS_WIDE_SETS
    {"avx2", INSTANCES(instance_4)},
    {"avx512", INSTANCES(instance_8)},
#endif
};

static int usable_sets(void)
{
#if HAS_WIDE_SETS
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") ? 3 : 2;
#endif
    return 1;
}

/* The buffers that one call holds, and how it gets the GIL back. */
typedef struct {
    Py_buffer buffers[MOST_BUFFERS];
    int held, limbs;
    const Instance *instance;
    PyObject *stopped;
    PyThreadState *thread;
} Call;

static bool refuse(const char *reason)
{
    if (!PyErr_Occurred())
        PyErr_SetString(PyExc_ValueError, reason);
    return false;
}

static bool pick_instance(Call *call, const char *set)
{
    for (int k = 0; k < usable_sets(); k++)
        for (int p = 0; p < PRECISIONS; p++)
            if (!strcmp(set, sets[k].name) && call->limbs == 1 << p)
                call->instance = sets[k].instances[p];
    return call->instance || refuse("no such instruction set or precision");
}

/* The items, of `bytes` each, of a contiguous array. A negative `*count` is set, any other checked. */
static void *contents(Call *call, PyObject *array, int flags, Py_ssize_t bytes, Py_ssize_t *count)
{
    Py_buffer *buffer = &call->buffers[call->held];
    if (PyErr_Occurred() || PyObject_GetBuffer(array, buffer, flags))
        return NULL;
    call->held++;
    if (*count < 0)
        *count = buffer->len / bytes;
    if (buffer->len != *count * bytes)
        refuse("an array has the wrong length");
    return buffer->buf;
}

static bool are_below(const int32_t *items, Py_ssize_t count, int bound)
{
    for (Py_ssize_t k = 0; k < count; k++)
        if (items[k] < 0 || items[k] >= bound)
            return refuse("an index is out of range");
    return true;
}

static bool read_map(Call *call, PyObject *given, int size, Map *map)
{
    PyObject *rows, *variables, *coefficients;
    Py_ssize_t terms = -1;
    if (!PyArg_ParseTuple(given, "diOOO", &map->weight, &map->degree, &rows, &variables, &coefficients))
        return false;
    if (map->degree < 1 || map->degree > MOST_SIZE)
        return refuse("the degree is out of range");
    map->rows = contents(call, rows, PyBUF_SIMPLE, sizeof(int32_t), &terms);
    map->variables = contents(call, variables, PyBUF_SIMPLE, map->degree * sizeof(int32_t), &terms);
    map->coefficients = contents(call, coefficients, PyBUF_SIMPLE, call->limbs * sizeof(pair), &terms);
    if (PyErr_Occurred() || terms > INT_MAX / map->degree / map->degree)
        return refuse("there are too many terms");
    map->terms = (int)terms;
    return are_below(map->rows, terms, size) && are_below(map->variables, terms * map->degree, size);
}

static bool read_equations(Call *call, PyObject *given, Equations *equations)
{
    PyObject *bounds, *left, *right;
    Py_ssize_t count = -1;
    if (!PyArg_ParseTuple(given, "OOO", &bounds, &left, &right))
        return false;
    const int32_t *starts = contents(call, bounds, PyBUF_SIMPLE, sizeof(int32_t), &count);
    if (PyErr_Occurred() || count < 2 || starts[0] || starts[count - 1] > MOST_SIZE)
        return refuse("the blocks are out of range");
    for (Py_ssize_t b = 1; b < count; b++)
        if (starts[b] <= starts[b - 1])
            return refuse("a block is empty");
    *equations = (Equations){.size = starts[count - 1], .blocks = (int)count - 1, .bounds = starts};
    return read_map(call, left, equations->size, &equations->left)
           && (right == Py_None || read_map(call, right, equations->size, &equations->right));
}

/* Lets Python run its signal handlers, and asks `stopped`. An exception stays set, and ends the call. */
static bool asks_to_stop(void *context)
{
    Call *call = context;
    PyEval_RestoreThread(call->thread);
    bool stop = PyErr_CheckSignals() < 0;
    if (!stop && call->stopped) {
        PyObject *answer = PyObject_CallNoArgs(call->stopped);
        stop = answer != Py_False;
        Py_XDECREF(answer);
    }
    call->thread = PyEval_SaveThread();
    return stop;
}

static PyObject *end_call(Call *call, bool had_memory)
{
    if (call->thread)
        PyEval_RestoreThread(call->thread);
    while (call->held)
        PyBuffer_Release(&call->buffers[--call->held]);
    return PyErr_Occurred() ? NULL : had_memory ? Py_NewRef(Py_None) : PyErr_NoMemory();
}

static PyObject *track(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    Call call = {.held = 0};
    const char *set;
    PyObject *given_start, *given_target, *z, *s, *final, *finished;
    Equations start, target;
    Care care;
    Paths paths;
    Py_ssize_t count = -1;
    if (!PyArg_ParseTuple(arguments, "siOO(dddddii)(OOOO)O", &set, &call.limbs, &given_start, &given_target,
                          &care.error, &care.contraction, &care.noise, &care.nearest, &care.depth,
                          &care.steps, &care.polish, &z, &s, &final, &finished, &call.stopped)
        || !pick_instance(&call, set) || !read_equations(&call, given_start, &start)
        || !read_equations(&call, given_target, &target))
        return end_call(&call, true);
    if (start.size != target.size || !start.right.degree != !target.right.degree)
        refuse("the start system does not fit the target");
    Py_ssize_t point = call.limbs * target.size * sizeof(pair);
    paths.z = contents(&call, z, PyBUF_WRITABLE, point, &count);
    paths.s = contents(&call, s, PyBUF_WRITABLE, sizeof(double), &count);
    paths.final = contents(&call, final, PyBUF_WRITABLE, point, &count);
    paths.finished = contents(&call, finished, PyBUF_WRITABLE, 1, &count);
    paths.count = count;
    if (PyErr_Occurred())
        return end_call(&call, true);
    call.thread = PyEval_SaveThread();
    return end_call(&call, call.instance->track(&start, &target, care, paths, (Caller){asks_to_stop, &call}));
}

static PyObject *measure(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    Call call = {.held = 0};
    const char *set;
    PyObject *given, *centres, *pivots, *sizes;
    Equations equations;
    int steps;
    Measures out;
    Py_ssize_t count = -1;
    if (!PyArg_ParseTuple(arguments, "siOiOOO", &set, &call.limbs, &given, &steps, &centres, &pivots, &sizes)
        || !pick_instance(&call, set) || !read_equations(&call, given, &equations))
        return end_call(&call, true);
    if (!call.instance->measure)
        refuse("rounding is bounded for one limb or two");
    Py_ssize_t point = call.limbs * equations.size * sizeof(pair);
    out.centres = contents(&call, centres, PyBUF_WRITABLE, point, &count);
    out.pivots = contents(&call, pivots, PyBUF_WRITABLE, equations.blocks * sizeof(int64_t), &count);
    out.sizes = contents(&call, sizes, PyBUF_WRITABLE, 3 * sizeof(double), &count);
    out.count = count;
    if (PyErr_Occurred())
        return end_call(&call, true);
    call.thread = PyEval_SaveThread();
    return end_call(&call, call.instance->measure(&equations, steps, out, (Caller){asks_to_stop, &call}));
}

static PyObject *instruction_sets(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(arguments))
{
    PyObject *names = PyTuple_New(usable_sets());
    for (int k = 0; names && k < usable_sets(); k++) {
        PyObject *name = PyUnicode_FromString(sets[k].name);
        if (!name || PyTuple_SetItem(names, k, name))
            Py_CLEAR(names);
    }
    return names;
}

static PyObject *checksum(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(arguments))
{
    return PyLong_FromUnsignedLong(CHECKSUM);
}

static PyMethodDef methods[] = {
    {"track", track, METH_VARARGS, "Follow paths toward s = 0, in place."},
    {"measure", measure, METH_VARARGS, "Measure points for Krawczyk's test, in place."},
    {"instruction_sets", instruction_sets, METH_NOARGS, "Those that this processor runs, the fastest last."},
    {"checksum", checksum, METH_NOARGS, "Of the sources that this was built from."},
    {NULL, NULL, 0, NULL},
};

static struct PyModuleDef definition = {
    .m_base = PyModuleDef_HEAD_INIT,
    .m_name = "_compiled",
    .m_methods = methods,
};

PyMODINIT_FUNC PyInit__compiled(void) { return PyModuleDef_Init(&definition); }
