"""The imports of the Python package point one way."""

import ast
import graphlib
from importlib.util import resolve_name

import pytest

from support import ROOT

# Each may import those before it, but for the two jobs, which know nothing of each other.
LAYERS = [
    *("_support", "_display", "_native", "_input", "_models", "_sorting", "_geometry"),
    *("_load", "_timing", "dask", "_pickles", "__init__", "__main__"),
]
PACKAGE = ROOT / "python/selfimprove"
FILES = {".".join(f.relative_to(PACKAGE).with_suffix("").parts): f for f in PACKAGE.rglob("*.py")}


def imported(module):
    """Yield the modules of the package that one imports, even lazily or for types alone."""
    parent = f"selfimprove.{module}".rpartition(".")[0]
    for node in ast.walk(ast.parse(FILES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            source = resolve_name("." * node.level + (node.module or ""), parent)
            for name in node.names:
                candidates = f"{source}.{name.name}", source, f"{source}.__init__"
                inner = (each.removeprefix("selfimprove.") for each in candidates)
                yield next(each for each in inner if each in FILES)


IMPORTS = {module: set(imported(module)) for module in FILES}


def test_there_is_no_circle():
    order = [*graphlib.TopologicalSorter(IMPORTS).static_order()]  # raises on a circle
    assert order.index("_native.loader") < order.index("_sorting.sorter")


@pytest.mark.parametrize(
    ("package", "order"),
    [
        ("_input", ["base", "containers", "arguments", "ordering", "spatial", "chunked"]),
        ("_geometry", ["mesh", "interpolation", "delaunay", "stacks", "voronoi"]),
    ],
)
def test_subpackages_import_only_those_before_them(package, order):
    level = {m: i for i, s in enumerate(order) for m in FILES if m.startswith(f"{package}.{s}.")}
    assert set(level.values()) == set(range(len(order)))
    assert [(a, b) for a in level for b in IMPORTS[a] if level.get(b, 0) > level[a]] == []


def test_imports_point_down():
    pairs = {(a.partition(".")[0], b.partition(".")[0]) for a in IMPORTS for b in IMPORTS[a]}
    assert {(a, b) for a, b in pairs if LAYERS.index(a) < LAYERS.index(b)} == set()
    assert ("_geometry", "_sorting") not in pairs
