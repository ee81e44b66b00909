"""Prints the seconds that statsmodels takes to extend one filtered local linear trend by a year."""

import statistics
import timeit

import numpy as np
from statsmodels.tsa.statespace.structural import UnobservedComponents

counts = 10 + np.cumsum(np.random.default_rng(1).normal(0.01, 0.002, 31))
filtered = UnobservedComponents(counts[:-1], "local linear trend").filter([1e-6, 4e-6, 1e-6])
print(statistics.median(timeit.repeat(lambda: filtered.extend(counts[-1:]), number=200, repeat=9)) / 200)
