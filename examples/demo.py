"""Watch selfimprove learn: solve a stack round by round, check each answer, draw the result."""

import argparse
import sys
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import selfimprove as si

sys.path.append(str(Path(__file__).resolve().parents[1]))

from bench import datasets, machine
from bench.validator import Array
from bench.workloads import POINTS, VALUES

OUT = Path(__file__).resolve().parents[1] / "build" / "out"
# More triangles than this blur into a solid colour, so the picture zooms in.
MOST_POINTS_DRAWN = 1500


def simulated(size: int) -> dict[str, Array]:
    """Return a built-in stack for each job, by name."""
    return {
        "Simulated prices": VALUES["steady"].stack(40, 10 * size, seed=0),
        "Simulated particles": POINTS["still"].stack(20, size, seed=0),
    }


def from_file(path: Path) -> dict[str, Array]:
    """Return a file's array as a stack, by name. One instance becomes a stack of one round."""
    data = datasets.load(path)
    if data.ndim == 1 or data.shape[1:] == (2,):
        return {path.name: data[None]}
    if data.ndim == 2 or data.shape[2:] == (2,):
        return {path.name: data}
    raise ValueError(
        f"its shape is {data.shape}, but values are (n,) or (rounds, n),"
        " and points are (n, 2) or (rounds, n, 2)"
    )


def draw_mesh(axes: Axes, frame: Array) -> None:
    """Draw a frame's mesh over its cells, or the middle of a large one."""
    mesh = si.delaunay(frame)
    assert isinstance(mesh, si.Triangulation)
    present = np.delete(mesh.points, mesh.absent, axis=0)
    if mesh.nsimplex:
        cells = si.voronoi(frame, (*mesh.min_bound, *mesh.max_bound), polygons=True)
        cells.plot(axes, color=cells.sides, cmap="coolwarm", clim=(3, 9), edgecolor="white")
    mesh.plot(
        axes, color="0.3", linewidth=0.3, markersize=1.5, markerfacecolor="black", markeredgewidth=0
    )
    title = f"{mesh.nsimplex:,} triangles, and cells by their sides"
    if len(present) > MOST_POINTS_DRAWN:
        x, y = middle = np.median(present, axis=0)
        if reach := np.sort(np.abs(present - middle).max(axis=1))[MOST_POINTS_DRAWN]:
            axes.set(xlim=(x - reach, x + reach), ylim=(y - reach, y + reach))
            title += ", zoomed in"
    axes.set_title(title, fontsize="medium")


def draw(comparisons: list[si.Comparison], frames: list[Array], path: Path) -> None:
    """Write one picture of the times, and of the frames' meshes."""
    count = len(comparisons) + len(frames)
    figure = Figure(figsize=(5.5 * count, 5), layout="constrained")
    panels = iter(figure.subplots(1, count, squeeze=False)[0])
    for comparison in comparisons:
        comparison.plot(next(panels))
    for frame in frames:
        draw_mesh(next(panels), frame)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=120)


def main() -> None:
    """Run the demo."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "file", nargs="?", type=Path, help="a .npy or .npz file (default: simulated data)"
    )
    parser.add_argument(
        "--size", type=int, default=10_000, help="simulated particles; prices are ten times as many"
    )
    parser.add_argument(
        "--picture", type=Path, default=OUT / "demo.png", help="where to write the picture"
    )
    options = parser.parse_args()
    if options.size < 1:
        parser.error("--size must be positive")
    try:
        stacks = from_file(options.file) if options.file else simulated(options.size)
        comparisons = [si.compare(stack, name=name) for name, stack in stacks.items()]
    except OSError as error:
        sys.exit(f"cannot read {options.file}: {error.strerror or error}")
    except (TypeError, ValueError) as error:
        sys.exit(f"cannot use {options.file}: {error}")
    for comparison in comparisons:
        print(f"{comparison}\n{comparison.report}\n")
    print(f"Vector levels: {machine.vector_levels()}")
    draw(comparisons, [stack[-1] for stack in stacks.values() if stack.ndim == 3], options.picture)
    print(f"Wrote {options.picture}")


if __name__ == "__main__":
    main()
