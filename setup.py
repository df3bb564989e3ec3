"""Builds the Go library into the Python package. The rest is declared in pyproject.toml.

The platform is this Python's, or the one that _PYTHON_HOST_PLATFORM names, as for any wheel that
is cross-compiled.
"""

import os
import platform
import runpy
import sys
import sysconfig
from importlib.util import find_spec
from typing import NamedTuple

from setuptools import Extension, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_ext import build_ext

ZIG = "ziglang~=0.15.2"
# It cannot be imported, since the name of its folder is that of a packaging tool.
TOOLCHAIN = runpy.run_path("build/toolchain.py")


class Target(NamedTuple):
    system: str  # these two as Go names them
    processor: str
    library: str
    triple: str  # as Zig names it, with the oldest release of the system that will do
    tag: str


TARGETS = {
    "linux-x86_64": Target(
        "linux", "amd64", "libselfimprove.so", "x86_64-linux-gnu.2.27", "linux_x86_64"
    ),
    "linux-aarch64": Target(
        "linux", "arm64", "libselfimprove.so", "aarch64-linux-gnu.2.27", "linux_aarch64"
    ),
    "win-amd64": Target("windows", "amd64", "selfimprove.dll", "x86_64-windows-gnu", "win_amd64"),
    "macosx-x86_64": Target(
        "darwin", "amd64", "libselfimprove.dylib", "x86_64-macos.12.0", "macosx_12_0_x86_64"
    ),
    "macosx-arm64": Target(
        "darwin", "arm64", "libselfimprove.dylib", "aarch64-macos.12.0", "macosx_12_0_arm64"
    ),
}


def find_target() -> Target:
    """Return the platform to build for. A Python for several processors gets the one it runs on."""
    system, *_, processor = sysconfig.get_platform().split("-")
    name = f"{system}-{platform.machine() if processor.startswith('universal') else processor}"
    if name not in TARGETS:
        raise SystemExit(f"selfimprove runs on {', '.join(TARGETS)}, and not on {name}")
    return TARGETS[name]


TARGET = find_target()
# Linux has a compiler of its own. Zig is one for every other platform, and pip can fetch it.
NEEDS_ZIG = f"{sys.platform}_{platform.machine()}" != TARGET.tag


def compiler() -> dict[str, str]:
    """Return what to add to the environment, for Go to use Zig and no other's flags."""
    if not NEEDS_ZIG:
        return {}
    if (package := find_spec("ziglang")) is None:
        raise SystemExit(f"a build without isolation needs Zig: pip install '{ZIG}'")
    return {
        # Go cannot quote every path in CC, and this one may lie in the temporary folder.
        "PATH": os.pathsep.join([os.path.dirname(package.origin), *os.get_exec_path()]),
        # Zig takes minutes to build a C runtime, once for each choice of the last two flags.
        "CC": f"zig cc -target {TARGET.triple} -O2 -Wl,-S",
        "LDFLAGS": "",
    }


class BuildLibrary(build_ext):
    """Builds a plain shared library, where setuptools would build an extension module."""

    def get_ext_filename(self, fullname: str) -> str:
        return os.path.join(*fullname.split(".")[:-1], TARGET.library)

    def build_extension(self, ext: Extension) -> None:
        folder = os.path.dirname(self.get_ext_fullpath(ext.name))
        target = ["-system", TARGET.system, "-processor", TARGET.processor]
        command = ["go", "run", "./build/library", *target, folder]
        if TOOLCHAIN["run"](command, os.environ | compiler()) != 0:
            raise SystemExit("Go could not build the library")


class PlatformWheel(bdist_wheel):
    """Tags the wheel for any Python 3, since the library does not link against it."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", TARGET.tag


setup(
    setup_requires=TOOLCHAIN["requirements"]() + [ZIG] * NEEDS_ZIG,
    ext_modules=[Extension("selfimprove.libselfimprove", sources=[])],
    cmdclass={"build_ext": BuildLibrary, "bdist_wheel": PlatformWheel},
    options={"build": {"build_base": "build/out/setuptools"}},
)
