"""Prints the seconds that statsforecast's AutoETS takes for one series of a tidy file, on all cores, with both intervals.

Importing, reading the file and a first small forecast are not counted.
"""

import sys
import time

import pandas as pd
from statsforecast import StatsForecast
from statsforecast.models import AutoETS

counts = pd.read_csv(sys.argv[1], dtype={"region": str}).rename(columns={"region": "unique_id", "year": "ds", "value": "y"})
counts = counts[["unique_id", "ds", "y"]].astype({"y": float})
StatsForecast([AutoETS()], freq=1).forecast(df=counts.head(300), h=5, level=[80, 95])

started = time.perf_counter()
StatsForecast([AutoETS()], freq=1, n_jobs=-1).forecast(df=counts, h=5, level=[80, 95])
print((time.perf_counter() - started) / counts["unique_id"].nunique())
