"""How often do 95% intervals hold the truth? Populations are simulated from known curves, then fitted.

python tests/bench/coverage.py [--populations 1000] [--draws 400] [--women 5000]
"""

import argparse
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import fertgui
from fertgui.data.schedule import revised
from fertgui.export.results import estimates_table
from fertgui.fitting.bootstrap import bootstrap
from fertgui.fitting.figures import figures_of
from fertgui.fitting.simulate import simulate
from fertgui.models import CATALOGUE

CASES = [
    (key, loss, counts)
    for key in ("hadwiger", "pk2")
    for loss, counts in (("ls", False), ("ls", True), ("poisson", True))
]


def coverage(key, loss, counts, args):
    model, hits = CATALOGUE[key], defaultdict(lambda: defaultdict(list))
    for seed in range(args.populations):
        schedule = simulate(model, model.defaults, args.women, seed)
        schedule = schedule if counts else revised(schedule, exposures=None)
        figures = figures_of(schedule, model, model.defaults)
        truth = model.defaults | {"TFR": figures["tfr"], "Mean age": figures["mean_age"]}
        fit = fertgui.fit(schedule, key, loss=loss)
        for name, _, error, low, high, boot_low, boot_high in estimates_table(
            fit, bootstrap(schedule, fit, args.draws, seed + 10**6)
        ).rows:
            hits["bootstrap"][name].append(boot_low <= truth[name] <= boot_high)
            if error is not None:
                hits["asymptotic"][name].append(low <= truth[name] <= high)
    return "\n".join(
        f"{key:9}{loss:8}{'counts' if counts else 'rates':7}{method:11}"
        + "  ".join(f"{name} {100 * np.mean(held):.1f}" for name, held in by_name.items())
        for method, by_name in hits.items()
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--populations", type=int, default=1000)
    parser.add_argument("--draws", type=int, default=400)
    parser.add_argument("--women", type=int, default=5000)
    args = parser.parse_args()
    with ProcessPoolExecutor() as pool:
        for future in [pool.submit(coverage, *case, args) for case in CASES]:
            print(future.result(), flush=True)
