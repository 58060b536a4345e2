"""The shape of the source: imports run downwards, nobody reaches into the library, and a name means one thing."""

import ast
import re
from collections import Counter
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent / "src" / "hansieve"
# Lowest first. A module may import only from its own layer and from those before it.
LAYERS = [
    "errors",
    "limits",
    "language",
    "rules",
    "examples",
    "textio",
    "sealed",
    "engine",
    "results",
    "reasons",
    "lists",
    "classifier",
    "contacts",
    "second_look",
    "core",
    "markup",
    "stream",
    "sieve",
    "__init__",
    "documents",
    "curation",
    "lists.__init__",  # the public names, among them `tune` and `suggest`
    "arrow",
    "spark",
    "server.settings",
    "server.errors",
    "server.storage",
    "server.learning",
    "server.runtime",
    "server.http",
    "server.routes",
    "server",
    "cli",
    "__main__",
]
USERS_OF_THE_LIBRARY = ("curation", "server", "cli")
PUBLIC_IN_PYTHON = {"_asdict", "_exit", "_fields", "_make", "_replace"}  # of named tuples, and os._exit

# Modules go by their paths, such as "core.saving" and "core.__init__".
TREES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts): ast.parse(path.read_text("utf-8"))
    for path in sorted(PACKAGE.rglob("*.py"))
}


def module_named(name):
    short = name.removeprefix("hansieve").removeprefix(".")
    return next((each for each in (short, f"{short}.__init__".lstrip(".")) if each in TREES), None)


def imports_of(module):
    """The modules of ours that it imports, also inside functions and only for types."""
    package = f"hansieve.{module}".rpartition(".")[0]
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.Import):
            yield from (module_named(each.name) for each in node.names if each.name.startswith("hansieve"))
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            for each in node.names if source.startswith("hansieve") else ():
                yield module_named(f"{source}.{each.name}") or module_named(source)


IMPORTS = {module: set(imports_of(module)) - {module} for module in TREES}


def layer_of(module):
    return max((layer for layer in LAYERS if f"{module}.".startswith(f"{layer}.")), key=len)


def test_imports_run_downwards():
    assert {layer_of(module) for module in TREES} == set(LAYERS)
    assert "core.saving" in IMPORTS["sieve"]  # an import inside a function is seen
    upwards = [
        f"{module} imports {imported}"
        for module in TREES
        for imported in IMPORTS[module]
        if LAYERS.index(layer_of(imported)) > LAYERS.index(layer_of(module))
    ]
    assert upwards == []


def test_no_modules_import_each_other():
    assert len(list(TopologicalSorter(IMPORTS).static_order())) == len(TREES)  # a circle raises CycleError


def private_names_in(tree):
    """Those that the module takes from elsewhere."""
    own = {node.name for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)}
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute) and ast.unparse(node.value) not in ("self", "cls"):
            names = {node.attr} - own - PUBLIC_IN_PYTHON
        else:
            names = {each.name for each in node.names} if isinstance(node, ast.ImportFrom) else ()
        yield from (name for name in names if name.startswith("_") and not name.endswith("__"))


def test_users_of_the_library_use_no_private_name():
    assert "_settings" in private_names_in(TREES["core.conditions"])
    users = [module for module in TREES if module.startswith(USERS_OF_THE_LIBRARY)]
    assert [f"{module}: {name}" for module in users for name in private_names_in(TREES[module])] == []


@pytest.mark.parametrize("user", ["server", "cli"])
def test_the_service_and_the_command_line_keep_out_of_the_engine(user):
    used = {layer_of(imported) for module in TREES if module.startswith(user) for imported in IMPORTS[module]}
    assert used & {"core", "second_look", "engine", "language"} == set()


def test_no_two_classes_share_a_name():
    classes = (node for tree in TREES.values() for node in tree.body if isinstance(node, ast.ClassDef))
    counts = Counter(node.name.lstrip("_") for node in classes)
    assert [name for name, count in counts.items() if count > 1] == []


C_FOLDER = PACKAGE / "engine" / "c"
C_CODE = {
    path.relative_to(C_FOLDER).as_posix(): re.sub(r"/\*.*?\*/", "", path.read_text("utf-8"), flags=re.DOTALL)
    for path in sorted(C_FOLDER.rglob("*.[ch]"))
}
C_LAYERS = ["base", "model", "prefilter", "scanner", "binding"]
# The model's own functions consult these three, since they work inside its loops.
C_HOOKS = {"prefilter/bounds.h", "prefilter/simd.h", "prefilter/spelling_hints.h"}


def c_rank(path):
    first = re.split(r"[/.]", path)[0]
    return C_LAYERS.index("scanner" if first in ("block", "pending") else first)


def test_c_includes_run_downwards():
    includes = [(path, each) for path, code in C_CODE.items() for each in re.findall('#include "(.+)"', code)]
    assert {included for path, included in includes if c_rank(included) > c_rank(path)} == C_HOOKS


def test_only_the_c_binding_knows_python_and_it_imports_no_module():
    assert {path.split("/")[0] for path, code in C_CODE.items() if "PyObject" in code} == {"binding"}
    assert [path for path, code in C_CODE.items() if "PyImport_" in code] == []


def test_the_c_prefilters_read_bounds_and_never_weights():
    assert {path.split("/")[0] for path, code in C_CODE.items() if "weights" in code} == {"model", "binding"}
