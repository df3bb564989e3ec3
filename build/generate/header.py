"""Parses include/selfimprove.h. A declaration of a form that is not known here is an error."""

import dataclasses
import re
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]


class Variable(NamedTuple):
    """A field of a struct, or a parameter of a function."""

    name: str
    type: str  # such as "const double *"
    length: int | None = None  # if it is an array


class Function(NamedTuple):
    result: str
    parameters: list[Variable]


@dataclasses.dataclass
class Header:
    """The declarations of the header by name, in its order."""

    macros: list[str] = dataclasses.field(default_factory=list)
    constants: dict[str, int] = dataclasses.field(default_factory=dict)
    typedefs: dict[str, str] = dataclasses.field(default_factory=dict)
    callbacks: dict[str, Function] = dataclasses.field(default_factory=dict)
    structs: dict[str, list[Variable]] = dataclasses.field(default_factory=dict)
    functions: dict[str, Function] = dataclasses.field(default_factory=dict)


def read_header(path: Path = ROOT / "include/selfimprove.h") -> Header:
    text = re.sub(r"/\*.*?\*/", " ", path.read_text(encoding="utf-8"), flags=re.DOTALL)
    header = Header(macros=re.findall(r"^#define (SI_\w+)", text, re.MULTILINE))
    text = re.sub(r"#ifdef __cplusplus.*?#endif", " ", text, flags=re.DOTALL)
    text = re.sub(r"^#.*", " ", text, flags=re.MULTILINE)
    for declaration in re.findall(r"((?:[^;{]|\{[^}]*\})+);", text):
        _add(header, " ".join(declaration.split()))
    return header


def _add(header: Header, declaration: str) -> None:
    if found := re.fullmatch(r"enum \{(.*)\}", declaration):
        for constant in found[1].strip(" ,").split(","):
            name, value = constant.split("=")
            header.constants[name.strip()] = int(value, 0)
    elif found := re.fullmatch(r"typedef struct (\w+) \{(.*); \} \1", declaration):
        header.structs[found[1]] = [f for line in found[2].split(";") for f in _variables(line)]
    elif found := re.fullmatch(r"typedef (.+) \(\*(\w+)\)\((.*)\)", declaration):
        header.callbacks[found[2]] = _function(found[1], found[3])
    elif found := re.fullmatch(r"typedef ([\w ]+) (\w+)", declaration):
        header.typedefs[found[2]] = found[1]
    elif found := re.fullmatch(r"([\w ]+[ *])(si_\w+)\((.*)\)", declaration):
        header.functions[found[2]] = _function(found[1], found[3])
    else:
        raise ValueError(f"cannot parse the declaration: {declaration}")


def _function(result: str, parameters: str) -> Function:
    each = [] if parameters == "void" else parameters.split(",")
    return Function(result.strip(), [_variable(parameter) for parameter in each])


def _variables(line: str) -> list[Variable]:
    """Parse a line that may declare several fields, such as ``size_t rows, columns``."""
    first, *others = line.split(",")
    variable = _variable(first)
    base = variable.type.partition("*")[0].strip()
    return [variable, *(_variable(f"{base} {other.strip()}") for other in others)]


def _variable(declaration: str) -> Variable:
    found = re.fullmatch(r"([\w *]+[ *])(\w+)(?:\[(\d+)\])?", declaration.strip())
    if not found:
        raise ValueError(f"cannot parse the field or parameter: {declaration}")
    return Variable(found[2], found[1].strip(), int(found[3]) if found[3] else None)
