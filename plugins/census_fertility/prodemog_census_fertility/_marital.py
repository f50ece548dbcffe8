"""Coale and Trussell's model of marital fertility, M n exp(m v), at 20-24 ... 45-49."""

import attrs
import numpy as np

from prodemog_core import Array, find_root, fit_lines

GROUPS = np.arange(20, 50, 5)
# Natural fertility, and the pattern of control: Coale and Trussell's, read at second hand.
NATURAL = np.array([0.460, 0.431, 0.395, 0.322, 0.167, 0.024])
CONTROL = np.array([0.0, -0.279, -0.667, -1.042, -1.414, -1.671])


@attrs.frozen(eq=False)
class Estimates:
    """Each series' M and m, with the standard errors of ln M and of m."""

    level: Array
    control: Array
    log_level_error: Array
    control_error: Array

    @property
    def rates(self) -> Array:
        """The model's rates."""
        return np.asarray(self.level[:, None] * _shape(self.control))

    def at(self, ages: Array) -> Array:
        """The model's rates at any ages, with n and v interpolated between the groups' middles."""
        from scipy.interpolate import PchipInterpolator

        natural, control = PchipInterpolator(GROUPS + 2.5, [NATURAL, CONTROL], axis=1)(ages)
        return np.asarray(self.level[:, None] * natural * np.exp(self.control[:, None] * control))


def _shape(control: Array) -> Array:
    return np.asarray(NATURAL * np.exp(control[:, None] * CONTROL))


def by_likelihood(births: Array, exposures: Array) -> Estimates:
    """Poisson maximum likelihood: fitted and observed births agree in number and in mean v."""
    total = births.sum(axis=1)
    mean = births @ CONTROL / total

    def shares(control: Array) -> Array:
        expected = exposures * _shape(control)
        return np.asarray(expected / expected.sum(axis=1, keepdims=True))

    control = find_root(lambda m: shares(m) @ CONTROL - mean, np.full(len(births), -20.0), 20)
    information = total * (shares(control) @ CONTROL**2 - mean**2)
    level = total / (exposures * _shape(control)).sum(axis=1)
    return Estimates(level, control, np.sqrt(1 / total + mean**2 / information), information**-0.5)


def by_least_squares(rates: Array) -> Estimates:
    """The line of ln(rate/n) on v, through the groups that have births."""
    lines = fit_lines(CONTROL, np.log(rates / NATURAL))
    return Estimates(np.exp(lines.intercept), lines.slope, lines.intercept_error, lines.slope_error)
