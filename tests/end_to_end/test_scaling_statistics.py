"""The figures of `scale`, from times that the test supplies, against SciPy and statsmodels."""

import itertools
import json
import shutil

import h5py
import numpy as np
import pytest
import statsmodels.api as sm
from scipy import optimize, stats

from program import run, run_json


def close(expected):
    return pytest.approx(expected, rel=1e-6, abs=1e-9)


@pytest.fixture(scope="module")
def blank(tmp_path_factory):
    folder = tmp_path_factory.mktemp("blank")
    run("scale", "ta011", "--algorithm", "neh", "--repeats", 1, "--output", folder)
    return folder


@pytest.fixture
def study(blank, tmp_path):
    """Reports on {(ranks, threads): seconds}. A run is censored if its time is negative."""

    def report(mode, times, placements=None, flags=()):
        shutil.copy(blank / "plan.h5", tmp_path)
        (tmp_path / "points").mkdir(exist_ok=True)
        plan = json.loads((blank / "study.json").read_text())
        plan.update(mode=mode, repeats=max(map(len, times.values())))
        plan["points"] = [{"ranks": ranks, "threads": threads} for ranks, threads in times]
        (tmp_path / "study.json").write_text(json.dumps(plan))
        for (ranks, threads), sample in times.items():
            runs = [
                {
                    "seed": seed,
                    "seconds": abs(seconds),
                    "censored": bool(seconds < 0),
                    "iterations": 10 * (ranks if mode == "weak" else 1),
                    "search_seconds": 0.7 * abs(seconds),
                    "communication_seconds": 0.1 * abs(seconds),
                    "placement": (placements or {}).get((ranks, threads), "sound"),
                    "host": "node",
                }
                for seed, seconds in enumerate(map(float, sample))
            ]
            (tmp_path / f"points/{ranks}x{threads}.json").write_text(json.dumps({"runs": runs}))
        return run_json("scale", tmp_path, *flags, env={"PATH": ""})  # no figures

    return report


def amdahl_times(serial, cores, noise=0.03):
    random = np.random.default_rng(1)
    work = random.uniform(8, 12, 7)
    return {(p, 1): work * (serial + (1 - serial) / p) * random.normal(1, noise, 7) for p in cores}


def expected_time(sample):
    return np.abs(sample).sum() / (np.asarray(sample) > 0).sum()


def delta_interval(statistic, columns):
    """For a function of the columns' means, from its numerical gradient."""
    means, count = np.mean(columns, axis=1), len(columns[0])
    gradient = np.array([statistic(means + 1e-20j * step).imag * 1e20 for step in np.eye(len(means))])
    error = np.sqrt(gradient @ np.cov(columns) @ gradient / count)
    return stats.t.interval(0.95, count - 1, statistic(means), error)


@pytest.mark.parametrize("level", [0.95, 0.99])
def test_speedup_efficiency_and_karp_flatt(study, level):
    times = amdahl_times(0.1, [1, 2, 4, 16])
    points = study("strong", times, flags=["--confidence", level])["points"]
    base = times[1, 1]
    for point in points[1:]:
        p, own = point["ranks"], times[point["ranks"], 1]
        speedup = base.mean() / own.mean()
        paired = stats.ttest_rel(base / base.mean(), own / own.mean()).confidence_interval(level)
        alone = stats.ttest_1samp(own / own.mean() - 1, 0).confidence_interval(level)
        assert point["seconds"] == close(own.mean())
        assert point["seconds_interval"] == close(own.mean() * np.exp(alone))
        assert point["speedup"] == close(speedup)
        assert point["speedup_interval"] == close(speedup * np.exp(paired))
        assert point["efficiency"] == close(speedup / p)
        assert point["efficiency_interval"] == close(speedup / p * np.exp(paired))
        assert point["karp_flatt"] == close((p / speedup - 1) / (p - 1))
        assert point["shares"] == close({"search": 0.7, "communication": 0.1, "idle": 0.2})


def test_amdahls_law_is_fitted_to_sound_points_of_one_kind(study):
    times = amdahl_times(0.1, [1, 2, 4, 16])
    cores = np.array([2, 4, 16])
    extra = {(32, 1): times[1, 1] * 3, (1, 2): times[1, 1] * 0.75}
    mixed = dict(sorted({**times, **extra}.items(), key=lambda item: np.prod(item[0])))
    answer = study("strong", mixed, {(32, 1): "oversubscribed"})
    over_ranks, over_threads = answer["amdahl"]

    slowness = [times[p, 1].mean() / times[1, 1].mean() for p in cores]
    (serial,), _ = optimize.curve_fit(lambda p, f: f + (1 - f) / p, cores, slowness)
    assert over_ranks["points"] == ["1x1", "2x1", "4x1", "16x1"]
    assert over_ranks["serial_fraction"] == close(serial)
    solver = np.linalg.pinv((1 - 1 / cores)[:, None])[0]
    interval = delta_interval(lambda m: solver @ (m[1:] / m[0] - 1 / cores), list(times.values()))
    assert over_ranks["serial_fraction_interval"] == close(interval)
    assert over_threads["serial_fraction"] == close(0.5)
    assert answer["points"][-1]["placement"] == "oversubscribed"


def test_nothing_is_fitted_to_a_bad_baseline(study):
    answer = study("strong", amdahl_times(0.1, [1, 2]), {(1, 1): "badly bound"})
    assert answer["amdahl"] == [] and "doubtful" in answer["alerts"][0]


