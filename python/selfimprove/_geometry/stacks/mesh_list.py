"""The meshes of a stack that come from the user's arrays or from a pickle, not from a solve."""

import dataclasses

from numpy.typing import ArrayLike

from ..._input.arguments.numbers import read_numbers
from ..._input.base.alignment import Axes
from ..._input.spatial.coordinates import read_points
from ..delaunay.triangulation import Triangulation
from ..groups import Groups


@dataclasses.dataclass(frozen=True, eq=False)
class MeshList:
    """Separate meshes with the interface of `MeshBuffers`. The library checks each on use."""

    meshes: list[Triangulation]
    shape: tuple[int, ...]  # (rounds, n), or (rows,) for a long table
    unit: str | None
    groups: Groups | None = None
    axes: Axes = ()
    columns: Axes = ()

    def __len__(self) -> int:
        return len(self.meshes)

    def mesh(self, r: int) -> Triangulation:
        """Return the mesh of a round."""
        return self.meshes[r]


def from_arrays(frames: ArrayLike, triangles: ArrayLike, counts: ArrayLike) -> MeshList:
    """Make a mesh of each frame, with the first counts[r] triangles of its round r."""
    points = read_points(frames, own=False)
    corners = read_numbers("triangles", triangles, "be integers", "iu").values
    used = read_numbers("counts", counts, "be integers", "iu").values
    stack = points.coordinates
    if (stack.ndim, corners.shape[2:]) != (3, (3,)) or used.shape != (len(stack),):
        raise ValueError(
            "frames, triangles and counts must have the shapes (rounds, n, 2), (rounds, capacity, "
            f"3) and (rounds,), not {stack.shape}, {corners.shape} and {used.shape}"
        )
    if len(corners) != len(stack):
        raise ValueError(f"triangles has {len(corners)} rounds, and frames {len(stack)}")
    if ((used < 0) | (used > corners.shape[1])).any():
        raise ValueError(f"counts must be from 0 to {corners.shape[1]}, the capacity of triangles")
    meshes = [Triangulation(stack[r], corners[r, :n], points.unit) for r, n in enumerate(used)]
    return MeshList(meshes, stack.shape[:2], points.unit, None, points.axes, points.columns)
