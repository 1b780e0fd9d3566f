"""How often does one click reach the best fit that a brute-force search finds?

python tests/bench/optimum.py [FILE] [--most 40] [--women 300] [--models a,b] [--loss poisson]

Without a file it uses the bundled examples. --women redraws each schedule as a population with so many women per age.
"""

import argparse
import time

import numpy as np

import fertgui
from fertgui import examples
from fertgui.data.age_grid import grid_of
from fertgui.data.schedule import Kind, revised
from fertgui.fitting.fit import fit_many, never_cancelled
from fertgui.fitting.losses import Observations
from fertgui.fitting.request import FitRequest, Loss
from fertgui.fitting.solver import Solver
from fertgui.fitting.space import Space
from fertgui.models import models_for


def brute_force(request, starts, random):
    """The lowest cost from many random starts, none of them dropped early."""
    model = request.adapted_model()
    space = Space(model, request.settings, grid_of(request.schedule))
    data = Observations.of([request.schedule], request.loss)
    values = np.column_stack([random.uniform(*parameter.usual, starts) for parameter in model.parameters])
    with np.errstate(all="ignore"):
        factor = data.values.sum() / (space.predict(values) * (data.weights > 0)).sum(1)
        values[:, [parameter.level for parameter in model.parameters]] *= np.nan_to_num(factor, posinf=1)[:, None]
        solver = Solver(space, data, never_cancelled)
        candidates = solver.begin(np.zeros(starts, int), space.coordinates(values))
        solver.advance(candidates, 120, 1e-7)
    return candidates.cost.min()


def redrawn(schedule, women, random):
    exposures = women * np.array(schedule.widths)
    rates = random.poisson(np.nan_to_num(schedule.observed) * exposures) / exposures
    return revised(schedule, values=tuple(rates.tolist()), exposures=tuple(exposures.tolist()))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?")
    parser.add_argument("--most", type=int, default=40)
    parser.add_argument("--starts", type=int, default=300)
    parser.add_argument("--women", type=int)
    parser.add_argument("--models")
    parser.add_argument("--loss", default="ls")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    random = np.random.default_rng(args.seed)
    pool = fertgui.read(args.file) if args.file else examples.practice() + examples.nigeria() + examples.world()[::400]
    schedules = [pool[i] for i in random.permutation(len(pool))[: args.most]]
    if args.women:
        schedules = [redrawn(schedule, args.women, random) for schedule in schedules]
    reached = total = 0
    for key in args.models.split(",") if args.models else [model.key for model in models_for(Kind.FERTILITY)]:
        requests = [FitRequest(schedule, key, loss=Loss(args.loss)) for schedule in schedules]
        began = time.perf_counter()
        results = fit_many(requests)
        seconds = time.perf_counter() - began
        pairs = [(q, r) for q, r in zip(requests, results, strict=True) if r.rows_used > r.free_parameters]
        ratios = {r.schedule: (r.objective + 1e-12) / (brute_force(q, args.starts, random) + 1e-12) for q, r in pairs}
        missed = {name: round(float(ratio), 3) for name, ratio in ratios.items() if ratio > 1.001}
        reached, total = reached + len(ratios) - len(missed), total + len(ratios)
        print(f"{key:24} {len(ratios) - len(missed)}/{len(ratios)} in {seconds:.1f} s", missed or "", flush=True)
    print(f"{reached}/{total} within 0.1% of the brute-force optimum")


if __name__ == "__main__":
    main()
