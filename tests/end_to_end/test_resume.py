"""Edited campaigns, failed trials, signals and merges."""

import os
import shutil
import signal
from pathlib import Path

import h5py
import pytest

from campaigns import FAULTY, essence, key, saved, segments, table, trials, wait_for, write_campaign
from program import refusal, run, run_json, start

BASE = {"name": "x", "instances": ["ta001", "ta011"], "algorithms": ["ig"], "iterations": 5}
ENDLESS = {"name": "endless", "instances": "ta051", "algorithms": "ig", "time": 1000}


def test_a_grown_campaign_runs_only_what_is_new(tmp_path):
    campaign, out = write_campaign(tmp_path / "c.toml", BASE, replicates=2), tmp_path / "out"
    run("run", campaign, "--output", out)
    before, untouched = saved(out), (out / "results.h5").stat()
    assert run_json("run", campaign, "--output", out)["finished"] == 0
    assert (out / "results.h5").stat().st_mtime_ns == untouched.st_mtime_ns

    grown = {**BASE, "instances": ["ta021", "ta001", "ta011"], "algorithms": ["neh", "ig"]}
    write_campaign(campaign, {**BASE, "name": "first"}, grown, replicates=3)
    assert run_json("run", campaign, "--output", out, ranks=2)["finished"] == 6 + 18 - 4
    assert before < saved(out)
    run("run", campaign, "--output", tmp_path / "fresh")
    assert essence(out) == essence(tmp_path / "fresh")


def test_trials_that_are_taken_out_are_kept_for_later(tmp_path):
    campaign, out = write_campaign(tmp_path / "c.toml", BASE, {**BASE, "name": "y"}), tmp_path / "out"
    whole = campaign.read_text()
    run("run", campaign, "--output", out)
    write_campaign(campaign, {**BASE, "instances": "ta011"})
    assert "Experiment y" not in run("run", campaign, "--output", out).stdout
    assert [key(row) for row in run_json("export", out)["trials"]] == [("x", "ta011", "ig", 1)]
    write_campaign(campaign, {**BASE, "name": "y", "iterations": 6})
    assert "was 5" in refusal("run", campaign, "--output", out)
    campaign.write_text(whole)
    report = run_json("run", campaign, "--output", out)
    assert (report["finished"], report["done"]) == (0, 4)


def test_a_changed_budget_seed_or_instance_is_named_and_not_mixed(tmp_path):
    (tmp_path / "line.json").write_text('{"processing": [[1, 2], [3, 4]]}')
    experiment = {**BASE, "instances": "line.json"}
    campaign, out = write_campaign(tmp_path / "c.toml", experiment), tmp_path / "out"
    run("run", campaign, "--output", out)
    before = sorted(out.rglob("*"))
    (tmp_path / "line.json").write_text('{"processing": [[1, 2], [3, 5]]}')
    write_campaign(campaign, {**experiment, "iterations": 6}, seed=2)
    message = refusal("run", campaign, "--output", out)
    for change in ("iterations was 5 and is now 6", "seed was 1 and is now 2", "instance 'line' has changed"):
        assert change in message
    assert sorted(out.rglob("*")) == before


@pytest.mark.parametrize("ranks, group, faulty", [(None, 1, "all"), (2, 1, "all"), (2, 2, "1")])
def test_a_failed_trial_is_recorded_and_retried(tmp_path, ranks, group, faulty):
    experiment = {**BASE, "algorithms": ["flaky", "ig"], "islands": 2, "ranks_per_trial": group}
    words = ("run", write_campaign(tmp_path / "c.toml", experiment), "--output", tmp_path)
    done = run(*words, program=FAULTY, ranks=ranks, env={"FAULTY_RANK": faulty}, status=1)
    assert "ta011, flaky, replicate 1: the flaky search gave up" in done.stderr
    assert [trial["algorithm"] for trial in trials(tmp_path)] == ["ig", "ig"]
    with h5py.File(tmp_path / "results.h5") as file:
        assert [row["cause"] for row in table(file, "failures")] == ["the flaky search gave up"] * 2
    status = run_json("status", tmp_path)
    assert (status["done"], status["failed"], status["remaining"]) == (2, 2, 0)

    assert run_json(*words, program=FAULTY)["finished"] == 2
    with h5py.File(tmp_path / "results.h5") as file:
        assert table(file, "failures") == [] and len(table(file, "trials")) == 4


def test_when_a_worker_fails_all_exit(tmp_path):
    experiment = {**ENDLESS, "problem": "fragile", "islands": 2, "ranks_per_trial": 2}
    campaign = write_campaign(tmp_path / "c.toml", experiment, {**ENDLESS, "name": "alone"})
    options = {"program": FAULTY, "ranks": 3, "env": {"FAULTY_RANK": "1"}, "status": 1}
    assert run("run", campaign, "--output", tmp_path, **options).stderr.count("problem broke") == 1


def start_until_only_the_endless_trial_is_left(tmp_path, ranks, *options):
    """The quick trials go first, since a lane of two threads comes before a lane of one."""
    campaign = write_campaign(tmp_path / "c.toml", {**BASE, "threads": 2, "replicates": 3}, ENDLESS)
    return start("run", campaign, "--output", tmp_path, "--threads", 1, *options, ranks=ranks)


