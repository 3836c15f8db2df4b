"""What a campaign file may hold, and how a bad one is refused."""

import h5py
import pytest

from campaigns import essence, table, trials, write_campaign
from program import SOURCE, refusal, run

GOOD = '[[experiment]]\ninstances = ["ta001"]\nalgorithms = ["neh"]\n'
TWO = {"instances": ["ta001", "ta002"], "algorithms": "neh"}


@pytest.mark.parametrize(
    "text, line, cause",
    [
        ("", 1, "needs an [[experiment]]"),
        ("name = \n", 1, ""),
        ("replicats = 3\n" + GOOD, 1, "replicates"),
        ("replicates = 0\n" + GOOD, 1, "replicates"),
        ("iterations = 3\n" + GOOD, 1, "belongs in an [[experiment]]"),
        (GOOD + "iteratons = 3\n", 4, "iterations"),
        (GOOD + "time = -1\n", 4, "time"),
        (GOOD + "time = nan\n", 4, "time"),
        (GOOD + "iterations = 2.5\n", 4, "iterations"),
        (GOOD + "iterations = [1, 2]\n", 4, "one number"),
        (GOOD + 'problem = "makespam"\n', 4, "makespan"),
        (GOOD + 'topology = "rnig"\n', 4, "ring"),
        (GOOD + "alpha = [0.5]\n", 4, "disrupted"),
        (GOOD + 'best_known = "absent.csv"\n', 4, "absent.csv"),
        (GOOD + 'problem = "tardiness"\n', 2, "due"),
        (GOOD.replace("neh", "auto") + 'problem = "disrupted"\nalpha = [0.5, 2]\n', 5, "alpha"),
        (GOOD.replace("neh", "ig") + "target = 5\n", 3, "lower bound"),
        (GOOD + GOOD.replace("neh", "ig-bach"), 6, "ig-batch"),
        (GOOD.replace("neh", "ig:q=1"), 3, "'q'"),
        (GOOD.replace('"neh"', '"neh", "neh"'), 3, "twice"),
        (GOOD.replace("ta001", "ta001..ta121"), 2, "ta121"),
        (GOOD.replace("ta001", "ta009..ta001"), 2, "backwards"),
        (GOOD.replace("ta001", "absent.json"), 2, "absent.json"),
        (GOOD.replace("ta001", "plant/*.csv"), 2, "no file matches"),
        (GOOD.replace("ta001", "c.toml"), 2, "c.toml"),
        (2 * (GOOD + 'name = "x"\n'), 8, "two experiments"),
        ("replicates = 20000000\n" + GOOD.replace("ta001", "ta001..ta002"), 2, "at most"),
        pytest.param("a" + ".a" * 100_000 + " = 1\n", 1, "dots", id="deep key"),
        pytest.param("a = " + "[" * 100_000, 1, "", id="deep list"),
    ],
)
def test_a_bad_campaign_is_refused_before_anything_is_written(tmp_path, text, line, cause):
    (tmp_path / "c.toml").write_text(text)
    message = refusal("run", "c.toml", "--output", "out", cwd=tmp_path)
    assert f"c.toml:{line}:" in message and cause in message
    assert not (tmp_path / "out").exists()


