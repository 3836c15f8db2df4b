#!/usr/bin/env python3
"""What a campaign costs beyond its trials.

campaigns.py FLOWISLE FOLDER throughput   two ranks against two separate processes
campaigns.py FLOWISLE FOLDER 100000 ...   so many neh trials on 20x5, on two ranks
campaigns.py FLOWISLE FOLDER signal       from SIGUSR1 to the exit, in the midst of such trials

FOLDER must not exist yet.
"""

import os
import signal
import statistics
import subprocess
import sys
import time
from pathlib import Path

import h5py

Words = list[str | Path]
MPIRUN: Words = ["mpirun", "-np", "2"]


def launch(words: Words) -> subprocess.Popen[bytes]:
    return subprocess.Popen([*words, "--quiet"], stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)


def timed(*commands: Words) -> float:
    """Runs the commands side by side."""
    start = time.monotonic()
    statuses = [process.wait() for process in [launch(words) for words in commands]]
    assert not any(statuses), commands
    return time.monotonic() - start


def campaign(path: Path, instances: str, algorithm: str, replicates: int, budget: str = "") -> Path:
    path.write_text(
        f'[[experiment]]\ninstances = "{instances}"\nalgorithms = "{algorithm}"\nreplicates = {replicates}\n{budget}\n'
    )
    return path


def column(folder: Path, name: str) -> list[float]:
    with h5py.File(folder / "results.h5") as file:
        return list(file["trials"][name][:])


def throughput(program: str, home: Path) -> None:
    """Iterations a second, over the whole life of the processes, on 200 trials of 100 ms."""
    half = campaign(home / "half.toml", "ta051", "ig-batch", 100, "time = 0.1")
    whole = campaign(home / "whole.toml", "ta051", "ig-batch", 200, "time = 0.1")
    alone: Words = [program, "run", half, "--threads", "1", "--output"]
    apart = timed([*alone, home / "a"], [*alone, home / "b"])
    together = timed([*MPIRUN, program, "run", whole, "--output", home / "ranks"])
    separate = sum(column(home / "a", "iterations") + column(home / "b", "iterations")) / apart
    ranked = sum(column(home / "ranks", "iterations")) / together
    print(f"two processes {apart:.2f} s, two ranks {together:.2f} s, start of MPI included")
    print(f"trials a second {apart / together:.1%}, iterations a second {ranked / separate:.1%}")


def peak_megabytes(launcher: int) -> float:
    """Of the hungriest rank."""
    try:
        ranks = Path(f"/proc/{launcher}/task/{launcher}/children").read_text().split()
        lines = [line for rank in ranks for line in Path(f"/proc/{rank}/status").read_text().splitlines()]
    except OSError:
        return 0
    return max((int(line.split()[1]) / 1024 for line in lines if line.startswith("VmHWM")), default=0)


def many_trials(program: str, home: Path, trials: int) -> None:
    out = home / str(trials)
    plan = campaign(home / "many.toml", "ta001..ta010", "neh", trials // 10)
    words: Words = [*MPIRUN, program, "run", plan, "--output", out]
    start, megabytes, files = time.monotonic(), 0.0, 0
    process = launch(words)
    while process.poll() is None:
        megabytes = max(megabytes, peak_megabytes(process.pid))
        files = max(files, sum(len(names) for _, _, names in os.walk(out)))
        time.sleep(0.02)
    seconds = time.monotonic() - start
    searched = column(out, "seconds")
    assert process.returncode == 0 and len(searched) == trials
    print(
        f"{trials} trials: {seconds:.2f} s, overhead {(2 * seconds - sum(searched)) / trials * 1e3:.3f} ms"
        f" of rank time a trial, {megabytes:.0f} MB, {files} files,"
        f" results.h5 {(out / 'results.h5').stat().st_size / 1e6:.1f} MB;"
        f" status {timed([program, 'status', out]):.2f} s, idle resume {timed(words):.2f} s"
    )


def signal_delay(program: str, home: Path) -> None:
    plan = campaign(home / "many.toml", "ta001..ta010", "neh", 100_000)
    delays = []
    for wait in (0.3, 0.6, 1.0, 1.5, 2.5):
        process = launch([program, "run", plan, "--output", home / f"after-{wait}"])
        time.sleep(wait)
        start = time.monotonic()
        process.send_signal(signal.SIGUSR1)
        assert process.wait() == 3
        delays.append(time.monotonic() - start)
    print(f"from signal to exit: median {statistics.median(delays):.2f} s, longest {max(delays):.2f} s")


def main() -> None:
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    program, home = sys.argv[1], Path(sys.argv[2])
    home.mkdir(parents=True)
    for measure in sys.argv[3:]:
        if measure == "throughput":
            throughput(program, home)
        elif measure == "signal":
            signal_delay(program, home)
        else:
            many_trials(program, home, int(measure))


if __name__ == "__main__":
    main()
