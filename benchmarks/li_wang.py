#!/usr/bin/env python3
"""Prints Li and Wang's tables as measured, with the paper's figures in brackets.

flowisle run examples/papers/flowtime.toml --output flowtime
flowisle export flowtime | benchmarks/li_wang.py
"""

import csv
import sys
from collections import defaultdict
from statistics import fmean

SIZES = "20x5 20x10 20x20 50x5 50x10 50x20 100x5 100x10 100x20 200x10 200x20 500x20".split()

# Each algorithm's column of a table, from row T01 on.
Table = dict[str, list[float]]

TABLE_1: Table = {
    "rz": [1.702, 1.231, 1.055, 1.559, 1.628, 1.394, 1.548, 1.792, 1.691, 1.685, 1.754],
    "irz:start=rz": [0.381, 0.164, 0.233, 0.364, 0.358, 0.197, 0.414, 0.180, 0.000, 0.388, 0.036],
    "wy": [2.066, 2.121, 2.044, 2.418, 1.888, 1.678, 1.400, 1.382, 2.102, 1.484, 1.700],
    "iwy": [2.066, 2.106, 2.030, 2.211, 1.743, 1.661, 1.363, 1.190, 1.761, 1.264, 1.608],
    "fl": [1.524, 1.762, 1.403, 0.920, 0.778, 0.739, 0.311, 0.939, 1.019, 0.399, 1.149],
    "ifl": [0.642, 0.981, 0.872, 0.302, 0.573, 0.438, 0.089, 0.156, 0.686, 0.075, 0.668],
}
TABLE_4: Table = {
    "ih7-fl": [1.621, 1.702, 1.406, 1.176, 1.600, 1.807, 0.856, 1.420, 1.724, 0.901, 1.112, 0.889],
    "flr1": [1.702, 1.989, 2.439, 1.820, 2.740, 2.656, 0.864, 1.987, 2.420, 1.302, 1.406, 1.061],
    "flr2": [1.011, 1.163, 1.383, 1.254, 1.813, 1.749, 0.504, 1.201, 1.645, 0.952, 0.910, 0.729],
    "irz": [1.016, 1.392, 1.398, 0.692, 1.142, 1.282, 0.353, 0.623, 1.311, 0.289, 0.172, 0.108],
    "ech1": [0.680, 1.161, 1.414, 0.586, 0.861, 0.937, 0.165, 0.408, 1.148, 0.096, 0.121, 0.040],
    "ech2": [0.711, 1.394, 1.448, 0.565, 1.095, 1.128, 0.193, 0.535, 1.244, 0.151, 0.139, 0.121],
}
TABLE_5: Table = {
    "ih7-fl": [0.02, 0.02, 0.04, 0.28, 0.47, 0.89, 4.03, 7.65, 15.61, 112.14, 221.07, 6058.22],
    "flr1": [0.01, 0.02, 0.03, 0.24, 0.43, 0.80, 3.22, 5.85, 11.14, 103.57, 213.16, 5804.27],
    "flr2": [0.02, 0.03, 0.05, 0.32, 0.60, 1.08, 4.90, 9.35, 18.03, 146.94, 298.38, 8808.07],
    "irz": [0.02, 0.02, 0.03, 0.32, 0.45, 0.59, 3.00, 3.92, 5.69, 43.08, 58.94, 1521.61],
    "ech1": [0.03, 0.03, 0.04, 0.41, 0.65, 1.14, 4.29, 9.02, 13.98, 122.00, 201.06, 8297.74],
    "ech2": [0.02, 0.03, 0.04, 0.41, 0.66, 0.88, 4.56, 6.04, 8.73, 71.48, 95.62, 1920.65],
}


def deviations(objectives: Table) -> Table:
    """In percent, from the best of the compared heuristics on each instance."""
    bests = [min(values) for values in zip(*objectives.values())]
    return {
        name: [100 * (value / best - 1) for value, best in zip(column, bests)] for name, column in objectives.items()
    }


def by_size(table: Table) -> Table:
    return {
        name: [fmean(column[first : first + 10]) for first in range(0, len(column), 10)]
        for name, column in table.items()
    }


def above_irz(table: Table) -> Table:
    return {
        name: [value - irz for value, irz in zip(column, table["irz"])]
        for name, column in table.items()
        if name != "irz"
    }


def show(title: str, measured: Table, printed: Table, ours: str, theirs: str) -> None:
    def cells(name: str) -> list[str]:
        found = [f"{value:{ours}}" for value in (*measured[name], fmean(measured[name]))]
        if name not in printed:
            return found
        paper = (*printed[name], fmean(printed[name]))
        return [f"{cell} ({value:{theirs}})" for cell, value in zip(found, paper)]

    columns = [cells(name) for name in measured]
    labels = [*SIZES[: len(columns[0]) - 1], "mean"]
    header = ["size", *(f"`{name}`" for name in measured)]
    print(f"{title}\n")
    for row in [header, ["---"] * len(header), *zip(labels, *columns)]:
        print("|", " | ".join(row), "|")
    print()


def main() -> None:
    objectives: dict[str, Table] = defaultdict(lambda: defaultdict(list))
    milliseconds: dict[str, Table] = defaultdict(lambda: defaultdict(list))
    for trial in sorted(csv.DictReader(sys.stdin), key=lambda row: row["instance"]):
        experiment, algorithm = trial["experiment"], trial["algorithm"]
        objectives[experiment][algorithm].append(float(trial["objective"]))
        milliseconds[experiment][algorithm].append(1000 * float(trial["cpu_seconds"]))
    arpd = {experiment: by_size(deviations(table)) for experiment, table in objectives.items()}
    last = "tables-4-and-5"
    show("Table 1", arpd["table-1"], TABLE_1, ".3f", ".3f")
    show("Starts of IRZ", arpd["starts"], {}, ".3f", "")
    show("Table 4, less IRZ", above_irz(arpd[last]), above_irz(TABLE_4), "+.3f", "+.3f")
    show("Table 5, in ms (in s)", by_size(milliseconds[last]), TABLE_5, ".2f", ".2f")


if __name__ == "__main__":
    main()
