"""tables.py write FOLDER PERIODS MODELS saves noise as users would; tables.py read FILE times pandas."""

import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd

path = Path(sys.argv[2])
if sys.argv[1] == "write":
    n, models = map(int, sys.argv[3:])
    data = np.random.default_rng(1).normal(0, 0.01, (n, models))
    np.save(path / "rows.npy", data)
    np.save(path / "columns.npy", np.asfortranarray(data))
    np.save(path / "one.npy", data[:, 0])
    frame = pd.DataFrame(data, pd.bdate_range("1900-01-01", periods=n, name="date")).add_prefix("m")
    frame.to_csv(path / "table.csv")
    frame.to_parquet(path / "table.parquet")
else:
    start = time.perf_counter()
    pd.read_csv(path, index_col=0) if path.suffix == ".csv" else pd.read_parquet(path)
    print(time.perf_counter() - start)
