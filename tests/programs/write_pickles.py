"""Writes a pickle of each public class, and of every public name and method, to a folder.

Run it with a release and the oldest NumPy that it supports, whose pickles every NumPy opens.
"""

import inspect
import pickle
import sys
from pathlib import Path

import numpy as np
import pint

import selfimprove as si

ROUND, SOURCE = np.arange(24)[:, None], np.arange(2000)
VALUES = SOURCE * 7919 % 2000 + (SOURCE + ROUND) % 5 / 2
FRAMES = np.stack([VALUES[:, :60] / 4096 + SOURCE[:60] % 8, 0 * ROUND + SOURCE[:60] ** 2 % 61], -1)
FRAMES[:, 7] = FRAMES[:, 3]
FRAMES[:, 11] = np.nan
QUERIES = [[[2.5, 20], [3, 30]], [[-1, -1], [5, 12]]]
REGION, BOX = (0, 0, 8, 60), (8, 64, 1)
LIQUID = (
    VALUES[:, :400, None] / 4096 + np.stack([SOURCE % 20, SOURCE // 20 + SOURCE % 7 / 9], -1)[:400]
)
# A long table, of which every third row is in one group.
TABLE, KEYS = FRAMES[0], np.array(["b", "a", "c"])[SOURCE[:60] % 3]


def samples():
    sorter, triangulator, paper = si.Sorter(), si.Triangulator(), si.Sorter("entropy")
    sorter.train_add(VALUES)
    sorter.note = "an attribute of the user's"
    paper.train_add(VALUES[:, :50])
    meshes = triangulator.delaunay(FRAMES)
    triangulator.freeze()
    periodic = si.Triangulator()
    periodic.train_add(LIQUID, periodic=(20, 20))
    return {
        "Sorter": sorter,
        "Triangulator": triangulator,
        "Report": paper.report(),
        "Triangulation": meshes[0],
        "Triangulations": si.delaunay(FRAMES[:3]),
        "Weights": meshes[0].weights(QUERIES),
        "Comparison": si.compare(VALUES[:4], name="prices"),
        "Cells": si.voronoi(FRAMES[:2], REGION, ridges=True, polygons=True),
        "periodic-Cells": si.voronoi(FRAMES[:2], periodic=BOX, ridges=True, polygons=True),
        "grouped-Cells": si.voronoi(TABLE, REGION, by=KEYS, ridges=True, polygons=True),
        "grouped-Triangulations": si.delaunay(TABLE, by=KEYS),
        "PeriodicTriangulation": si.delaunay(FRAMES[0], periodic=BOX),
        "periodic-Triangulator": periodic,
        "natural-Weights": meshes[0].weights(QUERIES, method="natural"),
        "Groups": si.delaunay(TABLE, by=(KEYS, SOURCE[:60] // 30)).groups,
        "Triangulation-in-km": si.delaunay(pint.Quantity(FRAMES[0], "km")),
        "names": {name: getattr(si, name) for name in si.__all__},
    }


def methods():
    """Return each public method. Its pickle names the private module that defines it."""
    return {
        (owner, name): method
        for owner in si.__all__
        for name, method in inspect.getmembers(getattr(si, owner), inspect.isfunction)
        if not name.startswith("_") and method.__module__.startswith("selfimprove")
    }


if __name__ == "__main__":
    for name, sample in (samples() | {"methods": methods()}).items():
        Path(sys.argv[1], f"{name}.pickle").write_bytes(pickle.dumps(sample, protocol=4))
