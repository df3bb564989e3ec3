"""Lists the public declarations of the C++ headers.

This is a scanner for the plain style of those headers, and not a full parser. It leaves out
function bodies, the names of parameters, private members and the namespace `detail`. The members
that a public class inherits from a class in `detail` are listed as its own.
"""

import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

_TOKEN = re.compile(r"""//.*|^\#.*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\w+|::|\.{3}|->|\S""", re.M)
_CLOSING = {"(": ")", "[": "]", "{": "}", "<": ">"}
_ACCESS = "public", "protected", "private"


@dataclass
class Scope:
    """A namespace or a class, with its public declarations."""

    head: str = ""  # for a class, what comes before its bases
    bases: list[str] = field(default_factory=list)
    declarations: list[str] = field(default_factory=list)


def list_cpp(folder: Path) -> Iterator[str]:
    scopes: dict[str, Scope] = {}
    for path in sorted(folder.rglob("*.hpp")):
        tokens = _TOKEN.findall(path.read_text(encoding="utf-8"))
        _scan(deque(t for t in tokens if not t.startswith(("//", "#"))), "", scopes)
    for name, scope in scopes.items():
        if "detail" not in name.split("::"):
            lines = [scope.head] if scope.head else []
            yield from (f"{name}: {line}" for line in [*lines, *_members(scope, scopes)])


def _members(scope: Scope, scopes: dict[str, Scope]) -> Iterator[str]:
    yield from scope.declarations
    for base in scope.bases:
        if base.startswith("detail::"):
            yield from _members(scopes[f"selfimprove::{base.partition('<')[0]}"], scopes)
        else:
            yield f"derives from {base}"


def _scan(tokens: deque[str], name: str, scopes: dict[str, Scope], public: bool = True) -> None:
    """Consume the declarations of a scope, and its closing brace."""
    scope = scopes.setdefault(name, Scope())
    while tokens and tokens[0] != "}":
        if tokens[0] in _ACCESS:
            public = tokens.popleft() == "public"
            tokens.popleft()
            continue
        head = _take_head(tokens)
        words = _without_template(head)
        if words[:1] == ["namespace"]:
            tokens.popleft()
            _scan(tokens, f"{name}::{''.join(words[1:])}".removeprefix("::"), scopes)
        elif words[:1] in (["class"], ["struct"]) and tokens[0] == "{":
            _scan_class(tokens, head, f"{name}::{words[1]}", scopes if public else {})
        else:
            declarations = _finish_declaration(tokens, head)
            if public:
                scope.declarations += declarations
    if tokens:
        tokens.popleft()


def _scan_class(tokens: deque[str], head: list[str], name: str, scopes: dict[str, Scope]) -> None:
    own, _, bases = _text(head).partition(" : ")
    scopes[name] = Scope(own, re.findall(r"public ([\w:]+(?:<.*?>)?)", bases))
    tokens.popleft()
    _scan(tokens, name, scopes, public=_without_template(head)[0] == "struct")


def _finish_declaration(tokens: deque[str], head: list[str]) -> list[str]:
    """Consume the rest of a declaration, and return its lines of the listing."""
    words = _without_template(head)
    body = _take_group(tokens) if tokens[0] == "{" else [tokens.popleft()]
    if not words or words[0] in ("class", "struct", "friend", "static_assert"):
        return []
    if words[0] == "enum":
        values = _text(body[1:-1]).strip(",").split(", ")
        numbered = (value if "=" in value else f"{value} = {i}" for i, value in enumerate(values))
        return [f"{_text(head)} {{{value}}}" for value in numbered]
    if "(" not in words or ("=" in words[: words.index("(")] and "operator" not in words):
        return [_text(head)]
    start = len(head) - len(words) + words.index("(")
    if ":" in words:  # A constructor's initializers may have braces too, before its body.
        while tokens[0] in (",", "{"):
            _take_head(tokens)
            _take_group(tokens)
        head = head[: head.index(":")]
    if head[start - 2 : start - 1] == ["::"]:  # It defines a member that its class has declared.
        return []
    rest = deque(head[start:])
    parameters = ", ".join(map(_without_name, _split(_take_group(rest)[1:-1])))
    return [f"{_text(head[:start])}({parameters}) {_text([*rest])}".strip()]


def _take_head(tokens: deque[str]) -> list[str]:
    """Consume the tokens before the next semicolon or brace that is not in parentheses."""
    head = []
    while tokens[0] not in (";", "{"):
        head += _take_group(tokens) if tokens[0] == "(" else [tokens.popleft()]
    return head


def _take_group(tokens: deque[str]) -> list[str]:
    """Consume an opening bracket, and everything up to the one that matches it."""
    group, depth = [tokens.popleft()], 1
    while depth:
        group.append(tokens.popleft())
        depth += (group[-1] == group[0]) - (group[-1] == _CLOSING[group[0]])
    return group


def _without_template(head: list[str]) -> list[str]:
    if head[:1] != ["template"]:
        return head
    rest = deque(head[1:])
    _take_group(rest)
    return [*rest]


def _split(parameters: list[str]) -> Iterator[list[str]]:
    rest, parameter = deque([*parameters, ","] if parameters else []), []
    while rest:
        if rest[0] in _CLOSING:
            parameter += _take_group(rest)
        elif rest[0] == ",":
            rest.popleft()
            yield parameter
            parameter = []
        else:
            parameter.append(rest.popleft())


def _without_name(parameter: list[str]) -> str:
    end = parameter.index("=") if "=" in parameter else len(parameter)
    is_named = end > 1 and parameter[end - 1].isidentifier()
    if is_named and parameter[end - 2] not in ("::", "const"):
        del parameter[end - 1]
    return _text(parameter)


def _text(tokens: list[str]) -> str:
    """Join tokens, with spaces that do not depend on how the source was laid out."""
    text = re.sub(r" ?(::|[<(\[{]) ?", r"\1", " ".join(tokens))
    return re.sub(r" ([>)\]},])", r"\1", text).replace("& &", "&&").replace("={", "= {")
