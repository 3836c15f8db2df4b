"""What clusters do to files and to the processes that write them."""

import errno
import fcntl
import os
import random
import resource
import shutil
import signal
import subprocess
import time
from collections import Counter
from itertools import count
from pathlib import Path

import h5py
import pytest

from campaigns import essence, saved, segments, wait_for, write_campaign
from program import ENVIRONMENT, command, refusal, run, run_json, start

HERE = Path(__file__).parent
VERSION_1 = HERE / "fixtures" / "results-v1.h5"
KILLS = int(os.environ.get("FLOWISLE_KILLS", "12"))
TRIALS = 48


@pytest.fixture(scope="module", name="campaign")
def small_campaign(tmp_path_factory):
    experiment = {"instances": ["ta011..ta012", "ta021"], "algorithms": ["neh", "ig"], "iterations": 30}
    return write_campaign(tmp_path_factory.mktemp("storage") / "c.toml", experiment, replicates=8)


@pytest.fixture(scope="module", name="unbroken")
def unbroken_results(campaign):
    run("run", campaign, "--output", campaign.parent / "unbroken")
    return essence(campaign.parent / "unbroken")


def run_parts(campaign, folder, numbers, parts=3):
    for number in numbers:
        run("run", campaign, "--output", folder, "--part", f"{number}/{parts}")


def assert_tidy(folder):
    (segment,) = (folder / "segments").iterdir()
    assert sorted(path.name for path in folder.iterdir()) == ["results.h5", "segments"]
    assert segment.samefile(folder / "results.h5")


def test_sigkill_at_random_moments_loses_nothing_and_repeats_nothing(tmp_path):
    experiment = {"instances": "ta021..ta024", "algorithms": "ig", "iterations": 150}
    campaign, out = write_campaign(tmp_path / "c.toml", experiment, replicates=5 * KILLS), tmp_path / "out"
    seconds = run_json("run", campaign, "--output", tmp_path / "unbroken", "--threads", 1)["seconds"]
    rng = random.Random(1)
    seen, kills = set(), Counter()
    while kills.total() < KILLS or not seen:
        merging = len(segments(out)) > 2 and 4 * kills["merge"] < kills.total()
        words = ("merge", out) if merging else ("run", campaign, "--threads", 1, "--save-every", 0.02)
        # Timed from its first write, so that a loaded machine does not kill it before it begins.
        pattern = "segments/*.tmp" if merging else rng.choice(["segments/*.tmp", "segments/*.h5", "segments/*.h5"])
        old = set(out.glob(pattern))
        process = start(*words, "--output", out)
        while process.poll() is None and set(out.glob(pattern)) <= old:
            time.sleep(0.001)
        time.sleep(rng.uniform(0, 0.02 if merging else seconds / KILLS))
        process.kill()
        process.communicate()
        assert process.returncode in (0, -signal.SIGKILL)
        now = saved(out)
        assert seen <= now and len(dict(now)) == len(now)
        seen = now
        if process.returncode != 0:
            kills[words[0]] += 1
        elif not merging:
            assert essence(out) == essence(tmp_path / "unbroken")
            shutil.rmtree(out)
            seen = set()
    print(f"killed: {dict(kills)}; {len(seen)} of {20 * KILLS} trials were saved before the last run")
    assert run_json("run", campaign, "--output", out)["finished"] == 20 * KILLS - len(seen)
    assert seen <= saved(out) and essence(out) == essence(tmp_path / "unbroken")
    assert_tidy(out)


def test_sigkill_at_every_step_of_a_merge(campaign, unbroken, fault, tmp_path):
    run_parts(campaign, tmp_path / "start", [1])
    run("merge", tmp_path / "start", "--output", tmp_path / "start")
    run_parts(campaign, tmp_path / "start", [2, 3])
    before = saved(tmp_path / "start")
    for step in count(1):
        out = shutil.copytree(tmp_path / "start", tmp_path / str(step))
        words = command("merge", out, "--output", out)
        ended = subprocess.run(words, env={**ENVIRONMENT, **fault(f"kill {step}")}, capture_output=True, check=False)
        if ended.returncode == 0:
            break
        assert ended.returncode == -signal.SIGKILL and saved(out) == before
        assert run_json("run", campaign, "--output", out)["finished"] == 0
        assert essence(out) == unbroken
        assert_tidy(out)
    assert step > 6


