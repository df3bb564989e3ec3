"""The structs that are generated for ctypes have the layout that a C compiler gives them."""

import ctypes
import dataclasses

import selfimprove as si
from commands import run
from selfimprove._geometry.voronoi.cells import MEASURES
from selfimprove._native import header
from support import ROOT, needs_linux

STRUCTS = {name: value for name, value in vars(header).items() if name.startswith("si_")}


@needs_linux("C compiler")
def test_sizes_and_offsets_are_the_compiler_s(tmp_path):
    facts = [f"sizeof({name}) == {ctypes.sizeof(struct)}" for name, struct in STRUCTS.items()]
    for name, struct in STRUCTS.items():
        for field, _ in struct._fields_:
            layout = getattr(struct, field)
            facts.append(f"offsetof({name}, {field}) == {layout.offset}")
            facts.append(f"sizeof((({name} *)0)->{field}) == {layout.size}")
    assert "sizeof(si_progress) == 24" in facts
    checks = "".join(f'_Static_assert({fact}, "{fact}");\n' for fact in facts)
    (tmp_path / "layout.c").write_text(f"#include <selfimprove.h>\n{checks}")
    run("cc", "-std=c11", "-fsyntax-only", f"-I{ROOT}/include", "layout.c", cwd=tmp_path)


def test_a_packed_struct_has_the_bytes_of_its_class():
    for name, struct in STRUCTS.items():
        values = {
            field: (i,) * kind._length_ if issubclass(kind, ctypes.Array) else i
            for i, (field, kind) in enumerate(struct._fields_[1:], start=1)
        }
        packed = getattr(header, f"pack_{name}")(**values)
        assert packed == bytes(struct(ctypes.sizeof(struct), **values)), name


def test_each_measure_is_a_field_in_c_and_in_python():
    in_c = {name for name, _ in header.si_cells._fields_}
    in_python = {field.name for field in dataclasses.fields(si.Cells)}
    assert {measure.name for measure in MEASURES} == in_c & in_python - {"ridges", "polygons"}
