"""The demo runs on built-in data and on each shape of file, and explains a bad file."""

import numpy as np
import pytest

import selfimprove as si
from bench.workloads import POINTS, VALUES
from support import ROOT

pytest.importorskip("matplotlib")


@pytest.fixture
def demo(monkeypatch, capsys, tmp_path):
    """Give a function that runs the demo, and returns what it printed."""
    monkeypatch.syspath_prepend(ROOT / "examples")
    picture = tmp_path / "new" / "picture.png"

    def run(*arguments):
        from demo import main

        monkeypatch.setattr(
            "sys.argv", ["demo.py", "--picture", str(picture), *map(str, arguments)]
        )
        main()
        assert picture.read_bytes().startswith(b"\x89PNG")
        return capsys.readouterr().out

    return run


def test_built_in_data(demo):
    output = demo("--size", 500)
    for part in (
        "Simulated prices",
        "Simulated particles",
        "np.argsort",
        "scipy.spatial.Delaunay",
        "exact arithmetic",
        "strategy: window",
        "strategy: repair",
        si.simd_level(),
    ):
        assert part in output


@pytest.mark.parametrize(
    ("name", "data", "heading"),
    [
        ("values.npy", np.arange(9, dtype=np.int32), "argsort of 1 × 9 int32"),
        ("stack.npz", VALUES["steady"].stack(5, 30, seed=0), "argsort of 5 × 30"),
        ("pair.npy", np.arange(2.0), "argsort of 1 × 2"),
        ("line.npy", np.arange(12.0).reshape(6, 2), "delaunay of 1 × 6"),
        (
            "frames.npz",
            np.asfortranarray(POINTS["still"].stack(5, 30, seed=0)),
            "delaunay of 5 × 30",
        ),
    ],
)
def test_the_shape_picks_the_job(demo, tmp_path, name, data, heading):
    (np.save if name.endswith("npy") else np.savez)(tmp_path / name, data)
    assert heading in demo(tmp_path / name)


BAD_FILES = {
    "No such file": lambda path: None,
    "not a .npy or .npz": lambda path: path.write_text("1,2,3"),
    "2 entries": lambda path: np.savez(path, [1], [2]),
    r"shape is \(4, 5, 3\)": lambda path: np.savez(path, np.zeros((4, 5, 3))),
    "empty": lambda path: np.savez(path, np.zeros((0, 5))),
    "complex128": lambda path: np.savez(path, np.zeros(5, complex)),
    "infinite": lambda path: np.savez(path, np.full((5, 2), np.inf)),
}


@pytest.mark.parametrize("message", BAD_FILES)
def test_a_bad_file_is_explained(demo, tmp_path, message):
    path = tmp_path / "bad.npz"
    BAD_FILES[message](path)
    with pytest.raises(SystemExit, match=f"bad.npz: .*{message}"):
        demo(path)


def test_a_wrong_answer_stops_it(demo, monkeypatch):
    monkeypatch.setattr(si.Sorter, "argsort", lambda self, values, sources: np.arange(len(values)))
    with pytest.raises(RuntimeError, match="is wrong"):
        demo("--size", 50)