def test_the_baseline_is_the_smallest_point(study):
    point = study("strong", {(4, 1): [6, 6], (16, 1): [2, 2]})["points"][1]
    assert (point["speedup"], point["efficiency"]) == close((3, 0.75))
    assert point["speedup_interval"] == close([3, 3])


def test_very_short_runs_are_named(study):
    assert "under 10 ms on 2 ranks" in study("strong", {(1, 1): [0.012], (2, 1): [0.007]})["alerts"][0]


def test_weak_scaling_counts_the_larger_work(study):
    answer = study("weak", {(1, 1): [2, 2], (4, 1): [2.5, 2.5]})
    point = answer["points"][1]
    assert (point["speedup"], point["efficiency"]) == close((3.2, 0.8))
    assert (point["karp_flatt"], answer["amdahl"], answer["alerts"]) == (None, [], [])


@pytest.mark.parametrize("times", [([4], [2]), ([4, 4, 4], [2, 2])], ids=["single", "unpaired"])
def test_too_few_runs_give_no_interval(study, times):
    answer = study("strong", dict(zip([(1, 1), (2, 1)], times)))
    assert (answer["points"][1]["speedup"], answer["points"][1]["speedup_interval"]) == (2, None)
    assert answer["amdahl"][0]["serial_fraction_interval"] is None


def test_censored_runs_are_counted(study):
    one = np.array([1.0, -5, 2, 2, -2, 4.5, -5, 0.5, 3])  # with ties, of both kinds
    two = np.array([0.5, 3, 2, 1, 1, -5, 2.5, 0.25, 1])
    never = -np.full(9, 5.0)
    answer = study("target", {(1, 1): one, (2, 1): two, (4, 1): never})
    first, second, third = answer["points"]

    assert [point["censored"] for point in answer["points"]] == [3, 1, 9]
    assert first["seconds"] == close(25 / 6)
    assert second["speedup"] == close(expected_time(one) / expected_time(two))
    columns = [np.abs(one), one > 0, np.abs(two), two > 0]
    interval = delta_interval(lambda m: np.log(m[0] / m[1] / (m[2] / m[3])), columns)
    assert second["speedup_interval"] == close(np.exp(interval))
    for point, sample in (first, one), (second, two):
        assert point["median_seconds"] == sm.SurvfuncRight(np.abs(sample), sample > 0).quantile(0.5)
    assert (third["seconds"], third["speedup"], third["median_seconds"]) == (None, None, None)
    assert answer["prediction"] == []
    assert "No run reached" in answer["alerts"][0] and "no prediction" in answer["alerts"][1]


def enumerated_speedup(sample, searches):
    teams = [
        min((seconds for seconds in team if seconds > 0), default=min(team))
        for team in itertools.combinations(sample, searches)
    ]
    return expected_time(sample) / expected_time(teams)


def test_the_prediction_equals_an_enumeration_of_all_teams(study):
    sample = np.round(np.random.default_rng(2).exponential(1, 16), 1) + 0.1
    sample = np.append(sample, [-4, -4.5, -4, -3])
    predictions = study("target", {(1, 1): sample})["prediction"]
    assert [prediction["cores"] for prediction in predictions] == [2, 3]
    for prediction in predictions:
        speedup = enumerated_speedup(sample, prediction["cores"])
        logs = np.log([enumerated_speedup(np.delete(sample, k), prediction["cores"]) for k in range(20)])
        interval = stats.t.interval(0.95, 19, np.log(speedup), np.sqrt(19 * logs.var()))
        assert prediction["speedup"] == close(speedup)
        assert prediction["speedup_interval"] == close(np.exp(interval))


def test_the_prediction_follows_known_distributions(study):
    """Shifted exponential times give (shift + 1) / (shift + 1 / k), and constant times give 1."""
    quantiles = stats.expon.ppf((np.arange(400) + 0.5) / 400)
    for shift in 0, 0.5:
        for prediction in study("target", {(1, 1): shift + quantiles})["prediction"][:4]:
            expected = (shift + 1) / (shift + 1 / prediction["cores"])
            assert prediction["speedup"] == pytest.approx(expected, rel=0.03)
    constant = study("target", {(1, 1): [3] * 10})["prediction"][0]
    assert [constant["speedup"], *constant["speedup_interval"]] == close([1, 1, 1])


@pytest.mark.parametrize(
    "arguments, counts",
    [
        (["ta021", "--jobs", "5,10,20", "--machines", "4,20"], ["jobs", "machines"]),
        (["ta021", "--jobs", "5,10,20"], ["jobs"]),
        (["ta021", "--machines", "5,10,20"], ["machines"]),
    ],
)
def test_power_laws_equal_least_squares(tmp_path, arguments, counts):
    flags = ["--mode", "size", "--algorithm", "neh", "--repeats", 3, "--output", tmp_path]
    answer = run_json("scale", *arguments, *flags, env={"PATH": ""})
    with h5py.File(tmp_path / "trials/results.h5") as file:
        seconds = file["trials/seconds"][:].reshape(-1, 3).mean(axis=1)
    assert [point["seconds"] for point in answer["points"]] == close(seconds)

    sizes = np.log([[point[count] for count in counts] for point in answer["points"]])
    model = sm.OLS(np.log(seconds), sm.add_constant(sizes)).fit()
    (fit,) = answer["fits"]
    assert (np.log(fit["factor"]), fit["r_squared"]) == close((model.params[0], model.rsquared))
    for column, count in enumerate(counts, 1):
        assert fit[f"{count}_exponent"] == close(model.params[column])
        assert fit[f"{count}_exponent_interval"] == close(model.conf_int()[column])
    assert all(fit[f"{count}_exponent"] is None for count in {"jobs", "machines"} - set(counts))
