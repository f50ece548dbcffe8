"""The rules for ax, which turn death rates into probabilities and back.

In a group of width n, let z = n mx and f = ax / n. The odds of surviving it are then 1/z - f.
Every rule but the constant hazard is a line, f = level - slope z. At very high rates a line
would leave fewer than no survivors, so past a limit the odds fall as under a constant hazard.
Each rule is thus continuous and has an inverse, and any rate gives a valid table.
"""

import attrs
import numpy as np

from .._base.arrays import Array, Column

RULES = ("greville", "coale-demeny", "mid-interval", "constant-hazard")

# Preston, Heuveline and Guillot (2001), Table 3.3: intercept, slope on m0, and the value at
# high mortality, for females and for males.
_INFANT = ((0.053, 2.800, 0.350), (0.045, 2.684, 0.330))
_CHILD = ((1.522, -1.518, 1.361), (1.651, -2.816, 1.352))
# The same shape for a first group wider than a year, as f on z; rounded from national tables.
_UNDIVIDED = (0.12, 0.35, 0.27)
_GREVILLE_LIMIT = 2.0
_FLAT_LIMIT = 0.98
_MOST_ROUNDS = 200


@attrs.frozen(eq=False)
class Separation:
    """A rule on the closed groups between `ages`. `given` is f where known, and NaN elsewhere."""

    rule: str
    ages: Array
    male_share: Array
    given: Array

    def from_rates(self, z: Array) -> tuple[Array, Array]:
        """The odds of surviving each group, and its f."""
        if self.rule == "constant-hazard":
            odds, fraction = 1 / np.expm1(z), _constant_hazard(z)
        else:
            level, slope, limit = self._line(z)
            beyond = _odds(level, slope, limit) * np.expm1(limit) / np.expm1(z)
            odds = np.where(z <= limit, _odds(level, slope, z), beyond)
            fraction = np.where(z <= limit, level - slope * z, 1 / z - beyond)
        # The margin lets through an ax that was rounded where all die in the group.
        usable = self.given * z < 1.001
        given = np.minimum(self.given, 1 / z)
        return np.where(usable, 1 / z - given, odds), np.where(usable, given, fraction)

    def from_odds(self, odds: Array, vanishing: Array) -> tuple[Array, Array]:
        """Each group's z and f. Where none survive, f is that of the odds `vanishing`."""
        some = np.where(odds == 0, vanishing, odds)
        z = np.log1p(1 / some)
        if self.rule == "constant-hazard":
            fraction = _constant_hazard(z)
        else:
            # A group's line depends on the rates around it, so they are found together.
            for _ in range(_MOST_ROUNDS):
                before, z = z, self._rates(some, z)
                if not (np.abs(z - before) > 1e-14 * z).any():
                    break
            level, slope, limit = self._line(z)
            on_line = (z <= limit) | ((odds == 0) & (slope == 0))
            fraction = np.where(on_line, level - slope * z, 1 / z - some)
        fraction = np.where(self.given + odds > 0, self.given, fraction)
        return 1 / (odds + fraction), fraction

    def _rates(self, odds: Array, guess: Array) -> Array:
        level, slope, limit = self._line(guess)
        least, total = _odds(level, slope, limit), odds + level
        on_line = 2 / (total + np.sqrt(total**2 - 4 * slope))
        z = np.where(odds >= least, on_line, np.log1p(np.expm1(limit) * least / odds))
        return np.where(np.isnan(self.given), z, 1 / (odds + self.given))

    def _line(self, z: Array) -> tuple[Array, Array, Array]:
        """Each group's level and slope, and the z up to which they hold."""
        level, slope = np.full(z.shape, 0.5), np.zeros(z.shape[1])
        if self.rule == "greville":
            level += _rise(self.ages, z) / 12
            slope += 1 / 12
        if self.rule != "mid-interval" and self.ages[0] == 0 and self.ages[1] >= 1:
            first = z[:, 0]
            slope[0] = 0
            if self.ages[1] > 1:
                level[:, 0] = _bent(first, *_UNDIVIDED)
            else:
                level[:, 0] = self._by_sex(first, _INFANT)
            if self.ages[1:3].tolist() == [1, 5]:
                level[:, 1], slope[1] = self._by_sex(first, _CHILD) / 4, 0
        return level, slope, np.where(slope > 0, _GREVILLE_LIMIT, _FLAT_LIMIT / level)

    def _by_sex(self, m0: Array, lines: tuple[tuple[float, float, float], ...]) -> Array:
        female, male = (_bent(m0, *line) for line in lines)
        return female + self.male_share * (male - female)


def _odds(level: Array, slope: Array, z: Array) -> Array:
    return 1 / z - level + slope * z


def _bent(rate: Array, intercept: float, slope: float, end: float) -> Array:
    return np.clip(intercept + slope * rate, min(intercept, end), max(intercept, end))


def _rise(ages: Array, z: Array) -> Array:
    """Greville's n k: the rise of ln mx across each group, from its neighbours, within -1 to 1."""
    widths = np.diff(ages)
    middles, logs = ages[:-1] + widths / 2, np.log(z / widths)
    position: Column = np.arange(len(widths))
    before, after = np.maximum(position - 1, 0), np.minimum(position + 1, len(widths) - 1)
    rise = widths * (logs[:, after] - logs[:, before]) / (middles[after] - middles[before])
    return np.where(np.isfinite(rise), np.clip(rise, -1, 1), 0)


def _constant_hazard(z: Array) -> Array:
    return np.where(z < 1e-3, 0.5 - z / 12, 1 / z - 1 / np.expm1(z))
