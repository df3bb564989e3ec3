"""Prints the public API of one language: go, c, cpp or python.

`make api` writes these listings to tests/api, and tests/project/test_api.py compares with them.
"""

import importlib
import inspect
import subprocess
import sys
from collections.abc import Callable, Iterator
from typing import Any

from cpp_api import list_cpp
from header import ROOT, Function, read_header

_SPECIAL_METHODS = "__contains__", "__getitem__", "__iter__", "__len__", "__reversed__"


def list_go() -> list[str]:
    command = ["go", "run", "./build/generate/goapi"]
    return subprocess.check_output(command, cwd=ROOT, encoding="utf-8").splitlines()


def list_c() -> Iterator[str]:
    header = read_header()
    yield from (f"{name}: macro" for name in header.macros)
    yield from (f"{name}: constant {value}" for name, value in header.constants.items())
    yield from (f"{name}: typedef {meaning}" for name, meaning in header.typedefs.items())
    yield from (f"{name}: callback {_c_signature(f)}" for name, f in header.callbacks.items())
    yield from (f"{name}: function {_c_signature(f)}" for name, f in header.functions.items())
    for name, fields in header.structs.items():
        for i, field in enumerate(fields):
            length = f"[{field.length}]" if field.length else ""
            yield f"{name}.{field.name}: field {i}, {field.type}{length}"


def _c_signature(function: Function) -> str:
    return f"{function.result} ({', '.join(each.type for each in function.parameters)})"


def list_python() -> Iterator[str]:
    for module in map(importlib.import_module, ("selfimprove", "selfimprove.dask")):
        exported = {name: getattr(module, name) for name in module.__all__}
        for name, value in exported.items():
            if inspect.isclass(value):
                yield from _list_class(f"{module.__name__}.{name}", value, [*exported.values()])
            else:
                yield f"{module.__name__}.{name}: function{_python_signature(value)}"


def _list_class(name: str, cls: type, exported: list[object]) -> Iterator[str]:
    yield f"{name}: class{_python_signature(cls)}"
    yield from (f"{name}: derives from {b.__name__}" for b in cls.__mro__[1:] if b in exported)
    annotated = [each for base in cls.__mro__ for each in inspect.get_annotations(base)]
    for member in {*dir(cls), *annotated}:
        if member.startswith("_") and member not in _SPECIAL_METHODS:
            continue
        value = getattr(cls, member, None)
        kind = f"method{_python_signature(value)}" if callable(value) else "attribute"
        yield f"{name}.{member}: {kind}"


def _python_signature(function: Callable[..., Any]) -> str:
    """Leave out the annotations, whose text depends on the releases of Python and NumPy."""
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([each.replace(annotation=each.empty) for each in parameters]))


LISTERS = {
    "go": list_go,
    "c": list_c,
    "cpp": lambda: list_cpp(ROOT / "bindings"),
    "python": list_python,
}

if __name__ == "__main__":
    print("\n".join(sorted(set(LISTERS[sys.argv[1]]()))))
