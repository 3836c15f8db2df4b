#!/usr/bin/python3
"""The tables of new-orders.toml and disruptions.toml that a report does not hold.

rescheduling_tables.py DIR/results.h5
"""

import sys
from collections import defaultdict
from statistics import fmean, stdev

import h5py


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|")


def deviations(file: h5py.File) -> None:
    """ARPD from the best of all trials. A report never compares different budgets, as this does."""
    trials, instances = file["trials"], file["instances"]
    if not all(trials["feasible"]):
        sys.exit("a trial missed its due date")
    found: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for instance, algorithm, objective in zip(
        trials["instance"].asstr()[:], trials["algorithm"].asstr()[:], trials["objective"][:]
    ):
        found[instance][algorithm].append(objective)

    groups: dict[str, list[dict[str, float]]] = defaultdict(list)
    for name, jobs, machines in zip(instances["name"].asstr()[:], instances["jobs"][:], instances["machines"][:]):
        best = min(min(values) for values in found[name].values())
        gaps = {key: 100 * (fmean(values) / best - 1) for key, values in found[name].items()}
        groups[f"{jobs // 2}x{jobs - jobs // 2}x{machines}"].append(gaps)
    everything = [gaps for group in groups.values() for gaps in group]
    row("size", *everything[0])
    for size, group in [*groups.items(), ("all", everything)]:
        row(size, *(f"{fmean(gaps[name] for gaps in group):.3f}" for name in everything[0]))
    for name in [name for name in everything[0] if name != "auto"]:
        leads = [gaps[name] - gaps["auto"] for gaps in everything]
        error = stdev(leads) / len(leads) ** 0.5
        print(f"auto leads {name} by {fmean(leads):.3f} (standard error {error:.3f})")


def times(file: h5py.File) -> None:
    """Table 5 of Katragjini, Vallada and Ruiz (2013), in milliseconds."""
    answers = file["reschedules"]
    spent: dict[tuple[str, float], list[float]] = defaultdict(list)
    for method, alpha, seconds in zip(answers["method"].asstr()[:], answers["alpha"][:], answers["seconds"][:]):
        spent[method, alpha].append(1000 * seconds)
    row("method", "alpha", "points", "minimum", "maximum", "average")
    for key, values in sorted(spent.items()):
        row(*key, len(values), *(f"{x:.3f}" for x in (min(values), max(values), fmean(values))))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with h5py.File(sys.argv[1]) as results:
        disrupted = results["trials/problem"].asstr()[0] == "disrupted"
        (times if disrupted else deviations)(results)
