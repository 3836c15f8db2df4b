"""What `submit` works out and refuses before it needs a cluster."""

import subprocess

import pytest

from program import refusal, run, run_json

CAMPAIGN = """
[[experiment]]
instances = ["ta001..ta010"]
algorithms = ["ig", "sgat"]
replicates = 6
time = 300
"""


@pytest.fixture
def dry_run(tmp_path):
    """Calls `how` on a dry run with no SLURM on its PATH."""

    def call(how, *flags, text=CAMPAIGN):
        (tmp_path / "study.toml").write_text(text)
        words = ["submit", "study.toml", "--output", "out", "--dry-run", *flags]
        answer = how(*words, cwd=tmp_path, env={"PATH": str(tmp_path)})
        assert not (tmp_path / "out").exists()
        return answer

    return call


def test_it_shows_the_script_the_trials_and_the_core_hours(dry_run):
    text = dry_run(run, "--array", 4, "--time-limit", "1-2").stdout
    assert "#SBATCH --time=26:00:00" in text and "#SBATCH --signal=B:USR1@60" in text
    assert "120 trials to run" in text and "10.0 core-hours" in text
    assert dry_run(run_json, text=CAMPAIGN + "threads = 3")["core_hours"] == pytest.approx(30)


def test_the_scripts_are_valid_shell(dry_run):
    answer = dry_run(run_json, "--array", 4, "--ntasks", 2, "--modules", "it's/1")
    for script in answer["script"], answer["merge_script"]:
        subprocess.run(["bash", "-n"], input=script, text=True, check=True)


def test_it_warns_of_trials_that_cannot_fit(dry_run):
    # Six minutes leave less than five before the warning.
    assert "120 trials cannot fit" in dry_run(run, "--time-limit", 6).stderr
    assert dry_run(run, "--time-limit", 7).stderr == ""


def test_jobs_are_sized_for_the_largest_trial(dry_run):
    text = CAMPAIGN + "threads = 3\nislands = 4\nranks_per_trial = 4"
    script = dry_run(run_json, text=text)["script"]
    assert "srun --mpi=pmix --ntasks=4 --cpus-per-task=3" in script
    assert "at least 3" in dry_run(refusal, "--cpus-per-task", 2, text=text)
    assert "at least 4" in dry_run(refusal, "--ntasks", 2, text=text)
    assert dry_run(run_json, "--nodes", 3, "--sbatch=--ntasks-per-node=8")["ntasks"] == 24
    assert dry_run(run_json, "--array", 500)["parts"] == 120


def test_the_kind_of_srun_can_be_chosen(dry_run):
    assert "srun --mpi=cray_shasta " in dry_run(run_json, "--ntasks", 2, "--mpi", "cray_shasta")["script"]
    assert "srun --mpi='$(x)' " in dry_run(run_json, "--ntasks", 2, "--mpi", "$(x)")["script"]


def test_an_array_is_throttled_by_a_flag_or_by_the_table(dry_run):
    assert "--array=0-7%3 " in dry_run(run_json, "--array", "8%3")["calls"][0]
    assert "--array=0-3%2 " in dry_run(run_json, text=f"[slurm]\narray = '4%2'\n{CAMPAIGN}")["calls"][0]


def test_mpirun_is_kept_from_binding_a_rank_to_one_core(dry_run):
    script = dry_run(run_json, "--ntasks", 2, "--launcher", "mpirun")["script"]
    assert "mpirun -np 2 --bind-to none" in script


@pytest.mark.parametrize(
    "text, minutes",
    [("90", 90), ("1:01", 2), ("2:30:00", 150), ("1-2", 1560), ("1-0:5", 1445), ("0-0:0:1", 1)],
)
def test_time_limits_are_read_as_sbatch_reads_them(dry_run, text, minutes):
    script = dry_run(run_json, "--time-limit", text)["script"]
    assert f"--time={minutes // 60}:{minutes % 60:02}:00\n" in script


@pytest.mark.parametrize(
    "flags, cause",
    [
        *[(["--time-limit", bad], "H:MM:SS") for bad in ("0", "2h", "1:", "1:2:3:4", "9" * 30)],
        (["--array", "0"], "--array"),
        *[(["--array", bad], "K of --array") for bad in ("4%", "4%0", "4%2%1")],
        (["--nodes", "4", "--ntasks", "2"], "without a rank"),
        (["--partition", "a\nreboot"], "one line"),
        (["--sbatch", "mem=4G"], "one option of sbatch"),
        (["--sbatch=--array=1-5"], "--array N"),
        (["--sbatch=-D /tmp"], "--chdir"),
    ],
)
def test_bad_flags_are_refused(dry_run, flags, cause):
    assert cause in dry_run(refusal, *flags)


@pytest.mark.parametrize(
    "line, cause", [("partiton = 'a'", "partition"), ("nodes = 0", "nodes"), ("sbatch = [1]", "--mem")]
)
def test_a_bad_table_is_refused_with_its_line(dry_run, line, cause):
    message = dry_run(refusal, text=f"[slurm]\n{line}\n{CAMPAIGN}")
    assert "study.toml:2:" in message and cause in message


def test_without_slurm_a_submission_fails_and_leaves_nothing(tmp_path):
    (tmp_path / "study.toml").write_text(CAMPAIGN)
    options = {"cwd": tmp_path, "env": {"PATH": str(tmp_path)}}
    done = run("submit", "study.toml", "--output", "out", status=1, **options)
    assert "cannot run sbatch" in done.stderr
    assert not (tmp_path / "out").exists()
    assert "not a folder" in refusal("cancel", "out", **options)
    assert "no jobs" in run("cancel", ".", **options).stdout
