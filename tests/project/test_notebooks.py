"""The example notebooks run from top to bottom, draw their pictures, and show their tables."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

import selfimprove as si
from support import ROOT

nbclient = pytest.importorskip("nbclient")
nbformat = pytest.importorskip("nbformat")
jupyter_client = pytest.importorskip("jupyter_client")

# The pictures that each draws, and some of what it shows in HTML.
SHOWN = {
    "ranking": (
        2,
        ["<td>window</td>", "Prices: argsort", "Returns: argsort", "Rounds by strategy"],
    ),
    "particles": (3, ["<td>repair</td>", "on the hull", "40 rounds", "exact arithmetic"]),
}
NOTEBOOKS = sorted((ROOT / "examples").glob("*.ipynb"))


def run(notebook, folder):
    """Execute a notebook with this Python and this selfimprove, whatever kernels the user has."""
    # The path of a socket must be short, and pytest's folders are not.
    with TemporaryDirectory() as sockets:
        # Windows has no such sockets, so there the kernel listens on the loopback.
        way = {} if os.name == "nt" else {"transport": "ipc", "ip": f"{sockets}/kernel"}
        manager = jupyter_client.AsyncKernelManager(
            **way,
            kernel_spec_manager=jupyter_client.kernelspec.KernelSpecManager(kernel_dirs=[]),
        )
        nbclient.NotebookClient(notebook, manager, timeout=300, startup_timeout=300).execute(
            cleanup_kc=True,
            cwd=folder,
            env=os.environ
            | {
                "PYTHONPATH": str(Path(si.__file__).parents[1]),
                "IPYTHONDIR": str(folder),
                "MPLBACKEND": "module://matplotlib_inline.backend_inline",
            },
        )


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_notebook(path, tmp_path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    assert "simulated" in notebook.cells[0].source
    assert not any(cell.get("outputs") for cell in notebook.cells), "commit it without outputs"

    run(notebook, tmp_path)
    outputs = [
        output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])
    ]
    pictures, phrases = SHOWN[path.stem]
    assert sum("image/png" in output for output in outputs) == pictures
    html = "".join(output.get("text/html", "") for output in outputs)
    assert [phrase for phrase in phrases if phrase not in html] == []
