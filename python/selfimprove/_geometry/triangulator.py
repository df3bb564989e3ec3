"""Delaunay triangulation."""

from functools import lru_cache, partial
from typing import Any

from numpy.typing import ArrayLike

from .._input.arguments.ids import read_ids
from .._input.base.alignment import check_sources
from .._input.ordering.keys import By
from .._input.spatial.coordinates import Points
from .._input.spatial.periodic_boxes import read_points_and_boxes
from .._input.spatial.regions import read_region
from .._models.model import Method, Model, for_one_instance
from .._native.buffers import pack_stack
from .._native.header import SI_POINT
from . import calls
from .delaunay.triangulation import Triangulation
from .groups import Table, read_table
from .stacks.triangulations import Triangulations
from .voronoi.cells import Cells


class Triangulator(Model):
    """A triangulator that learns from every instance it triangulates, until it is frozen.

    Its triangles are exact, and depend on the points alone, from the first call on.
    Calls on a live triangulator run one at a time, and calls on a frozen one run in parallel.

    Parameters
    ----------
    method : {"auto", "general", "entropy"}
        "auto" picks the fastest strategy for the data. "general" learns nothing. "entropy" is the
        paper's algorithm, whose count of predicates follows the entropy of the answer. It is
        usually several times that of "general".
    threads : int, optional
        The most threads that a call may use. By default, every core of the process.
    seed : int
        Seeds the random choices, which change the time but never the set of triangles.
    epsilon, memory_limit
        As for `Sorter`.

    Examples
    --------
    >>> model = Triangulator()
    >>> model.train_add([[0, 0], [4, 0], [0, 4], [1, 1]])
    >>> model.freeze()
    >>> model.delaunay([[0, 0], [4, 0], [0, 4], [1, 2]]).nsimplex
    3
    """

    _constructor = "si_triangulator_new"
    _MAX_UNINTERRUPTED_BYTES = 1 << 23

    def delaunay(
        self,
        points: ArrayLike,
        *,
        by: By | None = None,
        periodic: Any = None,
        sources: ArrayLike | None = None,
        progress: bool = False,
    ) -> Triangulation | Triangulations:
        """Return the Delaunay triangulation of an instance, or of each instance of a stack.

        Parameters
        ----------
        points : array_like, shape (n, 2) or (rounds, n, 2)
            Real numbers that float64 holds exactly, in an array, a data frame or any other
            container. A point with NaN, None, null or a mask in either coordinate is absent, and is
            left out. Shapely's Points may stand for the pairs, and a MultiPoint for an instance.
        by : array_like or tuple of array_like, optional
            Makes the points the rows of a long table, of which these are the key columns, as for
            `Sorter.argsort`. The groups are the rounds, in the order of their keys, and a row with
            a missing key is in none. The result's `groups` has their keys and rows.
        periodic : (lx, ly) or (lx, ly, tilt), optional
            A periodic box with the vectors (lx, 0) and (tilt, ly). Each number may be an array
            with a value for each round. Points may lie anywhere, and are wrapped. Each mesh is
            then a `PeriodicTriangulation`.
        sources : array_like of int, shape (n,) or (rounds, n), optional
            Which source gave each point, as ids that are distinct within an instance. By
            default a point's position is its id. Results index `points` either way.
        progress : bool
            Show a bar that counts the instances done. It needs tqdm.

        Returns
        -------
        Triangulation or Triangulations
            One for an instance, and a sequence for a stack or a table.

        Raises
        ------
        TypeError
            If `points` or `sources` has the wrong dtype.
        ValueError
            If a shape is wrong, a coordinate is infinite or would be rounded, an id is
            repeated within an instance, or a periodic box is not valid.
        """
        read, table = self._read(points, by, periodic, sources, own=True)
        return calls.meshes(
            partial(self._run_on_points, read, table, sources, progress), read, table
        )

    def voronoi(
        self,
        points: ArrayLike,
        within: Any = None,
        *,
        by: By | None = None,
        periodic: Any = None,
        ridges: bool = False,
        polygons: bool = False,
        sources: ArrayLike | None = None,
        progress: bool = False,
    ) -> Cells:
        """Measure the Voronoi cell of each point, in an instance or in each instance of a stack.

        Parameters
        ----------
        points, by, periodic, sources, progress
            As for `delaunay`.
        within : box, rings or polygon, optional
            The region to clip the cells to. Without it, cells on the hull are infinite. It is
            ``(xmin, ymin, xmax, ymax)``; a ring of shape (m, 2); a list of an outer ring and its
            holes; or anything with ``__geo_interface__``, such as a Shapely polygon, ring or
            multipolygon. It may be concave, and points may lie outside it.
            It cannot be combined with `periodic`.
        ridges : bool
            Also list the borders between cells, with their lengths. `Cells.bond_order` needs them.
        polygons : bool
            Also list the cells' vertices. `Cells.to_shapely` and `Cells.plot` need them.

        Returns
        -------
        Cells

        Raises
        ------
        TypeError, ValueError
            As for `delaunay`, and if the region is not valid.
        """
        read, table = self._read(points, by, periodic, sources, own=ridges)
        run = partial(self._run_on_points, read, table, sources, progress)
        return calls.cells(run, read, table, read_region(within, read.unit), ridges, polygons)

    def train_add(
        self,
        points: ArrayLike,
        *,
        by: By | None = None,
        periodic: Any = None,
        sources: ArrayLike | None = None,
        progress: bool = False,
    ) -> None:
        """Learn from an instance or a stack, without returning a result.

        Parameters
        ----------
        points, by, periodic, sources, progress
            As for `delaunay`.

        Raises
        ------
        RuntimeError
            If the triangulator is frozen.
        """
        read, table = self._read(points, by, periodic, sources, own=False)
        self._run_on_points(read, table, sources, progress, "si_train_add")

    def _read(
        self, points: Any, by: By | None, periodic: Any, sources: Any, *, own: bool
    ) -> tuple[Points, Table | None]:
        if by is None:
            return read_points_and_boxes(points, periodic, own=own), None
        return read_table(self, points, by, periodic, sources, own=own)

    def _run_on_points(
        self,
        points: Points,
        table: Table | None,
        sources: ArrayLike | None,
        progress: bool,
        name: str,
        *rest: object,
    ) -> None:
        """Call a function of the library on this model and some points."""
        array = points.coordinates
        ids = None if sources is None else read_ids(sources, array.shape[:-1])
        if ids is not None and table is None:  # read_keys has checked a long table's sources.
            check_sources(sources, "points", points.axes, -1)
        rounds = len(array) if array.ndim == 3 else 1
        groups = table.grouping.address if table else 0
        stack = pack_stack(SI_POINT, array, rounds, array.shape[-2], ids, points.boxes, groups)
        self._run(name, stack, *rest, size=array.nbytes, progress=progress)


