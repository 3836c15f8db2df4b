"""The command solve: its output, its files, its limits, and how it ends."""

import csv
import json
import os
import pty
import signal
import subprocess
from xml.etree import ElementTree

import h5py
import pytest

from program import ENVIRONMENT, PROGRAM, command, refusal, run, run_json, start

TIMES = [[3, 4.5, 6], [4, 5, 3], [5, 4, 4.25], [1, 7, 2], [6, 1, 5]]


@pytest.fixture
def line(tmp_path):
    file = tmp_path / "line.json"
    file.write_text(json.dumps({"name": "a <line> & co", "processing": TIMES}))
    return file


def ends_of(sequence):
    """The end of each (job, machine), both counted from 1."""
    ends, free = {}, [0] * len(TIMES[0])
    for job in sequence:
        end = 0
        for machine, time in enumerate(TIMES[job - 1]):
            end = free[machine] = ends[job, machine + 1] = max(end, free[machine]) + time
    return ends


def test_json_gives_the_published_neh_makespan():
    result = run_json("solve", "ta001", "--algorithm", "neh")
    expected = {"instance": "ta001", "problem": "makespan", "algorithm": "neh", "seed": 1,
                "objective": 1286, "feasible": True, "iterations": 0, "best_known": 1278,
                "optimal": False}  # fmt: skip
    assert {key: result[key] for key in expected} == expected
    assert sorted(result["sequence"]) == list(range(1, 21))
    assert result["evaluations"] > 0 and result["seconds"] > 0 and result["lower_bound"] <= 1278
    assert "migrations" not in result and "ranks" not in result


def test_text_gives_the_gap_and_a_sequence_that_evaluate_takes():
    done = run("solve", "ta001", "--algorithm", "neh")
    headline, sequence, _ = done.stdout.splitlines()
    assert headline == "ta001, makespan: 1286 (best known 1278, gap 0.63%)" and not done.stderr
    assert run_json("evaluate", "ta001", "--sequence", sequence.split()[1])["objective"] == 1286


@pytest.mark.parametrize("ranks", [None, 2])
def test_the_three_files_agree_with_the_result(line, tmp_path, ranks):
    result = run_json("solve", line, "--algorithm", "ig", "--iterations", 20, "--seed", 7,
                      "--output", "t.h5", "--schedule", "t.csv", "--gantt", "t.svg",
                      cwd=tmp_path, ranks=ranks)  # fmt: skip
    ends = ends_of(result["sequence"])
    assert result["objective"] == max(ends.values())
    with open(tmp_path / "t.csv") as table:
        rows = list(csv.DictReader(table))
    assert {(int(row["job"]), int(row["machine"])): float(row["end"]) for row in rows} == ends
    assert "a <line> & co" in "".join(ElementTree.parse(tmp_path / "t.svg").getroot().itertext())
    with h5py.File(tmp_path / "t.h5") as file:
        assert file.attrs["format_version"] == 1
        assert file["sequences/jobs"][:].tolist() == result["sequence"]
        for name in ("objective", "seed", "iterations", "evaluations", "threads"):
            assert file["trials"][name][:].tolist() == [result[name]]
        assert file["trajectories/objective"][-1] == result["objective"]
    run("verify", tmp_path / "t.h5")
    assert sorted(os.listdir(tmp_path)) == ["line.json", "t.csv", "t.h5", "t.svg"]


def test_the_first_limit_reached_stops_the_search():
    ig = ("solve", "ta021", "--algorithm", "ig")
    assert run_json(*ig, "--iterations", 25, "--time", 1000, "--target", 1)["iterations"] == 25
    assert run_json(*ig, "--target", 2330, "--time", 1000)["objective"] <= 2330
    assert run_json(*ig, "--time", 0.05, "--time-factor", 1e6)["seconds"] >= 0.05
    # 20 jobs and 20 machines: 200 ms for each unit of the factor.
    assert 0.1 <= run_json(*ig, "--time-factor", 0.5, "--iterations", 10**12)["seconds"] < 50


