"""Sorting and Delaunay triangulation that learn from the data they are given.

An *instance* holds one value or point per *source*, and a *stack* holds many instances. A model
learns how the sources behave and uses that to answer faster. It changes the time, never the answer.

Examples
--------
>>> import selfimprove as si
>>> si.argsort([[3.5, 1.0, 2.0], [3.0, 1.5, 1.0]]).tolist()
[[1, 2, 0], [2, 1, 0]]
>>> si.delaunay([[0, 0], [4, 0], [0, 4], [1, 1]]).nsimplex
3
"""

from . import _pickles
from ._geometry.delaunay.periodic import PeriodicTriangulation
from ._geometry.delaunay.triangulation import Triangulation
from ._geometry.gridding import griddata
from ._geometry.groups import Groups
from ._geometry.interpolation.weights import Weights
from ._geometry.stacks.triangulations import Triangulations
from ._geometry.triangulator import Triangulator, delaunay, voronoi
from ._geometry.voronoi.cells import Cells
from ._geometry.voronoi.ragged import Polygons, Ridges
from ._load import load
from ._models.model import simd_level
from ._models.report import Report
from ._sorting.sorter import Sorter, argsort, quantile_bins, rank, sort
from ._timing.compare import Comparison, compare

__version__ = "0.3.0"

__all__ = [
    "Cells",
    "Comparison",
    "Groups",
    "PeriodicTriangulation",
    "Polygons",
    "Report",
    "Ridges",
    "Sorter",
    "Triangulation",
    "Triangulations",
    "Triangulator",
    "Weights",
    "argsort",
    "compare",
    "delaunay",
    "griddata",
    "load",
    "quantile_bins",
    "rank",
    "simd_level",
    "sort",
    "voronoi",
]

_pickles.publish(__name__)