def children(process):
    return [int(pid) for pid in Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()]


def done_in(folder):
    return run_json("status", folder)["done"] if segments(folder) else 0


@pytest.mark.parametrize(
    "ranks, number, whom",
    [
        (None, signal.SIGINT, "all"),
        (None, signal.SIGTERM, "all"),
        (None, signal.SIGUSR1, "all"),
        (2, signal.SIGUSR1, "all"),
        (3, signal.SIGTERM, "one rank"),
    ],
)
def test_a_signal_drops_the_running_trial_and_exits_with_3(tmp_path, ranks, number, whom):
    process = start_until_only_the_endless_trial_is_left(tmp_path, ranks, "--save-every", 0.05)
    try:
        wait_for(lambda: done_in(tmp_path) == 6, process)
        status = run_json("status", tmp_path)
        assert (status["remaining"], status["cpus_at_work"]) == (1, ranks or 1)
        assert status["seconds_left"] == pytest.approx(1000 / (ranks or 1))
        os.kill(process.pid if whom == "all" else children(process)[-1], number)
        assert process.wait(60) == 3
    finally:
        process.terminate()
    assert "6 of 7 trials saved" in process.communicate()[1]
    assert {experiment for (experiment, *_), _ in saved(tmp_path)} == {"x"}
    assert run_json("status", tmp_path)["cpus_at_work"] == 0


def test_a_signal_saves_the_trials_that_were_waiting(tmp_path):
    experiment = {**ENDLESS, "time": 0.02, "replicates": 10_000}
    words = ("--output", tmp_path, "--threads", 1, "--save-every", 1000)
    process = start("run", write_campaign(tmp_path / "c.toml", experiment), *words)
    shown = int(process.stderr.readline().split()[0])
    assert done_in(tmp_path) == 0
    process.terminate()
    assert process.wait(60) == 3
    seconds = [seconds for _, seconds in saved(tmp_path)]
    assert len(seconds) >= shown > 0 and min(seconds) >= 0.02


def test_when_a_rank_is_killed_all_exit(tmp_path):
    process = start_until_only_the_endless_trial_is_left(tmp_path, 2, "--save-every", 0.05)
    try:
        wait_for(lambda: done_in(tmp_path) == 6, process)
        os.kill(children(process)[-1], signal.SIGKILL)
        assert process.wait(60) != 0
    finally:
        process.terminate()
    assert done_in(tmp_path) == 6


def test_merge_joins_folders_under_the_union_of_their_plans(tmp_path):
    def make(name, *experiments):
        run("run", write_campaign(tmp_path / "c.toml", *experiments), "--output", tmp_path / name)
        return tmp_path / name

    make("a", {**BASE, "instances": "ta001"})
    one = make("a", BASE)
    other = make("b", {**BASE, "instances": ["ta011", "ta021"]}, {**BASE, "name": "y"})
    whole = make("whole", {**BASE, "instances": ["ta001", "ta011", "ta021"]}, {**BASE, "name": "y"})
    before = sorted([*one.rglob("*"), *other.rglob("*")])
    assert run_json("merge", one, other / "results.h5", "--output", tmp_path / "new")["done"] == 5
    assert essence(tmp_path / "new") == essence(whole)
    assert sorted([*one.rglob("*"), *other.rglob("*")]) == before
    run("merge", other, "--output", one)
    assert essence(one) == essence(whole) and len(segments(one)) == 1

    longer = make("c", {**BASE, "iterations": 6})
    assert "iterations was 5" in refusal("merge", one, longer, "--output", tmp_path / "mixed")
    assert "no results" in refusal("merge", one, tmp_path / "absent", "--output", tmp_path / "mixed")
    assert not (tmp_path / "mixed").exists()


def test_results_h5_alone_is_enough_to_resume_and_to_repeat(tmp_path):
    campaign = write_campaign(tmp_path / "c.toml", BASE)
    run("run", campaign, "--output", tmp_path / "out")
    shutil.rmtree(tmp_path / "out" / "segments")
    assert run_json("run", campaign, "--output", tmp_path / "out")["finished"] == 0
    run("run", tmp_path / "out" / "results.h5", "--output", tmp_path / "again")
    assert essence(tmp_path / "again") == essence(tmp_path / "out")


def test_a_solved_trial_verifies_after_joining_a_campaign(tmp_path):
    run("run", write_campaign(tmp_path / "c.toml", BASE), "--output", tmp_path / "all")
    run("solve", "ta031", "--algorithm", "neh", "--output", tmp_path / "one.h5")
    run("merge", tmp_path / "all", tmp_path / "one.h5", "--output", tmp_path / "joined")
    run("verify", tmp_path / "joined")


def test_an_experiment_named_solve_has_its_seeds_checked(tmp_path):
    run("run", write_campaign(tmp_path / "c.toml", {**BASE, "name": "solve"}), "--output", tmp_path)
    with h5py.File(tmp_path / "results.h5", "r+") as file:
        file["trials/seed"][0] = 1
    done = run("verify", tmp_path, status=1)
    assert "its seed is not" in done.stdout + done.stderr