def test_each_kind_of_algorithm_has_its_default_budget():
    assert run_json("solve", "ta001", "--algorithm", "sgat", "--problem", "flowtime")["seconds"] >= 0.5
    # 13 ln 13 ln 20 generations.
    assert run_json("solve", "ta021", "--algorithm", "memetic")["iterations"] == 99


def test_a_proven_optimum_ends_the_search(tmp_path):
    (tmp_path / "one.json").write_text('{"processing": [[3], [4], [5]]}')
    result = run_json("solve", tmp_path / "one.json", "--time", 1000, "--islands", 3)
    assert (result["objective"], result["lower_bound"], result["optimal"]) == (12, 12, True)


def test_a_construction_that_is_cut_short_says_so():
    done = run("solve", "ta111", "--algorithm", "neh", "--time", 1e-6, "--json")
    result = json.loads(done.stdout)
    assert result["cut_short"] and sorted(result["sequence"]) == list(range(1, 501))
    assert "first solution" in done.stderr


def test_the_seed_decides_and_threads_and_simd_do_not():
    def answer(*options):
        result = run_json("solve", "ta081", "--algorithm", "ig-batch", "--iterations", 30, *options)
        return result["sequence"], result["evaluations"]

    assert answer() == answer("--threads", 2, "--simd", "scalar", "--seed", 1) != answer("--seed", 2)


def test_default_threads_are_the_ranks_share_of_the_cpus():
    cpus = sorted(os.sched_getaffinity(0))[:2]
    neh = ("solve", "ta001", "--algorithm", "neh")

    def threads(allowed, ranks=None, **env):
        words = command(*neh, ranks=ranks)
        mask = ",".join(map(str, allowed))
        at = words.index(str(PROGRAM))
        words[at:at] = ["taskset", "-c", mask]
        return run_json(*words[1:], program=words[0], env={"OMP_NUM_THREADS": "64", **env})["threads"]

    assert threads(cpus[:1]) == 1
    assert threads(cpus) == len(cpus)
    assert threads(cpus, ranks=2) == 1
    assert threads(cpus, OMP_NUM_THREADS="1") == 1


def test_more_threads_than_cpus_get_one_warning_with_the_remedy():
    too_many = len(os.sched_getaffinity(0)) + 1
    done = run("solve", "ta001", "--algorithm", "neh", "--islands", 2, "--threads", too_many, ranks=2)
    assert done.stderr.count(f"--map-by slot:PE={too_many}") == 1


def test_unconnected_srun_copies_are_refused_before_any_write(tmp_path):
    srun = {"SLURM_STEP_NUM_TASKS": "4"}
    assert "--mpi=pmix" in refusal("solve", "ta001", "--output", "t.h5", env=srun, cwd=tmp_path)
    assert not os.listdir(tmp_path)


def test_ignored_data_and_options_are_named(tmp_path):
    (tmp_path / "due.json").write_text(json.dumps({"processing": TIMES, "due": [9] * 5}))
    done = run("solve", tmp_path / "due.json", "--iterations", 1, "--topology", "torus")
    assert "ignores the due dates" in done.stderr and "without --islands" in done.stderr


@pytest.mark.parametrize(
    "options, cause",
    [
        ("", "INSTANCE"),
        ("nowhere.json", "nowhere.json"),
        ("ta001 --algorithm nhe", "did you mean 'neh'"),
        ("ta001 --algorithm ig:dd=3", "did you mean 'd'"),
        ("ta001 --problem flowtim", "did you mean 'flowtime'"),
        ("ta001 --problem tardiness", "due"),
        ("ta001 --iteration 5", "did you mean '--iterations'"),
        ("ta001 --time 0", "--time"),
        ("ta001 --time nan", "--time"),
        ("ta001 --iterations 2.5", "--iterations"),
        ("ta001 --target 100", "below the lower bound"),
        ("ta001 --threads 0", "--threads"),
        ("ta001 --seed -1", "--seed"),
        ("ta001 --simd avx3", "did you mean 'avx2'"),
        # With such a budget, these would time out if they were noticed only after the search.
        ("ta051 --time 9999 --output no/such/t.h5", "No such file or directory"),
        ("ta051 --time 9999 --gantt .", "it is a folder"),
        ("ta051 --time 9999 --gantt t --schedule ./t", "also the file of --schedule"),
        ("line.json --schedule line.json", "also the file of the instance"),
    ],
)
def test_bad_input_is_refused_with_its_cause(line, options, cause):
    before = line.read_text()
    done = run("solve", *options.split(), status=2, cwd=line.parent)
    assert cause in done.stderr and not done.stdout
    assert os.listdir(line.parent) == [line.name] and line.read_text() == before