@lru_cache(typed=True)
def _shared(method: Method, threads: int | None) -> Triangulator:
    return for_one_instance(Triangulator, method, threads)


def _read_without_model(
    points: Any,
    by: By | None,
    periodic: Any,
    sources: Any,
    method: Method,
    threads: int | None,
    *,
    own: bool,
) -> tuple[Triangulator, Points, Table | None]:
    """Read the points of a module-level call. Pick a new model for a stack, or a shared one."""
    if by is not None:
        model = Triangulator(method, threads=threads)
        return model, *read_table(model, points, by, periodic, sources, own=own)
    read = read_points_and_boxes(points, periodic, own=own)
    is_stack = read.coordinates.ndim > 2
    return (
        Triangulator(method, threads=threads) if is_stack else _shared(method, threads),
        read,
        None,
    )


def delaunay(
    points: ArrayLike,
    *,
    by: By | None = None,
    periodic: Any = None,
    sources: ArrayLike | None = None,
    method: Method = "auto",
    threads: int | None = None,
    progress: bool = False,
) -> Triangulation | Triangulations:
    """Return the Delaunay triangulation of each instance, learning along a stack.

    Parameters
    ----------
    points, by, periodic, sources, progress
        As for `Triangulator.delaunay`. Use a `Triangulator` to keep what is learned for later
        calls.
    method, threads
        As for `Triangulator`.

    Returns
    -------
    Triangulation or Triangulations
        One for points of shape (n, 2), and a sequence for (rounds, n, 2) or with `by`.

    Examples
    --------
    >>> mesh = delaunay([[0, 0], [1, 0], [float("nan"), 5], [0, 1]])
    >>> sorted(mesh.simplices[0].tolist()), mesh.absent.tolist()
    ([0, 1, 3], [2])
    """
    model, read, table = _read_without_model(
        points, by, periodic, sources, method, threads, own=True
    )
    return calls.meshes(partial(model._run_on_points, read, table, sources, progress), read, table)


def voronoi(
    points: ArrayLike,
    within: Any = None,
    *,
    by: By | None = None,
    periodic: Any = None,
    ridges: bool = False,
    polygons: bool = False,
    sources: ArrayLike | None = None,
    method: Method = "auto",
    threads: int | None = None,
    progress: bool = False,
) -> Cells:
    """Measure the Voronoi cell of each point of each instance, learning along a stack.

    Parameters
    ----------
    points, within, by, periodic, ridges, polygons, sources, progress
        As for `Triangulator.voronoi`. Use a `Triangulator` to keep what is learned for later
        calls.
    method, threads
        As for `Triangulator`.

    Returns
    -------
    Cells

    Examples
    --------
    >>> cells = voronoi([[0, 0], [4, 0], [0, 4]], within=(0, 0, 4, 4))
    >>> cells.areas.tolist(), cells.sides.tolist()
    ([4.0, 6.0, 6.0], [2.0, 2.0, 2.0])
    """
    model, read, table = _read_without_model(
        points, by, periodic, sources, method, threads, own=ridges
    )
    run = partial(model._run_on_points, read, table, sources, progress)
    return calls.cells(run, read, table, read_region(within, read.unit), ridges, polygons)