def test_bad_usage_is_refused(tmp_path):
    campaign = write_campaign(tmp_path / "c.toml", TWO)
    assert "--output" in refusal("run", campaign)
    assert "not a folder" in refusal("run", campaign, "--output", campaign)
    assert "--part" in refusal("run", campaign, "--output", tmp_path, "--part", "3/2")
    for command in ("status", "verify", "export"):
        assert "no results" in refusal(command, tmp_path)
    write_campaign(campaign, {**TWO, "algorithms": "ig", "time": 1, "ranks_per_trial": 2})
    assert "mpirun -np 2" in refusal("run", campaign, "--output", tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_every_rank_exits_with_one_message(tmp_path):
    message = refusal("run", tmp_path / "absent.toml", "--output", tmp_path / "out", ranks=3)
    assert message.count("absent.toml") == 1


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("ending", ["\r\n", "\r"])
def test_any_encoding_reads_the_same(tmp_path, encoding, ending):
    text = GOOD + 'name = "Größe €"  # café\n'
    (tmp_path / "plain.toml").write_bytes(text.encode())
    (tmp_path / "other.toml").write_bytes(text.replace("\n", ending).encode(encoding))
    for name in ("plain", "other"):
        run("run", f"{name}.toml", "--output", name, cwd=tmp_path)
    assert essence(tmp_path / "other") == essence(tmp_path / "plain")
    assert trials(tmp_path / "other")[0]["experiment"] == "Größe €"


def test_two_instances_of_one_name_stay_apart(tmp_path):
    for folder, time in (("a", 1), ("b", 2)):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "line.json").write_text(f'{{"processing": [[{time}]]}}')
    campaign = write_campaign(tmp_path / "c.toml", {"instances": "*/line.json", "algorithms": "neh"})
    assert "two different instances" in run("run", campaign, "--output", tmp_path / "out").stderr
    found = [(trial["instance"], trial["objective"]) for trial in trials(tmp_path / "out")]
    assert found == [("line", 1), ("b/line.json", 2)]


@pytest.mark.parametrize(
    "content, options",
    [
        (b"ta001,1000.5\nta002,1300\n", {}),
        (b"name,jobs,flowtime_best,makespan_best\nta001,20,9,1000.5\nta002,20,9,1300\nta003,20,9,\n", {}),
        ("Bounds\r\n\r\nBest known;Instance\r\n1000,5;ta001\r\n1300;ta002\r\n".encode("utf-16"), {}),
        (b'name,best,mine\n"ta001",1,1000.5\nta002,2,1300\n', {"best_known_column": "mine"}),
    ],
)
def test_best_known_values_come_from_a_csv(tmp_path, content, options):
    (tmp_path / "best.csv").write_bytes(content)
    campaign = write_campaign(tmp_path / "c.toml", TWO, best_known="best.csv", **options)
    shown = run("run", campaign, "--output", tmp_path / "out").stdout
    with h5py.File(tmp_path / "out" / "results.h5") as file:
        assert {row["name"]: row["value"] for row in table(file, "plan/best_known")} == {"ta001": 1000.5, "ta002": 1300}
    # NEH gives 1286 and 1365.
    assert f"{50 * (1286 / 1000.5 + 1365 / 1300 - 2):.3f}" in shown


@pytest.mark.parametrize(
    "content, place",
    [
        ("name,best\nta001,many\n", "best.csv:2"),
        ("name,best\nta001,5\nta001,6\n", "best.csv:3"),
        ("name,best\nta002,7\nta001,1,278\n", "best.csv:3"),
        ("name,flowtime_best\nta001,14033\n", "best.csv:1"),
    ],
)
def test_a_doubtful_best_known_file_is_refused(tmp_path, content, place):
    (tmp_path / "best.csv").write_text(content)
    campaign = write_campaign(tmp_path / "c.toml", {**TWO, "best_known": "best.csv"})
    assert place in refusal("run", campaign, "--output", tmp_path / "out")


def test_a_best_value_of_zero_gives_rdi(tmp_path):
    (tmp_path / "best.csv").write_text("ta001,0\n")
    campaign = write_campaign(tmp_path / "c.toml", {**TWO, "best_known": "best.csv"})
    done = run("run", campaign, "--output", tmp_path / "out")
    assert "mean RDI" in done.stdout and "'ta002'" in done.stderr


def test_the_demo_is_a_valid_campaign(tmp_path):
    run("run", SOURCE / "examples" / "demo.toml", "--output", tmp_path, "--part", "108/108")
    assert "1 of 108 trials done" in run("status", tmp_path).stdout