def test_a_full_disk_does_not_cost_the_result():
    done = run("solve", "ta001", "--algorithm", "neh", "--schedule", "/dev/full", "--json", status=1)
    assert json.loads(done.stdout)["objective"] == 1286 and "/dev/full" in done.stderr


@pytest.mark.parametrize(
    "last, cause", [("nowhere.json", "nowhere.json"), ("ta052", "rank 2 on")], ids=["missing", "other"]
)
def test_when_one_rank_fails_all_exit_with_one_message(last, cause):
    options = ("--islands", 3, "--time", 9999)
    done = run("solve", "ta051", *options, ":", "-np", 1, PROGRAM, "solve", last, *options,
               ranks=2, status=2)  # fmt: skip
    assert done.stderr.count("flowisle: ") == 1 and cause in done.stderr and not done.stdout


def test_a_fault_on_all_ranks_is_reported_once():
    assert refusal("solve", "nowhere.json", ranks=3).count("flowisle: ") == 1


@pytest.mark.parametrize(
    "stop, ranks, options",
    [
        (signal.SIGINT, None, "--algorithm ig"),
        (signal.SIGTERM, None, "--algorithm sgat --islands 3"),
        (signal.SIGUSR1, 3, "--algorithm sgat --islands 2 --migrate-every 1"),
        (signal.SIGUSR1, 2, "--algorithm memetic"),
    ],
)
def test_a_signal_gives_the_best_so_far(tmp_path, stop, ranks, options):
    process = start("solve", "ta051", *options.split(), "--time", 9999, "--threads", 1, "--json",
                    "--output", tmp_path / "t.h5", ranks=ranks)  # fmt: skip
    try:
        next(line for line in process.stderr if "best" in line)
        process.send_signal(stop)
        result = json.loads(process.communicate(timeout=120)[0])
    finally:
        process.terminate()
    assert process.returncode == 3 and result["interrupted"] and result["iterations"] > 0
    sequence = ",".join(map(str, result["sequence"]))
    assert run_json("evaluate", "ta051", "--sequence", sequence)["objective"] == result["objective"]
    with h5py.File(tmp_path / "t.h5") as file:
        assert file["trials/interrupted"][0]


@pytest.mark.parametrize("quiet", [[], ["--quiet"]])
def test_a_terminal_shows_a_bar_unless_quiet(quiet):
    screen, terminal = pty.openpty()
    words = command("solve", "ta051", "--algorithm", "ig", "--time", 0.4, "--threads", 1, *quiet)
    subprocess.run(words, env=ENVIRONMENT, stdout=subprocess.DEVNULL, stderr=terminal, check=True)
    os.write(terminal, b"end")
    shown = b""
    while not shown.endswith(b"end"):
        shown += os.read(screen, 4096)
    os.close(terminal)
    os.close(screen)
    assert shown == b"end" if quiet else b"[#" in shown


def test_mixed_islands_replay_under_their_stored_name():
    flags = ("solve", "ta021", "--iterations", 20)
    first = run_json(*flags, "--algorithm", "ig:tau=1e+0", "--algorithm", "sgat")
    again = run_json(*flags, "--algorithm", first["algorithm"])
    assert (again["islands"], again["sequence"]) == (2, first["sequence"])


def test_no_file_shares_standard_output_with_json():
    assert "--json" in refusal("solve", "ta001", "--json", "--schedule", "/dev/stdout")
