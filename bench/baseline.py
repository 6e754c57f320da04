"""Prints the seconds a model that NumPy's two products take on noise: baseline.py PERIODS MODELS B."""

import statistics
import sys
import time

import numpy as np

n, models, B = map(int, sys.argv[1:])
random = np.random.default_rng(1)
data = random.standard_normal((n, models))
squares = data * data
# How often each resample holds each period.
counts = random.poisson(1.0, (B, n)).astype(float)


def seconds():
    start = time.perf_counter()
    np.matmul(counts, data)
    np.matmul(counts, squares)
    return time.perf_counter() - start


print(statistics.median(seconds() for _ in range(3)) / models)
