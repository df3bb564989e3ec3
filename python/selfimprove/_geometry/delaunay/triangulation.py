"""The triangulation of one instance, and the queries on it."""

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..._display import plots
from ..._display.html import table
from ..._input.base.alignment import axes_of, check_aligned
from ..._input.spatial.coordinates import read_coordinates, read_pairs, read_query_points
from ..._native.buffers import address
from ..._native.loader import library
from ..._support.arrays import Array
from ..interpolation.cubic import cubic
from ..interpolation.queries import Interpolation, Queries, interpolate_fields
from ..interpolation.weights import Weights, find_weights
from ..mesh import export
from ..mesh.attributes import MeshAttributes

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.tri import Triangulation as MatplotlibTriangulation


class Triangulation(MeshAttributes):
    """The Delaunay triangulation of one instance, in the terms of `scipy.spatial.Delaunay`.

    It is made by `delaunay`, and holds its own copy of the points. Its arrays are read-only,
    since they must agree with each other.
    """

    def __repr__(self) -> str:
        return f"<Triangulation: {self.npoints} points, {self.nsimplex} triangles>"

    def _repr_html_(self) -> str:
        return table("Triangulation", self._facts().items())

    def _facts(self) -> dict[str, str]:
        counts = {
            "points": self.npoints,
            "absent": len(self.absent),
            "duplicates": len(self.coplanar),
            "on the hull": len(self.hull),
            "triangles": self.nsimplex,
        }
        facts = {name: f"{count:,}" for name, count in counts.items()}
        if len(self.absent) < self.npoints:
            for name, low, high in zip("xy", self.min_bound, self.max_bound, strict=True):
                facts[name] = f"{low:.9g} to {high:.9g}"
        return facts

    def __reduce__(self) -> tuple[type["Triangulation"], tuple[Array, Array, str | None]]:
        return Triangulation, (self.points, self.simplices, self._unit)

    def lift_points(self, x: ArrayLike) -> NDArray[np.float64]:
        """Lift points of shape (..., 2) to the paraboloid, with x² + y² as a third coordinate."""
        query_points = read_pairs("x", x, self._unit)
        return np.concatenate(
            [query_points, (query_points**2).sum(axis=-1, keepdims=True)], axis=-1
        )

    def plane_distance(self, xi: ArrayLike) -> NDArray[np.float64]:
        """Return how far each lifted point is below each of `equations`, shape (..., nsimplex).

        Up to rounding, it is positive where the triangle's circumcircle contains the point.
        """
        return (
            self.lift_points(read_pairs("xi", xi, self._unit)) @ self.equations[:, :3].T
            + self.equations[:, 3]
        )

    def find_simplex(
        self, xi: ArrayLike, tol: float | None = None, *, threads: int | None = None
    ) -> NDArray[np.int32]:
        """Return the triangle that contains each query point, or -1.

        The test is exact, and vertices and edges of the hull are inside. Where several triangles
        contain a query point, the one with the lowest index is the answer.

        Parameters
        ----------
        xi : array_like, shape (..., 2)
            The query points. One that is masked or not finite is outside.
        tol : float, optional
            How far below 0 the barycentric weights of a point outside the hull may be, for it to
            count as inside. By default, 100 times the machine epsilon.
        threads : int, optional
            The most threads that the call may use. By default, every core of the process.

        Returns
        -------
        ndarray of int32, shape (...)

        Examples
        --------
        >>> import selfimprove as si
        >>> si.delaunay([[0, 0], [4, 0], [0, 4]]).find_simplex([[2, 2], [3, 3]]).tolist()
        [0, -1]
        """
        queries = Queries(read_pairs("xi", xi, self._unit, self._columns), tol, threads)
        found = np.empty(queries.shape, np.int32)
        mesh = self._mesh.pack_for_search()
        library().si_locate(mesh, queries.packed, address(found), queries.count)
        return found

    def interpolate(
        self,
        values: ArrayLike,
        xi: ArrayLike | tuple[ArrayLike, ArrayLike],
        fill_value: complex = np.nan,
        *,
        method: Interpolation = "linear",
        max_edge: float | None = None,
        tol: float | None = None,
        threads: int | None = None,
    ) -> Array:
        """Interpolate values at the points.

        Parameters
        ----------
        values : array_like, shape (npoints, ...)
            A real or complex value for each point, or a row of them for many fields. Those of
            absent points and of duplicates are not used. A missing value gives NaN wherever its
            point has any weight.
        xi : array_like, shape (..., 2), or a tuple (x, y) of arrays that broadcast together
            The query points, as `scipy.interpolate.griddata` takes them.
        fill_value : number
            The result outside the hull, and at a query point that is missing or not finite.
        method : {"linear", "nearest", "natural", "cubic"}
            "linear" is linear in each triangle. "nearest" is the value of the nearest point,
            outside the hull too. "natural" uses Sibson's natural neighbours. "cubic" is SciPy's
            Clough–Tocher, in which one missing value affects every result.
        max_edge : float, optional
            Triangles with a longer side count as outside. With it, "nearest" too stays inside.
        tol, threads
            As for `find_simplex`.

        Returns
        -------
        ndarray of float64 or complex128
            Its shape is that of the query points, followed by ``values.shape[1:]``.

        Examples
        --------
        >>> import selfimprove as si
        >>> mesh = si.delaunay([[0, 0], [4, 0], [0, 4]])
        >>> mesh.interpolate([0, 8, 4], [[1, 1], [3, 3]]).tolist()
        [3.0, nan]
        """
        query_points = read_query_points(xi, self._unit, self._columns)
        queries = Queries(query_points, tol, threads, method, max_edge, self._unit)
        check_aligned("values", axes_of(values), "points", self._axes)
        return self._interpolate(values, fill_value, queries)

    def _interpolate(self, values: Any, fill_value: complex, queries: Queries) -> Array:
        if queries.method == "cubic":
            return cubic(self, values, fill_value, queries)
        write = partial(library().si_interpolate, self._mesh.pack_for_search(), queries.packed)
        return interpolate_fields(write, values, fill_value, (self.npoints,), queries.shape)

    def weights(
        self,
        xi: ArrayLike | tuple[ArrayLike, ArrayLike],
        *,
        method: Interpolation = "linear",
        max_edge: float | None = None,
        tol: float | None = None,
        threads: int | None = None,
    ) -> Weights:
        """Locate query points once, to interpolate at them many times.

        Parameters
        ----------
        xi, method, max_edge, tol, threads
            As for `interpolate`, but "cubic" has no fixed weights.

        Returns
        -------
        Weights
            It has ``interpolate(values, fill_value=nan)``, and the arrays `vertices` and `weights`.

        Examples
        --------
        >>> import selfimprove as si
        >>> probes = si.delaunay([[0, 0], [4, 0], [0, 4]]).weights([[1, 1], [3, 3]])
        >>> probes.interpolate([0, 8, 4], fill_value=0).tolist()
        [3.0, 0.0]
        """
        query_points = read_query_points(xi, self._unit, self._columns)
        weights = self._find_weights(
            Queries(query_points, tol, threads, method, max_edge, self._unit)
        )
        weights._axes = self._axes
        return weights

    def _find_weights(self, queries: Queries) -> Weights:
        return find_weights(self._mesh, queries)

    def voronoi_areas(self, box: ArrayLike | None = None) -> NDArray[np.float64]:
        """Return the area of each point's Voronoi cell.

        Parameters
        ----------
        box : (xmin, ymin, xmax, ymax), optional
            Cells are clipped to it, so that their areas sum to its own. Without it, the cells of
            the hull are infinite.

        Returns
        -------
        ndarray, shape (npoints,)
            Equal points share their cell in equal parts, and absent ones get NaN.

        Examples
        --------
        >>> import selfimprove as si
        >>> si.delaunay([[0, 0], [4, 0], [0, 4]]).voronoi_areas(box=(0, 0, 4, 4)).tolist()
        [4.0, 6.0, 6.0]
        """
        limits = None if box is None else read_coordinates("box", box, self._unit)
        if limits is not None and limits.shape != (4,):
            raise ValueError(f"box must be (xmin, ymin, xmax, ymax), not of shape {limits.shape}")
        areas = np.empty(self.npoints)
        library().si_voronoi_areas(
            self._mesh.pack(),
            0 if limits is None else address(limits),
            address(areas),
            len(areas),
        )
        return areas

    def to_scipy(self) -> Any:
        """Return this mesh as a `scipy.spatial.Delaunay`, without running Qhull.

        `LinearNDInterpolator`, `CloughTocher2DInterpolator` and `delaunay_plot_2d` take it. Indices
        stay as they are, so pass a value for every point. Absent points are put on a vertex, and
        are in no triangle.

        Returns
        -------
        scipy.spatial.Delaunay
            It has arrays of its own.
        """
        return export.to_scipy(self)

    def to_matplotlib(self) -> "MatplotlibTriangulation":
        """Return this mesh for `tripcolor`, `tricontourf` and the rest of `matplotlib.tri`.

        Indices stay as they are. Absent points are put on a vertex, and are in no triangle.
        Triangles that are flat up to rounding, with a vertex on their long edge, are masked.

        Returns
        -------
        matplotlib.tri.Triangulation

        Raises
        ------
        ValueError
            If there are no triangles, which Matplotlib does not allow.
        """
        return export.to_matplotlib(self)

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw the edges and the points, at equal scales.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, in a new figure.
        **style
            As for `matplotlib.axes.Axes.plot`: `color`, `linewidth`, `marker` and so on.

        Returns
        -------
        matplotlib.axes.Axes
        """
        return plots.mesh(self.points, self.points[self.edges], ax, style, flat=not self.nsimplex)
