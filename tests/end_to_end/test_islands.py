"""Islands under a real mpirun, judged by what h5py reads from `solve --output`."""

import itertools

import h5py
import numpy as np
import pytest

from program import BUILD, refusal, run, run_json

LOGS = ("trajectories", "island_trajectories", "migrations", "diversity", "sequences")
COUNTS = ("objective", "iterations", "evaluations", "migrants_sent", "migrants_accepted", "optimal")
TCP = {"OMPI_MCA_btl": "self,tcp"}


@pytest.fixture
def solve(tmp_path):
    """Gives the tables of the trial's file, each as a dict of columns, and the JSON as "json"."""

    def solve(options, **launch):
        file = tmp_path / "trial.h5"
        tables = {"json": run_json("solve", *options.split(), "--output", file, **launch)}
        with h5py.File(file) as results:
            for name in ("trials", "ranks", *LOGS):
                tables[name] = {key: column[:].tolist() for key, column in results[name].items()}
        return tables

    return solve


def timeless(trial):
    """All that must repeat."""
    logs = {name: {k: v for k, v in trial[name].items() if k != "seconds"} for name in LOGS}
    return logs, [trial["trials"][name] for name in COUNTS]


def edges(trial):
    return set(zip(trial["migrations"]["source"], trial["migrations"]["destination"]))


REPEATING = {
    "sgat": "ta041 --algorithm sgat --islands 6 --iterations 300 --migrate-every 20 --migrants 3 "
    "--topology torus --emigrants tournament",
    "mixed": "ta021 --problem flowtime --algorithm sgat --algorithm ig --algorithm neh "
    "--algorithm memetic --islands 5 --iterations 12 --migrate-every 2 --topology random "
    "--emigrants random --replace random",
    "tree": "ta051 --problem no-wait --algorithm memetic:depth=4 --iterations 15",
    "trees": "ta051 --problem no-wait --algorithm memetic --islands 2 --iterations 20",
    "target": "ta021 --algorithm sgat --algorithm ig --islands 5 --migrate-every 7 --target 2305",
}


@pytest.mark.parametrize("name", REPEATING)
def test_results_and_logs_are_the_same_on_any_ranks_and_threads(solve, name):
    options = REPEATING[name]
    alone = solve(f"{options} --threads 1")
    assert len(alone["trajectories"]["objective"]) > 1
    assert name == "tree" or 0 < sum(alone["migrations"]["accepted"])
    for ranks, threads, env in ((1, 2, None), (2, 1, TCP), (3, 2, None), (5, 1, None)):
        spread = solve(f"{options} --threads {threads}", ranks=ranks, env=env)
        assert timeless(spread) == timeless(alone), f"{ranks} ranks of {threads} threads"
        assert all(seconds > 0 for seconds in spread["ranks"]["search_seconds"])


def both_ways(pairs):
    return {edge for a, b in pairs for edge in ((a, b), (b, a))}


CYCLE = {(1, 2), (2, 3), (3, 4), (4, 5), (5, 6), (6, 1)}
EDGES_OF_SIX = {
    "ring": CYCLE,
    "biring": both_ways(CYCLE),
    "torus": both_ways([(1, 2), (2, 3), (3, 1), (4, 5), (5, 6), (6, 4), (1, 4), (2, 5), (3, 6)]),
    "hypercube": both_ways([(1, 2), (1, 3), (2, 4), (3, 4), (1, 5), (2, 6), (5, 6)]),
    "complete": set(itertools.permutations(range(1, 7), 2)),
    "tree": both_ways([(1, 2), (1, 3), (2, 4), (2, 5), (3, 6)]),
    "none": set(),
}
SIX = "ta041 --algorithm sgat --islands 6 --iterations 40 --migrate-every 10 --migrants 2"


@pytest.mark.parametrize("mode", ["", "--async"])
@pytest.mark.parametrize("topology", EDGES_OF_SIX)
def test_every_edge_delivers_every_migrant(solve, topology, mode):
    trial = solve(f"{SIX} --topology {topology} {mode}", ranks=2)
    log = trial["migrations"]
    expected = [(*edge, at) for edge in EDGES_OF_SIX[topology] for at in (10, 20, 30, 40)] * 2
    assert sorted(zip(log["source"], log["destination"], log["iteration"])) == sorted(expected)
    assert trial["json"]["migrations"]["sent"] == len(expected)
    assert trial["json"]["migrations"]["accepted"] == sum(log["accepted"])


