"""The seventeen curves by prodemog and by its peers, on the same schedules and starting values.

prodemog is timed over the whole `fit` call, with its guesses, summary and standard errors. The
peers are timed over their loops alone. A peer that is not installed is left out.
"""

import functools
import importlib.util
import shutil
import subprocess
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
from schedules import arguments, machine, schedules
from scipy.optimize import curve_fit

import prodemog_core as prodemog
from prodemog_curves import CURVES


class Task:
    """One curve's fits as a peer gets them: the bare formula, on the ages where it is not 0."""

    def __init__(self, curve, rates, start):
        self.curve, self.start = curve, start
        limits = {"U": curve.lower, "V": curve.upper}
        self.formula = functools.partial(curve.formula, **{k: v for k, v in limits.items() if v})
        self.has_threshold = curve.name in ("rayleigh", "maxwell-boltzmann")
        inside = rates.mid_ages < (curve.upper or np.inf)
        self.x, self.observed = rates.mid_ages[inside] - curve.shift, rates.values[:, inside]
        self.unreachable = (rates.values[:, ~inside] ** 2).sum(axis=1)
        self.free = 2 if curve.holds_total else 3

    def model(self, row):
        formula, held = self.formula, tuple(self.start[row, self.free :])
        if self.has_threshold:
            return lambda x, a, b, c: formula(x, a, b, c) * (x > b)
        return (lambda x, *values: formula(x, *values, *held)) if held else formula


def by_curve_fit(task):
    sums, began = [], time.perf_counter()
    for row, observed in enumerate(task.observed):
        try:
            found = curve_fit(
                task.model(row), task.x, observed, task.start[row, : task.free], full_output=True
            )
            sums.append(found[2]["fvec"] @ found[2]["fvec"])
        except RuntimeError:
            sums.append(np.inf)
    return time.perf_counter() - began, np.array(sums)


def by_lmfit(task):
    import lmfit

    def residuals(parameters, model, observed):
        # lmfit gives up at a NaN, where the others just refuse the step.
        return np.fmin(model(task.x, *parameters.valuesdict().values()) - observed, 1e3)

    parameters = lmfit.create_params(**dict.fromkeys("abc"[: task.free], 1.0))
    sums, began = [], time.perf_counter()
    for row, observed in enumerate(task.observed):
        for parameter, value in zip(parameters.values(), task.start[row], strict=False):
            parameter.value = value
        try:
            sums.append(
                lmfit.minimize(residuals, parameters, args=(task.model(row), observed)).chisqr
            )
        except ValueError:
            sums.append(np.inf)
    return time.perf_counter() - began, np.array(sums)


def by_r(task):
    with tempfile.TemporaryDirectory() as folder:
        for name, array in {"x": task.x, "observed": task.observed, "start": task.start}.items():
            np.savetxt(Path(folder, name), array)
        script = Path(__file__).with_name("minpack.R")
        command = ["Rscript", script, folder, task.curve.name, str(task.free)]
        seconds, *sums = subprocess.run(command, capture_output=True, check=True).stdout.split()
    return float(seconds), np.array(sums, dtype=float)


def peers():
    found = {"curve_fit": by_curve_fit}
    if importlib.util.find_spec("lmfit"):
        found["lmfit"] = by_lmfit
    check = ["Rscript", "-e", "library(minpack.lm)"]
    if shutil.which("Rscript") and not subprocess.run(check, capture_output=True).returncode:
        found["R nls.lm"] = by_r
    return found


def measured(curve, rates, others):
    """For prodemog and each peer: microseconds a fit, and the share that reach the best."""
    prodemog.fit(curve.name, rates.take([0]))
    began = time.perf_counter()
    result = prodemog.fit(curve.name, rates)
    starts = result["parameters"]["start"].reshape(-1, 3)
    runs = [(time.perf_counter() - began, result.summary["sse"])]
    task = Task(curve, rates, starts)
    with warnings.catch_warnings(action="ignore"):
        runs += [
            (seconds, sums + task.unreachable) for seconds, sums in (peer(task) for peer in others)
        ]
    best = np.nanmin([sums for _, sums in runs], axis=0)
    return [(seconds / len(rates) * 1e6, np.mean(sums <= best * 1.001)) for seconds, sums in runs]


def main():
    rates, others = schedules(arguments(__doc__).parse_args()), peers()
    print(f"{len(rates):,} schedules; {machine()}")
    print("Microseconds a fit, and the share of fits within 0.1% of the best sum of squares.\n")
    print(f"| curve | prodemog | {' | '.join(others)} |\n|---{'|--:' * (len(others) + 1)}|")

    def show(name, cells):
        print(
            f"| {name} | {' | '.join(f'{t:,.0f} ({share:.1%})' for t, share in cells)} |",
            flush=True,
        )

    rows = []
    for curve in CURVES:
        rows.append(measured(curve, rates, others.values()))
        show(curve.name, rows[-1])
    times, shares = (
        np.exp(np.log(np.array(rows)[:, :, 0]).mean(axis=0)),
        np.mean(rows, axis=0)[:, 1],
    )
    show("geometric mean (mean share)", zip(times, shares, strict=True))
    print(f"| prodemog is faster by | | {' | '.join(f'{t / times[0]:.1f}×' for t in times[1:])} |")


if __name__ == "__main__":
    main()
