"""Writes a pickle of each public class, and one of every public name, to the folder given.

Run it with a release and the oldest NumPy that it supports, whose pickles every NumPy opens.
"""

import pickle
import sys
from pathlib import Path

import numpy as np

import selfimprove as si

ROUND, SOURCE = np.arange(24)[:, None], np.arange(2000)
VALUES = SOURCE * 7919 % 2000 + (SOURCE + ROUND) % 5 / 2
FRAMES = np.stack([VALUES[:, :60] / 4096 + SOURCE[:60] % 8, 0 * ROUND + SOURCE[:60] ** 2 % 61], -1)
FRAMES[:, 7] = FRAMES[:, 3]
FRAMES[:, 11] = np.nan
PLACES = [[[2.5, 20], [3, 30]], [[-1, -1], [5, 12]]]


def samples():
    sorter, triangulator, paper = si.Sorter(), si.Triangulator(), si.Sorter("entropy")
    sorter.train_add(VALUES)
    sorter.note = "an attribute of the user's"
    paper.train_add(VALUES[:, :50])
    meshes = triangulator.delaunay(FRAMES)
    triangulator.freeze()
    return {
        "Sorter": sorter,
        "Triangulator": triangulator,
        "Report": paper.report(),
        "Triangulation": meshes[0],
        "Triangulations": si.delaunay(FRAMES[:3]),
        "Weights": meshes[0].weights(PLACES),
        "Comparison": si.compare(VALUES[:4], name="prices"),
        "Cells": si.voronoi(FRAMES[:2], (0, 0, 8, 60), ridges=True, polygons=True),
        "names": {name: getattr(si, name) for name in si.__all__},
    }


if __name__ == "__main__":
    for name, sample in samples().items():
        Path(sys.argv[1], f"{name}.pickle").write_bytes(pickle.dumps(sample, protocol=4))