@pytest.mark.parametrize("kept", [0, 0.5, 0.999])
def test_a_truncated_segment_is_named_and_its_trials_run_again(campaign, unbroken, tmp_path, kept):
    run_parts(campaign, tmp_path, [1, 2])
    victim = segments(tmp_path)[-1]
    os.truncate(victim, int(kept * victim.stat().st_size))
    others = run_json("status", tmp_path)["done"]
    assert victim.name in run("verify", tmp_path, status=1).stderr
    done = run("run", campaign, "--output", tmp_path)
    assert victim.name in done.stderr and f"{TRIALS - others} of {TRIALS - others} trials" in done.stderr
    assert 0 < others < TRIALS / 2 and essence(tmp_path) == unbroken
    assert Path(f"{victim}.damaged").exists()


@pytest.mark.parametrize("merged", [False, True])
def test_a_flipped_bit_is_never_read_as_a_result(campaign, unbroken, tmp_path, merged):
    run_parts(campaign, tmp_path, [1, 2, 3])
    if merged:
        run("merge", tmp_path, "--output", tmp_path)
    victim = segments(tmp_path)[-1]
    with h5py.File(victim) as file:
        chunk = file["sequences/jobs"].id.get_chunk_info(0)
    content = bytearray(victim.read_bytes())
    content[chunk.byte_offset + chunk.size // 2] ^= 1
    victim.write_bytes(content)
    assert victim.name in run("run", campaign, "--output", tmp_path).stderr
    assert essence(tmp_path) == unbroken


@pytest.mark.parametrize(
    "trouble, cause",
    [
        ("lock", "HDF5_USE_FILE_LOCKING"),
        ("read 1", "Input/output error"),
        ("read 30000", "Input/output error"),
        ("descriptors", "Too many open files"),
        ("filter", "filter"),
    ],
)
def test_a_healthy_file_is_never_called_damaged(campaign, unbroken, fault, tmp_path, trouble, cause):
    run_parts(campaign, tmp_path, range(1, 8), parts=8)
    victim = segments(tmp_path)[-1]
    original, options = victim.read_bytes(), {}
    with open(victim) as held:
        if trouble == "lock":
            fcntl.flock(held, fcntl.LOCK_EX)
            options = {"env": {"HDF5_USE_FILE_LOCKING": "TRUE"}}
        elif trouble == "descriptors":
            options = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (6, 6))}
        elif trouble == "filter":
            with h5py.File(victim, "r+") as file:
                seconds = file["trials/seconds"][:]
                del file["trials/seconds"]
                file.create_dataset("trials/seconds", data=seconds, chunks=(4096,), maxshape=(None,), compression="lzf")
            options = {"env": {"HDF5_PLUGIN_PRELOAD": "::"}}
        else:
            options = {"env": fault(trouble)}
        before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
        for words in (("run", campaign, "--output"), ("merge", tmp_path, "--output"), ("verify",), ("status",)):
            process = start(*words, tmp_path, **options)
            message = process.communicate(timeout=60)[1].replace(str(tmp_path), "")
            assert process.returncode == 1 and cause in message and "damaged" not in message, message
        assert before == {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    victim.write_bytes(original)
    assert run_json("run", campaign, "--output", tmp_path)["finished"] < TRIALS / 2
    assert essence(tmp_path) == unbroken


def test_the_temporary_file_of_another_pid_namespace_is_left(campaign, fault, tmp_path):
    run("run", campaign, "--output", tmp_path, env=fault("kill 3"), status=-signal.SIGKILL)
    (unfinished,) = tmp_path.rglob("*.tmp")
    # From in there no process of ours can be seen, alive or not.
    container = ["--user", "--map-root-user", "--pid", "--fork"]
    if subprocess.run(["unshare", *container, "true"]).returncode != 0:
        pytest.skip("this user may make no PID namespace")
    run(*container, *command("run", campaign, "--output", tmp_path), program="unshare")
    assert unfinished.exists()


def test_a_stale_temporary_file_is_named_and_a_live_one_left(campaign, unbroken, fault, tmp_path):
    run("run", campaign, "--output", tmp_path, env=fault("kill 3"), status=-signal.SIGKILL)
    (stale,) = tmp_path.rglob("*.tmp")
    elsewhere = stale.with_name("01-02-3@another-host.tmp")
    elsewhere.write_text("being written")
    assert stale.name in run("run", campaign, "--output", tmp_path).stderr
    assert list(tmp_path.rglob("*.tmp")) == [elsewhere] and essence(tmp_path) == unbroken


@pytest.mark.parametrize("room, ranks", [(1, None), (50_000, None), (150_000, None), (50_000, 2)])
def test_a_full_disk_is_named_and_harms_nothing(campaign, unbroken, fault, tmp_path, room, ranks):
    run_parts(campaign, tmp_path, [1])
    before = saved(tmp_path)
    done = run("run", campaign, "--output", tmp_path, env=fault(f"full {room}"), ranks=ranks, status=1)
    assert done.stderr.count("No space left on device") == 1 and str(tmp_path) in done.stderr
    assert before <= saved(tmp_path) and not any(tmp_path.rglob("*.tmp"))
    run("run", campaign, "--output", tmp_path)
    assert essence(tmp_path) == unbroken


@pytest.mark.parametrize("error", [errno.ENOLCK, errno.ENOSYS])
def test_neither_locks_nor_hard_links_are_needed(campaign, unbroken, fault, tmp_path, error):
    env = fault(f"nolock {error}")
    run("run", campaign, "--output", tmp_path, env=env)
    assert run_json("verify", tmp_path, env=env)["checked"] == TRIALS
    assert essence(tmp_path) == unbroken and (tmp_path / "results.h5").stat().st_nlink == 1


def test_sixteen_tasks_one_of_them_twice_and_merges_among_them(campaign, unbroken, tmp_path):
    run_parts(campaign, tmp_path, [16], parts=16)
    words = [("run", campaign, "--part", f"{number}/16", "--save-every", 0) for number in [*range(1, 16), 5]]
    words[8:8] = [("merge", tmp_path)] * 2
    tasks = [start(*each, "--output", tmp_path) for each in words]
    while any(task.poll() is None for task in tasks):
        assert run_json("verify", tmp_path)["checked"] <= TRIALS
        time.sleep(0.2)
    for task in tasks:
        assert task.returncode == 0, task.communicate()
    for merge in [start("merge", tmp_path, "--output", tmp_path) for _ in range(3)]:
        assert merge.wait() == 0, merge.communicate()
    assert essence(tmp_path) == unbroken


def test_parts_are_disjoint_and_balanced_by_time(tmp_path):
    experiment = {"instances": ["ta001", "ta011", "ta021"], "algorithms": "ig", "time_factor": 0.01}
    campaign = write_campaign(tmp_path / "c.toml", experiment, replicates=3)
    machines = {"ta001": 5, "ta011": 10, "ta021": 20}
    runs = Counter()
    for number in (1, 2, 3):
        run_parts(campaign, tmp_path / str(number), [number])
        keys = [key for key, _ in saved(tmp_path / str(number))]
        assert sum(machines[instance] for _, instance, _, _ in keys) == 35
        runs.update(keys)
    assert list(runs.values()) == [1] * 9


def test_the_files_stay_few(tmp_path):
    experiment = {"instances": "ta051", "algorithms": "ig", "time": 0.01, "replicates": 10_000}
    campaign = write_campaign(tmp_path / "c.toml", experiment)
    process = start("run", campaign, "--output", tmp_path, "--threads", 1, "--save-every", 0, "--quiet")
    ever, counts = set(), []

    def many_came_and_went():
        present = segments(tmp_path)
        ever.update(present)
        counts.append(len(present))
        return len(ever) > 45

    try:
        wait_for(many_came_and_went, process)
    finally:
        process.terminate()
    assert process.wait() == 3 and max(counts) <= 38


def test_a_newer_format_is_refused_by_name_and_left_alone(campaign, tmp_path):
    newer = Path(shutil.copy(VERSION_1, tmp_path / "results.h5"))
    with h5py.File(newer, "r+") as file:
        file.attrs["format_version"] = 2
        del file["trials"]
    for words in (
        ("run", campaign, "--output"),
        ("merge", tmp_path, "--output"),
        ("status",),
        ("verify",),
        ("export",),
    ):
        assert f"{newer} has format version 2" in refusal(*words, tmp_path)
    assert list(tmp_path.iterdir()) == [newer]


def test_a_version_1_file_stays_readable(tmp_path):
    assert run_json("verify", VERSION_1)["checked"] == 6
    first = run_json("export", VERSION_1)["trials"][0]
    assert (first["instance"], first["algorithm"], first["objective"]) == ("ta001", "neh", 1286)
    run("merge", VERSION_1, "--output", tmp_path)
    assert essence(tmp_path) == essence(VERSION_1)
