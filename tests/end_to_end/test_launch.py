"""What a site's environment, its launchers and its signals do to a command."""

import json
import os
import shlex
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

from campaigns import saved, trials, write_campaign
from program import ENVIRONMENT, PROGRAM, SOURCE, run, run_json, start

CPUS = sorted(os.sched_getaffinity(0))[:2]
PINNED = {"preexec_fn": lambda: os.sched_setaffinity(0, CPUS)}
NEH = ("solve", "ta001", "--algorithm", "neh", "--islands", 2)
BINDINGS = [
    {"OMP_PROC_BIND": "true"},
    {"OMP_PLACES": "cores"},
    {"OMP_PROC_BIND": "master", "OMP_PLACES": f"{{{CPUS[0]}}}"},
    {"GOMP_CPU_AFFINITY": str(CPUS[0])},
]


def shell(script, ranks=2, **options):
    """Each rank is a shell, in which `solve` is a command of ours."""
    solve = shlex.join(map(str, (PROGRAM, *NEH, "--json")))
    return run("-c", f'solve() {{ {solve} "$@"; }}; {script}; true', program="bash", ranks=ranks, **options)


def ranks_of(output):
    return [len(json.loads(line).get("ranks", [])) for line in output.splitlines()]


@pytest.mark.parametrize("env", [*BINDINGS, {"OMP_NUM_THREADS": "1"}], ids=str)
def test_a_campaign_fills_the_cpus_that_it_was_given(tmp_path, env):
    experiment = {"instances": "ta051", "algorithms": "ig", "time": 0.3, "replicates": 4}
    process = start("run", write_campaign(tmp_path / "c.toml", experiment), "--output", tmp_path, env=env, **PINNED)
    busy = set()
    while process.poll() is None:
        for heartbeat in tmp_path.glob("segments/*.running"):
            busy |= set(subprocess.run(["cat", heartbeat], capture_output=True, text=True).stdout.split())
        time.sleep(0.02)
    assert busy == {str(len(CPUS))}
    assert {trial["cpus"] for trial in trials(tmp_path)} == {len(CPUS)}


@pytest.mark.parametrize("env", BINDINGS, ids=str)
def test_no_thread_of_a_team_stays_bound(env):
    process = start("solve", "ta051", "--islands", 2, "--threads", 2, "--time", 100, env=env, **PINNED)
    try:
        process.stderr.readline()
        threads = [int(task.name) for task in Path(f"/proc/{process.pid}/task").iterdir()]
        assert [sorted(os.sched_getaffinity(thread)) for thread in threads] == [CPUS] * 2
    finally:
        process.kill()


@pytest.mark.parametrize(
    "env",
    [
        {"PMIX_RANK": "1"},
        {"PMI_RANK": "1", "PMI_SIZE": "2", "PMI_FD": "17"},
        {"OMPI_COMM_WORLD_RANK": "1", "OMPI_COMM_WORLD_SIZE": "2"},
        {"PMIX_RANK": "1", "PMIX_NAMESPACE": "ended", "PMIX_SERVER_URI2": "ended.0;tcp4://127.0.0.1:1"},
    ],
    ids=str,
)
def test_the_variables_of_a_launch_that_has_ended_do_no_harm(tmp_path, env):
    assert run_json(*NEH, "--output", tmp_path / "one.h5", env=env, timeout=60)["objective"] == 1286
    assert run_json("verify", tmp_path / "one.h5", env=env)["checked"] == 1


def test_a_script_joins_its_launch_once_and_then_runs_alone():
    done = shell("solve; solve", timeout=60)
    assert sorted(ranks_of(done.stdout)) == [0, 0, 2]
    assert done.stderr.count("this one runs alone") == 2


def test_one_rank_may_run_any_number_of_commands():
    done = shell("solve; solve", ranks=1, timeout=60)
    assert (ranks_of(done.stdout), done.stderr) == ([1, 1], "")


def test_a_script_may_keep_its_commands_out_of_the_launch():
    assert ranks_of(shell("solve", env={"FLOWISLE_MPI": "no"}).stdout) == [0, 0]


def test_a_rank_that_nobody_joins_says_so():
    script = f"if [ ${{OMPI_COMM_WORLD_RANK:-$PMI_RANK}} = 0 ]; then {PROGRAM} solve ta001; else sleep 100; fi; true"
    words = ["mpirun", "-np", "2", "bash", "-c", script]
    with subprocess.Popen(words, env=ENVIRONMENT, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as job:
        message = job.stderr.readline()
        job.terminate()
    assert "FLOWISLE_MPI=no" in message


def test_other_commands_run_once_in_a_launch_and_always_in_a_script():
    alone = run("list", "problems").stdout
    launched = run("list", "problems", ranks=2)
    assert launched.stdout == alone and "only rank 0" in launched.stderr
    assert len(shell(f"{PROGRAM} list problems").stdout) == 2 * len(alone)


def descendants(pid):
    children = [
        int(child) for file in Path(f"/proc/{pid}/task").glob("*/children") for child in file.read_text().split()
    ]
    return [each for child in children for each in (child, *descendants(child))]


@pytest.mark.parametrize("grace", ["a second", "none"])
def test_finished_trials_outlive_the_end_of_mpirun(tmp_path, grace):
    quick = {"instances": "ta001..ta006", "algorithms": "neh", "threads": 2}
    campaign = write_campaign(tmp_path / "c.toml", quick, {"instances": "ta051", "algorithms": "ig", "time": 1000})
    process = start("run", campaign, "--output", tmp_path, "--threads", 1, "--save-every", 1000, ranks=2)
    try:
        next(line for line in process.stderr if line.startswith("6 of 7"))
        assert not saved(tmp_path)
        if grace == "none":
            # As mpirun does when a second signal wakes it.
            for pid in descendants(process.pid):
                if b"\0run\0" in Path(f"/proc/{pid}/cmdline").read_bytes():
                    os.kill(pid, signal.SIGKILL)
    finally:
        process.terminate()
    process.communicate(timeout=60)
    for _ in range(300):
        if saved(tmp_path):
            break
        time.sleep(0.1)
    assert run_json("verify", tmp_path)["checked"] == 6


def test_without_apt_get_and_without_the_packages_the_build_says_so(tmp_path):
    for tool in ("awk", "cat", "dirname", "env", "grep", "id", "mktemp", "nproc", "rm"):
        (tmp_path / tool).symlink_to(shutil.which(tool))
    done = subprocess.run([SOURCE / "dev", "build"], env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert done.returncode == 1
    assert "no apt-get" in done.stderr and "environment.yml" in done.stderr and "not found" not in done.stderr
