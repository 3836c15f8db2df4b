"""Files as users bring them, through convert, generate and the commands that show names."""

import csv
import io
import json
import resource
import subprocess
from xml.etree import ElementTree

import pytest

from program import SOURCE, command, refusal, run, run_json

TABLE = [["Order", "Säge", "Bohrer €"], ["Tür", "3,5", "4"], ['Rahmen; 2"', "1", "0,125"]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("delimiter, ending", [(",", "\r\n"), (";", "\r"), ("\t", "\n")])
def test_an_export_is_read_in_any_dialect(tmp_path, encoding, delimiter, ending):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=ending).writerows(TABLE)
    (tmp_path / "shop.csv").write_bytes(text.getvalue().encode(encoding))
    assert run_json("convert", tmp_path / "shop.csv") == {
        "name": "shop",
        "job_names": ["Tür", 'Rahmen; 2"'],
        "machine_names": ["Säge", "Bohrer €"],
        "processing": [[3.5, 4], [1, 0.125]],
    }


def test_names_and_units_reach_the_timetable_and_the_chart(tmp_path):
    (tmp_path / "shop.csv").write_text("工件;切割;Сварка\n门;0,1;0,2\n<b>;0,1;0,001\n", "utf-16")
    result = run_json(*"evaluate shop.csv --sequence 1,2 --schedule t.csv --gantt g.svg".split(), cwd=tmp_path)
    assert result["objective"] == 0.301
    last = list(csv.DictReader((tmp_path / "t.csv").open(encoding="utf-8-sig")))[-1]
    assert [last[key] for key in ("job", "machine", "start")] == ["<b>", "Сварка", "0.3"]
    words = "".join(ElementTree.parse(tmp_path / "g.svg").getroot().itertext())
    assert all(name in words for name in ("门", "<b>", "切割", "Сварка"))


def test_convert_goes_round_through_csv(tmp_path):
    original = run_json("convert", SOURCE / "examples/files/line.csv")
    run("convert", SOURCE / "examples/files/line.csv", "--output", tmp_path / "line.csv")
    rows = list(csv.DictReader((tmp_path / "line.csv").open()))
    assert rows[1] == {"job": "Door", "Saw": "4", "Drill": "5.25", "Paint": "3", "due": "20"}
    assert run_json("convert", tmp_path / "line.csv") == original
    assert "cannot write" in refusal("convert", "ta001", "--output", tmp_path / "no/such.csv")


def test_one_instance_is_chosen_from_a_file_of_several(tmp_path):
    file = tmp_path / "set.txt"
    file.write_text("instance one\n1 2\n0 5 1 9\ninstance reC2\n1 2\n0 6 1 2\n")
    for part in ("2", "rec2"):
        assert run_json("convert", f"{file}#{part}")["processing"] == [[6, 2]]
    assert "holds 2 instances" in refusal("convert", file)
    assert "did you mean 'one'" in refusal("convert", f"{file}#on")
    assert "1 to 2" in refusal("convert", f"{file}#3")
    assert "No such file" in refusal("convert", tmp_path / "absent.txt")
    assert "directory" in refusal("convert", tmp_path)


def test_generate_follows_taillard_and_the_seed():
    first = run_json("generate", "taillard", "--time-seed", 873654221)["processing"]
    assert first[:2] == [[54, 79, 16, 66, 58], [83, 3, 89, 58, 56]]
    assert first == run_json("convert", "ta001")["processing"]
    drawn = [run("generate", "taillard", "--seed", seed).stdout for seed in (1, 1, 2)]
    assert drawn[0] == drawn[1] != drawn[2]


def test_the_largest_instance_is_read(tmp_path):
    (tmp_path / "big.txt").write_text("10000 500\n" + ("7 " * 500 + "\n") * 10000)
    run("convert", "big.txt", "--output", "big.csv", cwd=tmp_path)
    run("convert", "big.csv", "--output", "big.json", cwd=tmp_path)
    assert json.loads((tmp_path / "big.json").read_text())["processing"] == [[7] * 500] * 10000


@pytest.mark.parametrize(
    "start, unit, count",
    [
        ("", "[", 10**7),
        ('{"processing": [', "[1],", 10**6),
        ("", "1,", 10**7),
        ("", "1 ", 10**7),
        ("job,M1\n", "A,1\n", 10**7),
        ("", "1," * 600 + "\n", 10**4),
        ("", "a," * 10**5 + "\n", 100),
        ("", '"', 10**7),
        ("", '"a,1\n', 10**5),
        ("999999999 999999999\n", "1 ", 10),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_huge_file_is_refused_in_little_memory(tmp_path, start, unit, count):
    (tmp_path / "huge").write_text(start + unit * count)
    done = subprocess.run(
        command("convert", tmp_path / "huge"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31)),
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert done.returncode == 2 and "huge:" in done.stderr and len(done.stderr) < 500
