"""Checks the wheels in a folder, without running them, and that the headers compile for each."""

import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import lief

GLIBC = r"lib(c|m|dl|pthread|resolv)\.so\.\d|ld-linux-.*"
WINDOWS = r"kernel32\.dll|api-ms-win-crt-.*"
MACOS = r"/usr/lib/libSystem\.B\.dylib"
# By tag: Zig's name for the platform, its processor as LIEF names it, and the libraries it ships.
PLATFORMS = {
    "manylinux_2_27_x86_64": ("x86_64-linux-gnu", "X86_64", GLIBC),
    "manylinux_2_27_aarch64": ("aarch64-linux-gnu", "ARM64", GLIBC),
    "win_amd64": ("x86_64-windows-gnu", "X86_64", WINDOWS),
    "macosx_12_0_x86_64": ("x86_64-macos", "X86_64", MACOS),
    "macosx_12_0_arm64": ("aarch64-macos", "ARM64", MACOS),
}
HEADER = Path("include/selfimprove.h").read_text()
DECLARED = set(re.findall(r"^\w[\w ]* \*?(si_\w+)\(", HEADER, re.MULTILINE))


def faults(path, processor, shipped):
    """Yield what is wrong with a library."""
    library = lief.parse(path)
    if (found := library.abstract.header.architecture.name) != processor:
        yield f"is for {found}"
    exported = {function.name.removeprefix("_") for function in library.exported_functions}
    yield from (f"lacks {name}" for name in DECLARED - exported)
    if path.suffix != ".dylib":  # See library/darwin.go.
        yield from (f"exports {name}" for name in exported - DECLARED)
    for needed in (getattr(each, "name", each) for each in library.libraries):
        if not re.fullmatch(shipped, needed, re.IGNORECASE) and not needed.endswith(path.name):
            yield f"needs {needed}"


def main(dist, work):
    for tag, (triple, processor, shipped) in PLATFORMS.items():
        (wheel,) = dist.glob(f"*-py3-none-{tag}.whl")
        with zipfile.ZipFile(wheel) as archive:
            (name,) = (n for n in archive.namelist() if n.endswith((".so", ".dll", ".dylib")))
            if found := sorted(faults(Path(archive.extract(name, work)), processor, shipped)):
                sys.exit(f"The library of {wheel.name} {', '.join(found)}")
        flags = ["-target", triple, "-Wall", "-Wextra", "-Werror", "-Iinclude", "-Ibindings", "-c"]
        for source in [*Path("examples").glob("*.c*"), *Path("tests/cpp").glob("*.cpp")]:
            compiler = ["cc", "-std=c99"] if source.suffix == ".c" else ["c++", "-std=c++17"]
            command = [sys.executable, "-m", "ziglang", *compiler, *flags, "-O0", "-g0", source]
            subprocess.run([*command, "-o", work / "program.o"], check=True)
        print(f"{wheel.name}: exports the header's {len(DECLARED)} functions")


if __name__ == "__main__":
    lief.logging.disable()  # It warns about parts of a Mach-O file that no check reads.
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]), Path(folder))
