"""The triangulation of a periodic box."""

from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..._display import plots
from ..._support.arrays import Array, read_only
from ..._support.lazy import lazy
from ..interpolation.queries import Queries
from ..interpolation.weights import Weights
from ..lattices import boxes_of
from ..mesh.packed import as_rows
from ..mesh.packed_periodic import PackedPeriodicMesh
from .triangulation import Triangulation

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class PeriodicTriangulation(Triangulation):
    """The Delaunay triangulation of a periodic box, as `delaunay` returns it with ``periodic=``.

    It has twice as many triangles as distinct points, and no hull. Its `points` are wrapped into
    the box and rounded to its grid. The corners of its triangles are at
    ``points[simplices] + images @ lattice``. Query points may lie anywhere.
    In a small box, two points may have several `edges`, and a point may have some with itself.

    Examples
    --------
    >>> import selfimprove as si
    >>> mesh = si.delaunay([[1, 1], [7, -1]], periodic=(4, 4))
    >>> mesh.points.tolist(), mesh.nsimplex, mesh.voronoi_areas().tolist()
    ([[1.0, 1.0], [3.0, 3.0]], 4, [8.0, 8.0])
    """

    _mesh: PackedPeriodicMesh

    def __init__(
        self,
        points: Array,
        simplices: Array,
        neighbors: Array,
        images: Array,
        lattice: Array,
        unit: str | None = None,
    ) -> None:
        super().__init__(points, simplices, unit)
        self._lattice = as_rows(lattice, np.float64, 2).reshape(2, 2)
        self._images = as_rows(images, np.int32, 6).reshape(self.nsimplex, 3, 2)
        neighbors = as_rows(neighbors, np.int32, 3).reshape(self.nsimplex, 3)
        box = boxes_of(self._lattice)
        self._mesh = PackedPeriodicMesh(self.points, self.simplices, neighbors, self._images, box)
        vars(self)["hull"] = read_only(np.empty(0, np.int32))

    def __repr__(self) -> str:
        return f"<PeriodicTriangulation: {self.npoints} points, {self.nsimplex} triangles>"

    def _facts(self) -> dict[str, str]:
        (lx, _), (tilt, ly) = self.lattice
        facts = super()._facts() | {"periodic box": f"{lx:.9g} × {ly:.9g}, tilt {tilt:.9g}"}
        del facts["on the hull"]
        return facts

    def __reduce__(self) -> tuple[Any, ...]:
        arrays = self.points, self.simplices, self.neighbors, self.images, self.lattice
        return PeriodicTriangulation, (*arrays, self._unit)

    @property
    def lattice(self) -> NDArray[np.float64]:
        """The vectors of the box on its grid: ``[[lx, 0], [tilt, ly]]``."""
        return self._lattice

    @property
    def images(self) -> NDArray[np.int32]:
        """The offset of each corner from its point, in box vectors, shape (nsimplex, 3, 2)."""
        return self._images

    @lazy
    def edge_images(self) -> NDArray[np.int32]:
        """The image of the second point of each of `edges`, shape (edges, 2)."""
        return self._mesh.read_list("si_edge_images", self.npoints + self.nsimplex, 2)

    @lazy
    def equations(self) -> NDArray[np.float64]:
        """Raise ValueError, as this has no meaning in a periodic box."""
        _raise_unsupported("equations", "it has no paraboloid")

    def _interpolate(self, values: Any, fill_value: complex, queries: Queries) -> Array:
        return super()._interpolate(values, fill_value, _refuse_cubic(queries))

    def _find_weights(self, queries: Queries) -> Weights:
        return super()._find_weights(_refuse_cubic(queries))

    def voronoi_areas(self, box: ArrayLike | None = None) -> NDArray[np.float64]:
        """Return the area of each point's cell. They sum to lx · ly, and `box` must be None."""
        if box is not None:
            _raise_unsupported("box=", "it has no boundary to clip at")
        self._mesh.keep_padding()
        return super().voronoi_areas()

    def to_scipy(self) -> NoReturn:
        """Raise ValueError, as this has no meaning in a periodic box."""
        _raise_unsupported(
            "to_scipy()", "SciPy's meshes lie in the plane. Use interpolate and find_simplex"
        )

    def to_matplotlib(self) -> NoReturn:
        """Raise ValueError, as this has no meaning in a periodic box."""
        _raise_unsupported(
            "to_matplotlib()", "its meshes lie in the plane. Use plot, or interpolate to a grid"
        )

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw the mesh and its box. An edge that crosses the boundary is drawn on both sides."""
        strokes, shifts = self.points[self.edges], self.edge_images @ self.lattice
        strokes[:, 1] += shifts
        crosses = self.edge_images.any(axis=1)
        strokes = np.concatenate([strokes, strokes[crosses] - shifts[crosses, np.newaxis]])
        return plots.box(self.lattice, plots.mesh(self.points, strokes, ax, style, flat=False))


def _refuse_cubic(queries: Queries) -> Queries:
    if queries.method == "cubic":
        _raise_unsupported("the method 'cubic'", "SciPy's slopes do not wrap around. Use 'natural'")
    return queries


def _raise_unsupported(name: str, reason: str) -> NoReturn:
    raise ValueError(f"{name} has no meaning for a periodic mesh: {reason}")