def test_a_random_topology_joins_all_islands_and_follows_the_seed(solve):
    graph = edges(solve(f"{SIX} --topology random", ranks=2))
    steps = np.identity(6)
    for source, destination in graph:
        steps[source - 1, destination - 1] = 1
    assert np.linalg.matrix_power(steps, 5).all() and len(graph) <= 12
    assert graph != edges(solve(f"{SIX} --topology random --seed 2"))


def test_a_migrant_is_the_best_that_its_source_had(solve):
    trial = solve("ta041 --algorithm sgat --islands 3 --iterations 200 --migrate-every 200")
    own, log = trial["island_trajectories"], trial["migrations"]
    points = list(zip(own["island"], own["iteration"], own["objective"]))
    for source, destination, objective in zip(log["source"], log["destination"], log["objective"]):
        assert objective == min(v for island, at, v in points if island == source and at < 200)
        assert objective >= min(v for island, _, v in points if island == destination)
    assert len(log["source"]) == 3


def test_random_replacement_takes_migrants_that_are_worse_than_all(solve):
    weak_to_strong = (
        "ta041 --algorithm sgat:pls=1 --algorithm sgat:pls=0,pc=0,pm=0 --iterations 400 "
        "--migrate-every 400 --migrants 50 --replace"
    )

    def taken(policy):
        log = solve(f"{weak_to_strong} {policy}")["migrations"]
        return sum(np.array(log["accepted"])[np.array(log["destination"]) == 1])

    assert taken("worst") <= 1 and taken("random") >= 49


def test_diversity_falls_as_a_population_converges(solve):
    log = solve("ta041 --algorithm sgat --islands 2 --iterations 1000")["diversity"]
    assert log["iteration"] == sorted(list(range(0, 1001, 100)) * 2)
    # Two random orders of 50 jobs agree at one position in 50.
    assert log["diversity"][0] == pytest.approx(0.98, abs=0.01)
    assert 0 < log["diversity"][-1] < 0.9


def test_a_long_log_is_thinned_and_the_file_says_so(solve):
    trial = solve(
        "ta001 --algorithm sgat:population=4 --islands 8 --topology complete --migrate-every 1 "
        "--iterations 3000 --problem flowtime"
    )
    [stride] = trial["trials"]["log_stride"]
    assert stride > 1 and trial["trials"]["migrants_sent"] == [56 * 3000]
    assert sorted(set(trial["migrations"]["iteration"])) == list(range(stride, 3001, stride))


def test_one_island_is_the_plain_search_on_any_ranks(solve):
    options = "ta021 --algorithm ig --iterations 50"
    plain = solve(options)
    island = solve(f"{options} --islands 1 --topology hypercube --migrate-every 1", ranks=3)
    assert timeless(island) == timeless(plain)
    assert island["json"]["migrations"]["sent"] == 0


def test_spare_ranks_idle_and_are_named():
    done = run("solve", "ta021", "--algorithm", "sgat", "--islands", 2, "--migrate-every", 1,
               "--iterations", 30, ranks=4)  # fmt: skip
    assert "60 migrants sent" in done.stdout
    assert done.stderr.count("only 2 of 4 ranks will search") == 1


@pytest.mark.parametrize("mode", ["", "--async"])
def test_eight_ranks_with_large_batches_and_an_island_done_early(solve, mode):
    # A batch of 50 sequences of 500 jobs is far above the size that MPI sends unasked.
    trial = solve(
        "ta111 --algorithm neh" + 7 * " --algorithm sgat:pls=0" + " --topology complete "
        f"--migrants 50 --migrate-every 1 --iterations 4 {mode}",
        ranks=8,
    )
    from_neh = 1 if mode else 4
    assert trial["json"]["migrations"]["sent"] == 7 * (from_neh + 7 * 50 * 4)
    assert trial["json"]["iterations"] == 7 * 4


@pytest.mark.parametrize("algorithm, islands", [("sgat", 4), ("memetic", 1), ("memetic", 2)])
def test_a_failure_or_a_stop_ends_all_ranks_and_leaves_no_message(algorithm, islands):
    probe = BUILD / "tests" / "archipelago_probe"
    lines = run(algorithm, islands, program=probe, ranks=3).stdout.splitlines()
    assert lines[0].endswith(" done done 0")
    assert lines[1:] == [
        "broken broken broken 0", lines[0], "stopped stopped stopped 0", lines[0],
    ]  # fmt: skip


