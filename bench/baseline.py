"""Times a peer on noise, and prints seconds a model: baseline.py numpy|arch PERIODS MODELS B Q."""

import statistics
import sys
import time

import numpy as np

peer, n, models, B, q = sys.argv[1], *map(int, sys.argv[2:5]), float(sys.argv[5])
random = np.random.default_rng(1)
data = random.standard_normal((n, models))


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


if peer == "numpy":
    # How often each resample holds each period. The two products alone are timed.
    counts, squares = random.poisson(1.0, (B, n)).astype(float), data * data
    print(statistics.median(seconds(lambda: (counts @ data, counts @ squares)) for _ in range(3)) / models)
else:
    from arch.bootstrap import SPA

    # With nested=True it bootstraps the variances, which is the faster of its two settings on long samples.
    spa = SPA(np.zeros(n), data, block_size=round(1 / q), reps=B, nested=n > 10_000, seed=1)
    print(seconds(spa.compute) / models)
