"""The independent yardstick for fits: scipy's own search, from many scattered starts."""

import numpy as np
from scipy.optimize import leastsq


def best_sum_of_squares(curve, ages, observed, starts, held_total=None):
    """The least that MINPACK finds from any start, within the parameters' bounds."""
    free = [each for each in curve.parameters if held_total is None or each.name != curve.total]
    columns = [curve.names.index(each.name) for each in free]
    lower, upper = np.array([(each.lower, each.upper) for each in free]).T
    logged = np.isfinite(lower)

    def residuals(position):
        values = np.where(logged, lower + np.exp(position), position)
        if (values >= upper).any():
            return np.ones(len(ages))
        everything = np.full(len(curve.names), held_total or 0.0)
        everything[columns] = values
        errors = curve.rates(ages, *everything) - observed
        return errors if np.isfinite(errors).all() else np.ones(len(ages))

    sums = []
    with np.errstate(all="ignore"):
        for start in starts[:, columns]:
            position = np.where(logged, np.log(start - lower), start)
            found = leastsq(residuals, position, full_output=True, maxfev=60 * len(free))
            sums.append((found[2]["fvec"] ** 2).sum())
    return np.nanmin(sums)


def share_at_optimum(curve, rates, sse, scattered, tries):
    """The share of 100 seeded schedules whose `sse` is within 0.1% of scipy's best."""
    random = np.random.default_rng(2000)
    moments = rates.moments()
    reached = []
    for row in random.choice(len(rates), 100, replace=False):
        tfr, mean, variance = (moments[name][row] for name in ("tfr", "mean_age", "variance"))
        starts = scattered(curve, random, tries, tfr, mean, variance)
        held = tfr if curve.holds_total else None
        best = best_sum_of_squares(curve, rates.mid_ages, rates.values[row], starts, held)
        reached.append(sse[row] <= best * 1.001)
    return np.mean(reached)


def from_wrong_moments(curve, random, tries, tfr, mean, variance):
    """Starts from the curve's guesses for moments that are well off the schedule's own."""
    guesses = curve.starts(
        tfr * random.uniform(0.8, 1.2, tries),
        mean + random.normal(0, 1.5, tries),
        variance * random.lognormal(0, 0.35, tries),
    )
    return guesses[random.integers(len(guesses), size=tries), np.arange(tries)]
