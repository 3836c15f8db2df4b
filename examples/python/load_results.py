"""Loads a campaign's trials into pandas: python3 load_results.py DIR/results.h5"""

import sys

import h5py
import pandas as pd


def load(path: str, group: str = "trials") -> pd.DataFrame:
    """Each group of the file is a table, and each of its datasets a column."""
    with h5py.File(path) as file:
        return pd.DataFrame(
            {
                name: column.asstr()[:] if h5py.check_string_dtype(column.dtype) else column[:]
                for name, column in file[group].items()
            }
        )


if __name__ == "__main__":
    trials = load(sys.argv[1])
    print(trials.pivot_table("objective", ["experiment", "instance"], "algorithm").to_string())