@pytest.mark.parametrize("mode", ["", "--async"])
def test_a_target_stops_islands_that_could_never_reach_it(mode):
    idler = "sgat:pls=0,pc=0,pm=0"
    result = run_json("solve", "ta021", "--algorithm", idler, "--algorithm", idler, "--algorithm",
                      "ig", "--topology", "none", "--target", 2310, *mode.split(), ranks=3)  # fmt: skip
    assert result["objective"] <= 2310


@pytest.mark.parametrize(
    "options",
    ["--algorithm sgat --islands 5", "--algorithm ig --islands 2 --async", "--algorithm memetic"],
)
def test_each_rank_accounts_for_its_time(solve, options):
    trial = solve(f"ta051 --time 0.3 {options}", ranks=2)
    assert [rank["rank"] for rank in trial["json"]["ranks"]] == [0, 1]
    first = trial["json"]["ranks"][0]
    parts = [first[f"{part}_seconds"] for part in ("search", "communication", "idle")]
    assert all(part > 0 for part in parts)
    assert sum(parts) == pytest.approx(trial["json"]["seconds"]) and sum(parts) >= 0.3
    for column in ("seconds", "evaluations"):
        assert trial["trajectories"][column] == sorted(trial["trajectories"][column])
    assert trial["trajectories"]["objective"][-1] == trial["json"]["objective"]


def test_messages_of_a_rank_do_not_grow_with_the_ring(solve):
    for ranks in (2, 4):
        options = f"ta021 --algorithm sgat --islands {3 * ranks} --iterations 50 --migrate-every 5"
        assert solve(options, ranks=ranks)["ranks"]["messages"] == [10] * ranks


def test_auto_uses_every_rank_only_under_a_time_budget(solve):
    timed = run_json("solve", "ta051", "--time", 0.2, ranks=3)
    assert timed["islands"] == 3 and timed["migrations"]["async"]
    counted = "ta051 --iterations 30"
    assert timeless(solve(counted, ranks=3)) == timeless(solve(counted))


@pytest.mark.parametrize("problem", ["makespan", "flowtime", "tardiness"])
def test_the_ranks_of_auto_make_a_wide_pass_together(tmp_path, problem):
    shop = tmp_path / "shop.json"
    run("generate", "tardiness", "--jobs", 300, "--machines", 50, "--output", shop)
    options = ("--problem", problem, "--time", 1, "--threads", 1, "--topology", "none")
    # With so little memory a pass is short, and each of its 74 trades is a message.
    together = run_json("solve", shop, *options, "--algorithm", "auto:memory=0.1,beam=0.5", ranks=3)
    assert min(rank["messages"] for rank in together["ranks"]) > 74
    assert together["objective"] < run_json("solve", shop, *options, "--algorithm", "neh")["objective"]
    # A rank that reaches the target leaves no other waiting for it.
    target = ("--target", 1.03 * together["objective"] + 1, "--time", 250, "--threads", 1)
    assert run_json("solve", shop, "--problem", problem, *target, ranks=3, timeout=200)["islands"] == 3


def test_a_budget_may_end_at_any_point_of_a_joint_pass(tmp_path):
    run("generate", "taillard", "--jobs", 120, "--machines", 50, "--output", tmp_path / "shop.json")
    experiment = '[[experiment]]\ninstances = ["shop.json"]\nranks_per_trial = 3\ntime = {}\n'
    budgets = "".join(experiment.format(milliseconds / 1000) for milliseconds in range(2, 22, 2))
    (tmp_path / "c.toml").write_text("replicates = 10\n" + budgets)
    run("run", tmp_path / "c.toml", "--output", tmp_path / "results", ranks=3)
    assert run_json("verify", tmp_path / "results")["checked"] == 100


@pytest.mark.parametrize(
    "options, cause",
    [
        ("--islands 0", "--islands"),
        ("--islands 4 --topology rign", "did you mean 'ring'"),
        ("--islands 4 --migrate-every 0", "--migrate-every"),
        ("--islands 4 --migrants -1", "--migrants"),
        ("--islands 4 --emigrants bets", "did you mean 'best'"),
        ("--islands 4 --replace oldest", "choices: random, worst"),
        ("--islands 1 --algorithm ig --algorithm sgat", "2 algorithms need at least as many islands"),
        ("--islands 2000 --topology complete", "at most 1024 islands"),
        ("--algorithm ig --algorithm sgta", "did you mean 'sgat'"),
    ],
)
def test_impossible_islands_are_refused(options, cause):
    assert cause in refusal("solve", "ta001", *options.split())
