"""The results of a triangulation."""

import operator
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._display.html import table
from .._native.buffers import Array, address
from .._native.loader import library
from .._support.lazy import lazy
from . import export
from .packed import Mesh, read_only
from .queries import Queries, as_floats, as_pairs, as_places, blend
from .weights import Weights

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.tri import Triangulation as MatplotlibTriangulation

# A notebook shows this many rounds from each end of a long stack.
_ROUNDS_SHOWN = 5


class Triangulation:
    """The Delaunay triangulation of one instance, in the terms of `scipy.spatial.Delaunay`.

    It is made by `delaunay`, and holds its own copy of the points. Its arrays are read-only,
    since all but `points` and `simplices` are derived from those two on first use.
    """

    def __init__(self, points: NDArray[np.float64], simplices: NDArray[np.int32]) -> None:
        self._mesh = Mesh(points, simplices)

    def __repr__(self) -> str:
        return f"<Triangulation: {self.npoints} points, {self.nsimplex} triangles>"

    def _repr_html_(self) -> str:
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
        return table("Triangulation", facts.items())

    def __reduce__(self) -> tuple[type["Triangulation"], tuple[Array, Array]]:
        return Triangulation, (self.points, self.simplices)

    @property
    def points(self) -> NDArray[np.float64]:
        """The points as given, shape (npoints, 2), with NaN for masked coordinates."""
        return self._mesh.points

    @property
    def simplices(self) -> NDArray[np.int32]:
        """The triangles, shape (nsimplex, 3), as indices of points in anticlockwise order."""
        return self._mesh.triangles

    @property
    def ndim(self) -> int:
        """The dimension of the points: 2."""
        return 2

    @property
    def npoints(self) -> int:
        """The number of points given, absent and repeated ones included."""
        return len(self.points)

    @property
    def nsimplex(self) -> int:
        """The number of triangles."""
        return len(self.simplices)

    @property
    def neighbors(self) -> NDArray[np.int32]:
        """The triangle opposite each vertex of each triangle, or -1 on the hull."""
        return self._mesh.neighbors()

    @lazy
    def hull(self) -> NDArray[np.int32]:
        """The vertices on the convex hull, anticlockwise.

        Without triangles they are the distinct points, in their order along the line.
        """
        return self._mesh.listing("si_hull", self.npoints)

    @lazy
    def convex_hull(self) -> NDArray[np.int32]:
        """The edges of the hull, shape (edges, 2), anticlockwise. Empty without triangles."""
        ring = self.hull if self.nsimplex else self.hull[:0]
        return read_only(np.column_stack([ring, np.roll(ring, -1)]))

    @lazy
    def coplanar(self) -> NDArray[np.int32]:
        """The points left out because an earlier one is exactly equal, shape (repeats, 3).

        Each row holds the point, a triangle that touches it (-1 if there are none), and the
        vertex that was kept.
        """
        kept = self._mesh.table("si_representatives", np.int32, self.npoints)
        repeats = np.flatnonzero((kept >= 0) & (kept != np.arange(self.npoints)))
        touching = self.vertex_to_simplex[repeats] if len(repeats) else repeats
        rows = np.column_stack([repeats, touching, kept[repeats]])
        return read_only(rows.astype(np.int32))

    @lazy
    def absent(self) -> NDArray[np.intp]:
        """The indices of the points left out because a coordinate is NaN or masked."""
        return read_only(np.flatnonzero(np.isnan(self.points).any(axis=1)))

    @lazy
    def min_bound(self) -> NDArray[np.float64]:
        """The least x and y of the points present, or NaN if none is."""
        return self._bound(np.fmin)

    @lazy
    def max_bound(self) -> NDArray[np.float64]:
        """The greatest x and y of the points present, or NaN if none is."""
        return self._bound(np.fmax)

    def _bound(self, extreme: np.ufunc) -> NDArray[np.float64]:
        present = np.delete(self.points, self.absent, axis=0)
        return read_only(extreme.reduce(present, axis=0, initial=np.nan))

    @lazy
    def edges(self) -> NDArray[np.int32]:
        """Each edge once, shape (edges, 2), lower index first, in lexicographic order.

        Points on a line are joined in their order along it.
        """
        return self._mesh.listing("si_edges", self.npoints + self.nsimplex, 2)

    @lazy
    def vertex_to_simplex(self) -> NDArray[np.int32]:
        """The lowest triangle with a vertex at the place of each point, or -1 if there is none."""
        return self._mesh.table("si_vertex_triangles", np.int32, self.npoints)

    @lazy
    def vertex_neighbor_vertices(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """The pair (indptr, indices): point k is joined to ``indices[indptr[k]:indptr[k + 1]]``.

        Each list ascends. Those of absent points and of duplicates are empty.
        """
        starts = np.empty(self.npoints + 1, np.int32)
        joined = np.empty(2 * (self.npoints + self.nsimplex), np.int32)
        library().si_vertex_neighbors(
            self._mesh.pack(), address(starts), len(starts), address(joined), len(joined)
        )
        return read_only(starts), read_only(joined[: starts[-1]].copy())

    @lazy
    def transform(self) -> NDArray[np.float64]:
        """The maps to barycentric coordinates, shape (nsimplex, 3, 2).

        In triangle i, the weights of a place q at the first two vertices are
        ``transform[i, :2] @ (q - transform[i, 2])``.
        """
        return self._mesh.table("si_transforms", np.float64, self.nsimplex, 3, 2)

    @lazy
    def equations(self) -> NDArray[np.float64]:
        """The plane of each lifted triangle, shape (nsimplex, 4): a unit normal, then an offset.

        The normal points down. A row is not finite where squares of coordinates overflow.
        """
        origin = self.transform[:, 2]
        with np.errstate(all="ignore"):
            # Heights over the tangent plane at a vertex keep their digits far from (0, 0).
            heights = ((self.points[self.simplices[:, :2]] - origin[:, np.newaxis]) ** 2).sum(2)
            tilt = np.einsum("tk,tkj->tj", heights, self.transform[:, :2])
            slope, offset = 2 * origin + tilt, -((origin + tilt) * origin).sum(axis=1)
            planes = np.column_stack([slope, np.full(self.nsimplex, -1.0), offset])
            return read_only(planes / np.hypot(np.hypot(*slope.T), 1)[:, np.newaxis])

    @property
    def paraboloid_scale(self) -> float:
        """The factor of x² + y² in the height of a lifted point: 1."""
        return 1.0

    @property
    def paraboloid_shift(self) -> float:
        """What is added to the height of a lifted point: 0."""
        return 0.0

    @property
    def furthest_site(self) -> bool:
        """Whether this is a furthest-site triangulation: never."""
        return False

    @lazy
    def good(self) -> NDArray[np.int32]:
        """A 1 for each triangle, as in SciPy."""
        return read_only(np.ones(self.nsimplex, np.int32))

    def lift_points(self, x: ArrayLike) -> NDArray[np.float64]:
        """Return places of shape (..., 2) on the paraboloid, with x² + y² as a third coordinate."""
        places = as_pairs("x", x)
        return np.concatenate([places, (places**2).sum(axis=-1, keepdims=True)], axis=-1)

    def plane_distance(self, xi: ArrayLike) -> NDArray[np.float64]:
        """Return how far each lifted place is below each of `equations`, shape (..., nsimplex).

        Up to rounding, it is positive where the triangle's circumcircle holds the place.
        """
        return self.lift_points(as_pairs("xi", xi)) @ self.equations[:, :3].T + self.equations[:, 3]

    def find_simplex(
        self, xi: ArrayLike, tol: float | None = None, *, threads: int | None = None
    ) -> NDArray[np.int32]:
        """Return the triangle that holds each place, or -1.

        The test is exact, and vertices and edges of the hull are inside. Where several triangles
        hold a place, the lowest is the answer.

        Parameters
        ----------
        xi : array_like, shape (..., 2)
            The places. One that is masked or not finite is outside.
        tol : float, optional
            How far below 0 the barycentric weights of a place outside the hull may be, for it to
            count as inside. By default, 100 times the machine epsilon.
        threads : int, optional
            The most that the call may use. By default, every core of the process.

        Returns
        -------
        ndarray of int32, shape (...)

        Examples
        --------
        >>> import selfimprove as si
        >>> si.delaunay([[0, 0], [4, 0], [0, 4]]).find_simplex([[2, 2], [3, 3]]).tolist()
        [0, -1]
        """
        queries = Queries(xi, tol, threads)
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
        tol: float | None = None,
        threads: int | None = None,
    ) -> Array:
        """Interpolate values at the points, linearly in each triangle.

        Parameters
        ----------
        values : array_like, shape (npoints, ...)
            A real or complex value for each point, or a row of them for many fields. Those of
            absent points and of duplicates are not used. A missing value gives NaN wherever its
            point has any weight.
        xi : array_like, shape (..., 2), or a tuple (x, y) of arrays that broadcast together
            The places, as `scipy.interpolate.griddata` takes them.
        fill_value : number
            The result outside the hull.
        tol, threads
            As for `find_simplex`.

        Returns
        -------
        ndarray of float64 or complex128
            Its shape is that of the places, followed by ``values.shape[1:]``.

        Examples
        --------
        >>> import selfimprove as si
        >>> mesh = si.delaunay([[0, 0], [4, 0], [0, 4]])
        >>> mesh.interpolate([0, 8, 4], [[1, 1], [3, 3]]).tolist()
        [3.0, nan]
        """
        queries = Queries(as_places(xi), tol, threads)
        write = partial(library().si_interpolate, self._mesh.pack_for_search(), queries.packed)
        return blend(write, values, fill_value, self.npoints, queries.shape)

    def weights(
        self,
        xi: ArrayLike | tuple[ArrayLike, ArrayLike],
        *,
        tol: float | None = None,
        threads: int | None = None,
    ) -> Weights:
        """Locate places once, to interpolate at them again and again.

        Parameters
        ----------
        xi, tol, threads
            As for `interpolate`.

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
        queries = Queries(as_places(xi), tol, threads)
        vertices, weights = np.empty((*queries.shape, 3), np.int32), np.empty((*queries.shape, 3))
        mesh = self._mesh.pack_for_search()
        library().si_weights(
            mesh, queries.packed, address(vertices), address(weights), queries.count
        )
        return Weights(vertices, weights, self.npoints)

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
        limits = None if box is None else as_floats("box", box)
        if limits is not None and limits.shape != (4,):
            raise ValueError(f"box must be (xmin, ymin, xmax, ymax), not of shape {limits.shape}")
        areas = np.empty(self.npoints)
        library().si_voronoi_areas(
            self._mesh.pack(), 0 if limits is None else address(limits), address(areas), len(areas)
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
        return export.plot(self, ax, style)


class Triangulations(Sequence[Triangulation]):
    """The triangulations of a stack, as `delaunay` returns them: one for each round.

    They are views of arrays that all rounds share, so keeping one keeps the memory of all.
    `copy.deepcopy` detaches it. A slice, a copy or a pickle of the sequence gives a list.
    """

    def __init__(
        self, frames: NDArray[np.float64], triangles: NDArray[np.int32], counts: NDArray[np.int64]
    ) -> None:
        self._frames, self._triangles, self._counts = frames, triangles, counts
        self._made: dict[int, Triangulation] = {}

    def __repr__(self) -> str:
        return f"<Triangulations: {len(self)} rounds of {self._frames.shape[1]} points>"

    def _repr_html_(self) -> str:
        title = f"Triangulations: {len(self):,} rounds of {self._frames.shape[1]:,} points"
        rounds = range(len(self))
        if len(rounds) <= 2 * _ROUNDS_SHOWN:
            rows = [*map(self._row, rounds)]
        else:
            first, last = rounds[:_ROUNDS_SHOWN], rounds[-_ROUNDS_SHOWN:]
            rows = [*map(self._row, first), ("…",) * 3, *map(self._row, last)]
        return table(title, rows, header=("round", "absent", "triangles"))

    def _row(self, r: int) -> tuple[str, ...]:
        absent = np.isnan(self._frames[r]).any(axis=1).sum()
        return tuple(f"{count:,}" for count in (r, absent, self._counts[r]))

    def __reduce__(self) -> tuple[type[list[Triangulation]], tuple[list[Triangulation]]]:
        # The unused room after each round's triangles holds stale memory, which must not travel.
        return list, (self[:],)

    def __len__(self) -> int:
        return len(self._counts)

    @overload
    def __getitem__(self, index: int) -> Triangulation: ...
    @overload
    def __getitem__(self, index: slice) -> list[Triangulation]: ...
    def __getitem__(self, index: int | slice) -> Triangulation | list[Triangulation]:
        if isinstance(index, slice):
            return [self[r] for r in range(len(self))[index]]
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"round {index} is out of range for a stack of {len(self)}")
        r = operator.index(index) % len(self)
        if r not in self._made:
            self._made[r] = Triangulation(self._frames[r], self._triangles[r, : self._counts[r]])
        return self._made[r]
