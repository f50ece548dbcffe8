"""Compare each law's fit with the best of many scipy searches, on real life tables.

    python plugins/further_laws/check_optimum.py DATA_FOLDER [--tables N] [--starts N] [LAW ...]

The folder holds the files named in FILES. The residuals here are written apart from the product's:
only each law's formula and bounds are shared.
"""

import argparse
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares
from scipy.special import expit, logit

import prodemog_core as prodemog
from prodemog_core import Array, LifeTable, SurvivalLaw
from prodemog_further_laws import LAWS

FILES = (
    "lifetables/hmd_all_both_5x5.csv",
    "lifetables/hmd_france_1x1.csv",
    "lifetables/hmd_sweden_female_1x1.csv",
    "wpp/wpp2019_mx_abridged.csv",
)
# A fit has reached the optimum if its sum of squares is within this share of the best found.
NEAR = 1e-3
# Sums of squares below this are those of exact fits.
EXACT = 1e-12


def residuals_of(law: SurvivalLaw, ages: Array, lx: Array) -> Callable[[Array], Array]:
    """The residuals of one table, as a function of the parameters."""
    used = (ages >= law.from_age) & (ages <= law.to_age)
    ages, lx = ages[used], lx[used]
    if law.gives == "survivors":
        return lambda values: law.at(ages, *values) - lx
    with np.errstate(all="ignore"):
        observed = np.log(np.log(lx[:-1] / lx[1:]))
    years = np.arange(ages[0], ages[-1])
    roots, weights = np.polynomial.legendre.leggauss(12)
    # Drawn towards birth, where a hazard may be infinite.
    power, t = np.where(years == 0, 5, 1)[:, None], (roots + 1) / 2
    points, shares = years[:, None] + t**power, weights / 2 * power * t ** (power - 1)

    def residuals(values: Array) -> Array:
        if law.gives == "hazard":
            yearly = (law.at(points, *values) * shares).sum(axis=1)
        else:
            yearly = -np.log1p(-law.at(years, *values))
        lost = np.add.reduceat(yearly, (ages[:-1] - ages[0]).astype(int))
        return np.asarray((np.log(lost) - observed)[np.isfinite(observed)])

    return residuals


def best_by_scipy(law: SurvivalLaw, ages: Array, lx: Array, guess: Array, starts: int) -> float:
    """The least sum of squares from the guess and from random starts around it."""
    lower, upper = np.array([(each.lower, each.upper) for each in law.parameters]).T
    residuals, random = residuals_of(law, ages, lx), np.random.default_rng(0)
    bounded, floored = np.isfinite(upper), np.isfinite(lower)

    def searched(position: Array) -> Array:
        above = np.where(bounded, (upper - lower) * expit(position), np.exp(position))
        values = np.where(floored, lower + above, position * np.abs(guess))
        return np.nan_to_num(residuals(values), nan=1e9, posinf=1e9, neginf=-1e9)

    with np.errstate(all="ignore"):
        centre = np.where(bounded, logit((guess - lower) / (upper - lower)), np.log(guess - lower))
        centre = np.where(floored, centre, 1.0)
        moves = [np.zeros(len(guess)), *random.normal(0, 0.7, (starts - 1, len(guess)))]
        found = [
            least_squares(searched, centre + move, method="lm", max_nfev=100).cost for move in moves
        ]
    return 2 * min(found)


def compare(law: SurvivalLaw, tables: LifeTable, starts: int) -> tuple[Array, Array]:
    """For each table, our sum of squares over scipy's best, and whether ours has converged.

    The ratio is NaN for a table that the law refuses.
    """
    try:
        result = prodemog.fit(law, tables)
    except prodemog.ProdemogError:
        return np.full(len(tables), np.nan), np.zeros(len(tables), dtype=bool)
    fitted, best = ~result.summary["problem"].astype(bool), np.full(len(tables), np.nan)
    guesses = result["parameters"]["start"].reshape(fitted.sum(), -1)
    best[fitted] = [
        best_by_scipy(law, tables.ages, lx, guess, starts)
        for lx, guess in zip(tables.lx[fitted], guesses, strict=True)
    ]
    return (result.summary["sse"] + EXACT) / (best + EXACT), result.summary["converged"]


def spaced(path: Path, count: int) -> LifeTable:
    """Some tables, evenly spread through a file."""
    tables = prodemog.read(path, [LifeTable])
    assert isinstance(tables, LifeTable)
    return tables.take(np.unique(np.linspace(0, len(tables) - 1, count).astype(int)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="the data folder")
    parser.add_argument("laws", nargs="*", help="by default, all")
    parser.add_argument("--tables", type=int, default=13, help="tables from each file")
    parser.add_argument("--starts", type=int, default=6, help="scipy searches for each table")
    arguments = parser.parse_args()
    samples = [spaced(arguments.folder / name, arguments.tables) for name in FILES]
    for law in LAWS:
        if law.name in arguments.laws or not arguments.laws:
            outcomes = [compare(law, tables, arguments.starts) for tables in samples]
            ratios, converged = (np.concatenate(part) for part in zip(*outcomes, strict=True))
            elsewhere = np.sum(converged & (ratios >= 1 + NEAR))
            print(
                f"{law.name}: {np.sum(ratios < 1 + NEAR)} of {len(ratios)} at the optimum, "
                f"{converged.sum()} converged, {elsewhere} converged elsewhere, "
                f"{np.isnan(ratios).sum()} refused"
            )


if __name__ == "__main__":
    main()
