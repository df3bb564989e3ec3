"""The groups of a long table of points."""

import dataclasses
import operator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._input.base.alignment import axes_of_keys
from .._input.ordering.keys import By, read_keys
from .._input.spatial.coordinates import Points, read_points
from .._input.spatial.periodic_boxes import check_rounds, labelled_boxes, read_periodic_boxes
from .._models.grouping import Grouping, find_groups
from .._models.model import Model
from .._support.arrays import Array, read_only
from .._support.offsets import pick_parts


@dataclasses.dataclass(frozen=True, repr=False, eq=False)
class Groups:
    """Which rows of a long table each mesh, or each round of cells, was made from.

    Attributes
    ----------
    keys : ndarray of shape (groups,), or a tuple of them if `by` was one
        The key of each group. They ascend, unless an index of `Cells` has reordered them.
    order : ndarray of int64
        The rows of the table, group after group, and then those with a missing key.
    offsets : ndarray of int64, shape (groups + 1,)
        Group g has the rows from ``order[offsets[g]]`` up to ``order[offsets[g + 1]]``.

    Examples
    --------
    >>> import selfimprove as si
    >>> groups = si.delaunay([[0, 0], [1, 0], [0, 1]], by=["b", "a", "b"]).groups
    >>> groups.keys.tolist(), groups.rows(1).tolist()
    (['a', 'b'], [0, 2])
    """

    keys: Array | tuple[Array, ...]
    order: NDArray[np.int64]
    offsets: NDArray[np.int64]

    def __repr__(self) -> str:
        return f"<Groups: {len(self)} groups of {self.offsets[-1]} rows in all>"

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def rows(self, group: int) -> NDArray[np.int64]:
        """Return the row of the table that each point of a group came from, in ascending order."""
        if not -len(self) <= operator.index(group) < len(self):
            raise IndexError(f"group {group} is out of range for a table of {len(self)}")
        g = operator.index(group) % len(self)
        return self.order[self.offsets[g] : self.offsets[g + 1]]

    def _take(self, picked: Array) -> tuple["Groups", Array]:
        """Select some groups. Return them renumbered as a table of their own, and its old rows."""
        offsets, positions = pick_parts(self.offsets, picked)
        rows = self.order[positions]
        ascending, order = np.argsort(rows, kind="stable"), np.empty_like(rows)
        order[ascending] = np.arange(len(rows))
        keys = self.keys
        keys = tuple(key[picked] for key in keys) if isinstance(keys, tuple) else keys[picked]
        return Groups(keys, read_only(order), read_only(offsets)), rows[ascending]


class Table(NamedTuple):
    """The groups of a long table, in the library's form and in the form that users see."""

    grouping: Grouping
    groups: Groups


def read_table(
    model: Model, given: Any, by: By, periodic: Any, sources: Any, *, own: bool
) -> tuple[Points, Table]:
    """Read the points of a long table with their boxes, and have the library group them."""
    points = read_points(given, own=own and periodic is None)
    shape = points.coordinates.shape
    if len(shape) != 2:
        raise ValueError(f"with by=, points must have shape (rows, 2), not {shape}")
    keys = read_keys(by, shape[0], {"points": given, "sources": sources})
    found = find_groups(model, keys)
    order = np.arange(shape[0], dtype=np.int64) if found.rows is None else found.rows
    groups = Groups(keys.at(order[found.offsets[:-1]]), read_only(order), read_only(found.offsets))
    if periodic is not None:
        points = points._replace(boxes=read_periodic_boxes(periodic, len(groups), points.unit))
        if labelled_boxes(periodic):
            check_rounds(periodic, "the groups, whose keys ascend,", axes_of_keys(groups.keys))
    return points, Table(found, groups)
