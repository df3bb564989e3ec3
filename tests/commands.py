"""Runs build tools as a user would."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from support import ROOT

# CMake and pkgconf are installed beside this Python.
PATH = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])


def attempt(*command, cwd, **environment):
    """Run a command, free of any make that runs the tests, with more environment variables."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("MAKE")}
    return subprocess.run(
        command,
        cwd=cwd,
        env=inherited | {"PATH": PATH} | {name: str(value) for name, value in environment.items()},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        check=False,
    )


def run(*command, cwd, **environment):
    """Return what a command prints. It must end well."""
    done = attempt(*command, cwd=cwd, **environment)
    assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout


def make(*arguments, **environment):
    """Run make in the checkout. A dollar sign in an argument stands for itself."""
    return run("make", *(word.replace("$", "$$") for word in arguments), cwd=ROOT, **environment)


def copy_project(folder):
    """Copy the project into a folder, without anything that has been built."""
    built = shutil.ignore_patterns(".git", "out", "*.egg-info", "__pycache__", "*.so")
    return shutil.copytree(ROOT, folder, ignore=built, dirs_exist_ok=True)
