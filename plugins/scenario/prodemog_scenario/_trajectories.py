"""Random trajectories around a variant, from the uncertainty that the scenario states."""

from collections.abc import Mapping

import attrs
import numpy as np

import prodemog_projection as projection
from prodemog_core import Array, progress
from prodemog_projection import Assumptions, Survival

from ._assumptions import Planner, Yearly
from ._settings import Setting
from ._targets import shifted, shifts_for, with_tfr
from ._variants import floored

# The 90th percentile of the standard normal distribution, and migration's autocorrelation.
_Z80, _PERSISTENCE = 1.2816, 0.7
# Trajectories times years that are projected at once: few enough to stay in the cache.
_AT_ONCE = 3000

Bands = Mapping[str, tuple[int, float]]


def draws(seed: int, count: int, years: int) -> dict[str, Array]:
    """Standard normal paths for each component: trajectory × year.

    More trajectories from one seed begin with the same ones.
    """
    tfr, e0, net = np.random.default_rng(seed).standard_normal((count, 3, years)).swapaxes(0, 1)
    for year in range(1, years):
        net[:, year] = _PERSISTENCE * net[:, year - 1] + np.sqrt(1 - _PERSISTENCE**2) * net[:, year]
    root = np.sqrt(np.arange(1, years + 1))
    return {"tfr": tfr.cumsum(axis=1) / root, "e0": e0.cumsum(axis=1) / root, "net": net}


def half_widths(planner: Planner, yearly: Yearly, medium: Yearly) -> dict[str, Array]:
    """For each value that is uncertain, how far its 80% interval reaches: side × region × year.

    Bounds are those of the `medium` variant, and keep their distance around another.
    """
    schedule, years = yearly.schedule, yearly.schedule.shape[1] - 1
    centres, widths = medium.figures(), {}
    centres["net"] = centres["net_migration"]
    for name in ("tfr", *(f"e0_{sex}" for sex in yearly.start.sexes), "net"):
        both_sexes = "uncertainty.e0" if name.startswith("e0") else ""
        setting = planner.find(f"uncertainty.{name}", wider=both_sexes)
        if setting is None:
            continue
        if not isinstance(setting.value, dict):
            growth = np.sqrt(np.arange(1, years + 1) / years) if name != "net" else 1
            widths[name] = np.full((2, schedule.shape[0], years), float(setting.value)) * growth
            continue
        centre, base = centres[name], None if name == "net" else centres[name]
        lower, upper = (
            planner.path(Setting(setting.value[end], setting.where), name, schedule, base)
            for end in ("lower", "upper")
        )
        sides, ok = np.array([centre - lower, upper - centre])[..., :-1], schedule.problems.ok
        if (lower > upper)[ok].any():
            raise setting.error("has a lower bound above its upper one")
        if (sides < -1e-6)[:, ok].any():
            schedule.warnings.append(
                f"{setting.where} has bounds that do not enclose the medium variant in every year. "
                "On that side the trajectories then keep to the medium."
            )
        widths[name] = np.maximum(sides, 0)
    return widths


@attrs.frozen(eq=False)
class Region:
    """The region at `row` of a batch, with its `widths`, ready for its trajectories."""

    yearly: Yearly
    row: int
    widths: Mapping[str, Array]

    def _changes(self, name: str, z: Array) -> Array:
        below, above = self.widths[name][:, self.row] if name in self.widths else (0.0, 0.0)
        return np.asarray(z * np.where(z < 0, below, above) / _Z80)

    def trajectories(self, z: Mapping[str, Array], bands: Bands) -> dict[str, Array]:
        """Each indicator by trajectory and year; the events lack the last year."""
        yearly, own = self.yearly, np.s_[self.row : self.row + 1, :-1]
        start = yearly.start.take(np.array([self.row]))
        rates, mx, ax = yearly.rates[own], yearly.mx[own], yearly.ax[own]
        tfr = floored(rates.sum(axis=2) + self._changes("tfr", z["tfr"]), rates.sum(axis=2))
        gains = np.stack([self._changes(f"e0_{sex}", z["e0"]) for sex in start.sexes], axis=2)
        shifts = shifts_for(mx[0], ax[0], gains)
        net = yearly.net[own] + self._changes("net", z["net"])
        pattern = None if yearly.pattern is None else yearly.pattern[own]
        shares = yearly.schedule.birth_shares(yearly.sex_ratio[..., None])[own]
        size, parts = max(_AT_ONCE // tfr.shape[1], 50), []
        for first in progress(range(0, len(tfr), size), "Projecting trajectories"):
            some = slice(first, first + size)
            survival = Survival.of_one_year(shifted(mx, shifts[some]), ax, start.open_ages)
            assumed = Assumptions(
                step=1,
                survival=survival,
                rates=with_tfr(rates, tfr[some]),
                birth_shares=shares,
                migrants=projection.spread_migrants(start, net[some], pattern),
                timing=yearly.timing,
            )
            people = start.people.repeat(len(survival.e0), axis=0)
            course = projection.carry_forward(people, start.is_open, assumed)
            together = course.people.sum(axis=2, keepdims=True)
            indicators = {
                "total": together.sum(axis=(2, 3)),
                **{n: projection.aged(start, together, *ages) for n, ages in bands.items()},
                **{name: getattr(course, name) for name in ("births", "deaths", "migrants")},
                "unable_to_leave": course.stranded,
                "tfr": tfr[some],
                **{f"e0_{sex}": survival.e0[..., k] for k, sex in enumerate(start.sexes)},
            }
            parts.append(indicators)
        return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
