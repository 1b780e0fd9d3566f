"""Time `fertgui fit` beside a loop of single-start lmfit fits, and single fits from Python.

python tests/bench/speed.py [FILE] [--repeats 3]

Without a file it makes 250 single-year schedules from the bundled examples.
"""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import lmfit
import numpy as np
from scipy import special

import fertgui
from fertgui import examples
from fertgui.data.age_grid import grid_of
from fertgui.data.schedule import Kind
from fertgui.fitting.fit import fit_many
from fertgui.fitting.request import FitRequest
from fertgui.models import CATALOGUE, models_for

MODELS = ["hadwiger", "gamma", "beta", "pk1", "pk2", "pk2-adjusted", "hadwiger-mixture"]


# lmfit gets plain formulas: fertgui's own compute derivatives as well, which would slow it unfairly.
def hadwiger(x, a, b, c):
    return a * b / c * (c / x) ** 1.5 * np.exp(-(b**2) * (c / x + x / c - 2))


def hump(x, height, top, before, after):
    return height * np.exp(-(((x - top) / np.where(x <= top, before, after)) ** 2))


def gamma(x, total, shape, scale, origin):
    t = np.maximum(x - origin, 1e-200) / scale
    return total / scale * np.exp((shape - 1) * np.log(t) - t - special.gammaln(shape))


def beta(x, total, first, last, p, q):
    u = np.clip((x - first) / (last - first), 1e-200, 1 - 1e-16)
    return total / (last - first) * np.exp((p - 1) * np.log(u) + (q - 1) * np.log(1 - u) - special.betaln(p, q))


PLAIN = {
    "hadwiger": hadwiger,
    "gamma": gamma,
    "beta": beta,
    "pk1": hump,
    "pk2": lambda x, *v: v[0] * np.exp(-(((x - v[1]) / v[2]) ** 2)) + v[3] * np.exp(-(((x - v[4]) / v[5]) ** 2)),
    "pk2-adjusted": lambda x, *v: hump(x, *v[:4]) + v[4] * np.exp(-(((x - v[5]) / v[6]) ** 2)),
    "hadwiger-mixture": lambda x, a, m, *v: hadwiger(x, a * m, *v[:2]) + hadwiger(x, a * (1 - m), *v[2:]),
}


def lmfit_sse(schedule, key):
    """One start from the observed moments."""
    grid, observed, used = grid_of(schedule), schedule.observed, schedule.used
    total, mean, variance = map(float, grid.moments(observed))
    peak, sd, b = np.nanmax(observed), variance**0.5, mean / (2 * variance) ** 0.5
    start = {
        "hadwiger": (total / 1.77, b, mean),
        "gamma": (total, (mean - 12) ** 2 / variance, variance / (mean - 12), 12),
        "beta": (total, 13, 52, 4, 4 * (52 - mean) / (mean - 13)),
        "pk1": (peak, mean - 1, 1.2 * sd, 1.6 * sd),
        "pk2": (peak / 3, mean - sd, 0.7 * sd, peak, mean + 1, 1.3 * sd),
        "pk2-adjusted": (peak / 3, mean - sd, 0.6 * sd, 0.9 * sd, peak, mean + 1, 1.3 * sd),
        "hadwiger-mixture": (total / 1.77, 0.3, 1.3 * b, mean - sd, 1.3 * b, mean + 2),
    }[key]
    parameters = lmfit.Parameters()
    for parameter, value in zip(CATALOGUE[key].parameters, start, strict=True):
        parameters.add(parameter.name, value, min=parameter.bounds[0], max=parameter.bounds[1])

    def residuals(current):
        return (grid.row_means(PLAIN[key](grid.points, *current.valuesdict().values())) - observed)[used]

    return lmfit.minimize(residuals, parameters, nan_policy="propagate").chisqr


def bundled_file(folder):
    """Countries' five-year rates split into single years by a spline, with the noise of 30,000 women per age."""
    random, ages, lines = np.random.default_rng(0), np.arange(13, 55), ["schedule,age,asfr"]
    for schedule in examples.world()[::67][:250]:
        fit = fertgui.fit(schedule, "cubic-spline")
        rates = FitRequest(schedule, fit.model).adapted_model().evaluate(ages + 0.5, fit.parameters)
        noisy = random.poisson(rates * 30_000) / 30_000
        lines += [f'"{schedule.name}",{age},{rate:.5f}' for age, rate in zip(ages, noisy, strict=True)]
    path = Path(folder) / "simulated.csv"
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def timed(work):
    began = time.perf_counter()
    return work(), time.perf_counter() - began


def main(path, repeats):
    schedules = fertgui.read(path)
    command = [sys.executable, "-m", "fertgui", "fit", path, "--model", ",".join(MODELS), "--format", "json"]
    ours, theirs = [], []
    for _ in range(repeats):
        run, seconds = timed(lambda: subprocess.run(command, capture_output=True, check=True))
        ours.append(seconds)
        with np.errstate(all="ignore"):
            sums, seconds = timed(lambda: [lmfit_sse(one, key) for one in schedules for key in MODELS])
        theirs.append(seconds)
    ratio = np.array(sums) / [fit["sse"] for fit in json.loads(run.stdout)]
    our_time, their_time = statistics.median(ours), statistics.median(theirs)
    print(
        f"{len(ratio)} fits: fertgui {our_time:.2f} s with start-up, lmfit loop {their_time:.2f} s, ratio "
        f"{our_time / their_time:.2f}"
    )
    print(
        f"lmfit reaches fertgui's fit in {(ratio <= 1.001).mean():.0%}, and beats it in {(ratio < 0.999).sum()} cases"
    )
    sample, keys = schedules[:: max(1, len(schedules) // 12)], [model.key for model in models_for(Kind.FERTILITY)]
    fertgui.fit(sample[0], "cubic-spline")  # loads SciPy's splines
    single = [1000 * timed(lambda one=one, key=key: fertgui.fit(one, key))[1] for one in sample for key in keys]
    print(
        f"one fit: median {np.median(single):.0f} ms, 95th percentile {np.percentile(single, 95):.0f} ms, most "
        f"{max(single):.0f} ms"
    )
    every = [timed(lambda one=one: fit_many([FitRequest(one, key) for key in keys]))[1] for one in sample]
    print(f"all {len(keys)} models on one schedule: median {np.median(every):.2f} s, most {max(every):.2f} s")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?")
    parser.add_argument("--repeats", type=int, default=3)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        main(args.file or bundled_file(scratch), args.repeats)
