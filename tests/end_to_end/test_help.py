"""What the program says about itself: help, hints, the version, the man page and completion."""

import re
import shlex
import subprocess

import pytest

from program import PROGRAM, SOURCE, need, refusal, run

COMMANDS = sorted(path.stem for path in (SOURCE / "cli/commands").glob("*.cpp"))


def flags_of(command):
    options = run(command, "--help").stdout.split("\nOptions:\n")[1]
    return re.findall(r"^  (--[a-z-]+)", options, re.MULTILINE)


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example_that_the_command_accepts(command):
    text = run(command, "--help").stdout
    assert text == run("help", command).stdout == run(command, "-h").stdout
    assert re.search(rf"^  {command} +\w", run("--help").stdout, re.MULTILINE)
    words = shlex.split(text.split("\nExample:\n")[1].splitlines()[0])
    words = words[words.index("flowisle") + 1 :]
    assert words[0] == command
    assert run(*words, "--help").stdout == text


@pytest.mark.parametrize("command", COMMANDS)
def test_a_slip_gets_the_nearest_name(command):
    assert f"did you mean '{command}'" in refusal(command + "x")
    for flag in flags_of(command):
        assert f"did you mean '{flag}'" in refusal(command, flag + "z")


@pytest.mark.parametrize(
    "words, hint",
    [
        ("--versoin", "--version"),
        ("solve ta01", "ta001"),
        ("solve ta001 --problem flowtim", "flowtime"),
        ("solve ta001 --algorithm ig-bach", "ig-batch"),
        ("solve ta001 --algorithm ig:tao=1", "tau"),
        ("solve ta001 --simd avx", "avx2"),
        ("convert ta001 --layout jobrows", "job-rows"),
        ("convert ta001 --format cvs", "csv"),
        ("generate tailard", "taillard"),
        ("list algoritms", "algorithms"),
    ],
)
def test_values_get_hints_too(words, hint):
    assert f"did you mean '{hint}'" in refusal(*words.split())


def test_bad_usage_names_the_cause():
    assert "a command is missing" in refusal()
    assert "INSTANCE is missing" in refusal("convert")
    assert "unexpected 'ta002'" in refusal("convert", "ta001", "ta002")
    assert "more than once" in refusal("generate", "taillard", "--seed", 1, "--seed", 2)
    assert "--seed" in refusal("generate", "taillard", "--seed")


def test_help_is_printed_once_under_mpirun():
    assert run("solve", "--help", ranks=2).stdout == run("solve", "--help").stdout


def test_version_names_the_build():
    first, *rest = run("--version").stdout.splitlines()
    facts = dict(line.split(": ", 1) for line in rest)
    assert f"\nversion: {first.removeprefix('flowisle ')}\n" in (SOURCE / "CITATION.cff").read_text()
    assert re.fullmatch(r"[0-9a-f]{12}(-dirty)?|unknown", facts["commit"])
    launcher = subprocess.run(["mpirun", "--version"], capture_output=True, text=True).stdout
    assert re.search(r"\d+\.\d+\.\d+", facts["MPI"])[0] in launcher
    assert re.fullmatch(r"\d+\.\d+\.\d+", facts["HDF5"])
    assert facts["vector path"] in ("avx512", "avx2", "sse4", "scalar", "neon")


def test_the_man_page_has_every_option_and_no_warning():
    need("man")
    page = subprocess.run(
        ["man", "--warnings", "-l", "-"],
        input=run("--manual").stdout,
        env={"PATH": "/usr/bin:/bin", "MANWIDTH": "120", "LANG": "C.UTF-8"},
        capture_output=True,
        text=True,
    )
    assert page.stderr == ""
    for command in COMMANDS:
        assert re.search(rf"^   {command}\b", page.stdout, re.MULTILINE)
        assert all(flag in page.stdout for flag in flags_of(command))


@pytest.mark.parametrize(
    "line, offers",
    [
        ("", COMMANDS),
        ("conv", ["convert"]),
        ("solve ta001 --time", ["--time", "--time-factor"]),
        ("solve ta001 --problem f", ["flowtime"]),
        ("solve ta001 --algorithm ig-b", ["ig-batch"]),
        ("convert ta001 --format ", ["csv", "json"]),
        ("convert ta12", ["ta120"]),
        ("generate tai", ["taillard"]),
        ("list p", ["problems"]),
        ("solve ta001 --gantt ", []),
    ],
)
def test_bash_completes(line, offers):
    script = """source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                _flowisle "$1"; echo "${COMPREPLY[@]}" """
    words = [SOURCE / "cli/completion.bash", PROGRAM, *line.split(" ")]
    done = subprocess.run(["bash", "-c", script, "bash", *words], capture_output=True, text=True)
    assert done.stdout.split() == offers
