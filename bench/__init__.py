"""The benchmark, with the workloads and answer checks that the tests and the demo share."""

import os

# Peers get one thread too. NumPy and SciPy read this as they load.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
