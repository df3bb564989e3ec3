"""The three calls that are measured, each with its workloads, peers, check and floor."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import selfimprove as si

from . import checks, floors, peers
from .timing import Contender
from .validator import Array
from .workloads import POINTS, VALUES, Workload

Model = si.Sorter | si.Triangulator


@dataclass(frozen=True)
class Job:
    """A call of the library. Its name is that of the function, and of the model's method."""

    name: str
    model: Callable[..., Model]
    workloads: Mapping[str, Workload]
    peers: Mapping[str, Contender]
    check: Callable[..., None]
    floor: Contender

    def solver(self, model: Model) -> Callable[[Array], Any]:
        """Return a call that does this job, and computes everything that a peer's call does."""
        method = getattr(model, self.name)
        return method if self.model is si.Sorter else partial(_with_neighbors, method)


def _with_neighbors(delaunay: Callable[..., Any], points: Array, **options: Any) -> Any:
    answer = delaunay(points, **options)
    for mesh in [answer] if isinstance(answer, si.Triangulation) else answer:
        _ = mesh.neighbors
    return answer


SORT = Job("sort", si.Sorter, VALUES, peers.SORT, checks.check_sort, floors.SORT)
ARGSORT = Job("argsort", si.Sorter, VALUES, peers.ARGSORT, checks.check_argsort, floors.ARGSORT)
DELAUNAY = Job(
    "delaunay", si.Triangulator, POINTS, peers.DELAUNAY, checks.check_delaunay, floors.DELAUNAY
)
