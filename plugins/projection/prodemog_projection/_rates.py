"""Fertility and mortality on a projection's ages, for each population and period."""

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array, Fertility, LifeTable, Maternity, SurvivalRatios, regrouped
from prodemog_lifetable import a0_of
from prodemog_ltan import single_years

from ._dating import Blend, years_of
from ._labels import labels_without
from ._schedule import Schedule
from ._sparse import smoothed
from ._survival import Mortality, life_tables

# Stands in for the death rate of an age that nobody reaches.
_HIGHEST_RATE = 20.0
_FROM_RATIOS = "The survival ratios give Lx and e0; the life tables' lx is estimated."


def of_mothers(fertility: Fertility, all_births: bool = True) -> tuple[Fertility, list[str]]:
    """The rates of women, where `fertility` is by sex; and warnings.

    `all_births` says whether they are taken to count sons too.
    """
    warnings = []
    if isinstance(fertility, Maternity) and all_births:
        warnings.append(
            f"The rates in {fertility.source} are taken as births of both sexes; "
            "in a file for Lotka's equation they may be daughters only."
        )
    if (sexes := fertility.label("sex")) is None:
        return fertility, warnings
    kept = next((sex for sex in ("both", "female") if sex in sexes.tolist()), None)
    if kept is None:
        raise prodemog.ProdemogError(
            f"{fertility.source} has fertility rates for sex {sexes[0]} only. Give the women's."
        )
    own = fertility.take(sexes == kept)
    if np.nan_to_num(fertility.values[sexes != kept]).any():
        warnings.append(
            f"{fertility.source} is by sex, and only the rates of sex '{kept}' are used. They must "
            "count births of both sexes per woman."
        )
    return attrs.evolve(own, labels=labels_without(own, "sex")), warnings


def birth_rates(schedule: Schedule, fertility: Fertility, constant: bool = False) -> Array:
    """Births per woman and year in a `schedule`: population × period × age group.

    If `constant`, the `fertility` of the start holds throughout.
    """
    start, step = schedule.start, schedule.step
    fertility, warnings = of_mothers(fertility)
    schedule.warnings += warnings
    blend = schedule.blend(fertility, "fertility", constant=constant)
    used, blend = blend.compact(schedule.problems.ok)
    given = fertility.take(used)
    if given.width < step:
        schedule.notes.append("Each five-year fertility rate is the mean of its annual rates.")
    if step == 1 and given.width > 1:
        schedule.notes.append("The fertility rates are split into single years by PROGR.")
        given = _by_single_year(given)
    ages, sums = regrouped(given, step)
    rates = blend.of(sums * given.width / step)[:, :, 0]
    outside = (ages < 5) | (ages >= start.open_ages[:, None])
    reason = f"{fertility.source} has births under age 5 or in the population's open age group"
    schedule.problems.add((rates.any(axis=1) & outside).any(axis=1), reason)
    return np.asarray(rates @ (ages[:, None] == start.ages))


def _by_single_year(rates: Fertility) -> Fertility:
    width = int(rates.width)
    values = rates.values.repeat(width, axis=1)
    if (fertile := rates.tfr > 0).any():
        plain = Fertility(ages=rates.ages, values=rates.values[fertile])
        split = prodemog.fit("progr", plain)["rates"]["rate"].reshape(len(plain), -1)
        # What PROGR cannot split stays level within its groups.
        values[fertile] = np.where(np.isnan(split), values[fertile], split)
    return Fertility(ages=rates.ages[0] + np.arange(values.shape[1]), values=values)


def unreached(schedule: Schedule, fertility: Fertility, last_tfr: Array) -> list[str]:
    """The warning for rates that end, as those led to a target do, just after the last period."""
    years, ok = years_of(fertility), schedule.problems.ok
    ends = set(schedule.years[ok, -1].tolist())
    if len(years) < 2 or ends != {years[-1]} or years[-1] - years[-2] != schedule.step:
        return []
    final = of_mothers(fertility)[0].select(year=years[-1]).tfr
    if np.abs(final[:, None] - last_tfr[ok]).min(axis=1).max() < 0.005:
        return []
    figures = f": it ends at a TFR of {last_tfr[ok][0]:.2f}, not {final[0]:.2f}"
    return [
        f"The last fertility rates, of {years[-1]}, begin where the projection stops, and are not "
        f"used{figures * bool(len(final) == ok.sum() == 1)}. To reach them, give "
        f"{schedule.lasting(schedule.shape[1] + 1)}."
    ]


def five_year_mortality(
    schedule: Schedule, mortality: Mortality, constant: bool
) -> tuple[Mortality, NDArray[np.int_]]:
    """Mortality for five-year periods, and its row for each population, period and sex."""
    given, blend = _in_use(schedule, mortality, constant)
    if blend.rows.shape[-1] == 1:
        return given, blend.rows[..., 0]
    shape = blend.rows.shape[:-1]
    rows = np.arange(np.prod(shape)).reshape(shape)

    def mean(values: Array) -> Array:
        return blend.of(values).reshape(rows.size, -1)

    if isinstance(given, SurvivalRatios):
        births, q0 = mean(np.column_stack([given.births, given.q0])).clip(max=1).T
        ratios = mean(given.values).clip(max=1)
        return SurvivalRatios(ages=given.ages, values=ratios, births=births, q0=q0), rows
    tables = life_tables(given)
    mx, ax = map(mean, _rates_and_ax(tables))
    ends = None if tables.open_ages is None else tables.open_ages[blend.rows].max(axis=-1).ravel()
    return LifeTable.from_mx(tables.ages, mx, given_ax=ax, open_ages=ends), rows


def death_rates(
    schedule: Schedule, mortality: Mortality, constant: bool = False, a0: str | None = None
) -> tuple[Array, Array]:
    """mx and ax by single year in a `schedule`: population × period × sex × age.

    If `constant`, the `mortality` of the start holds throughout. With `a0`, the infants' ax is
    Andreev and Kingkade's, and not the table's own.
    """
    given, blend = _in_use(schedule, mortality, constant)
    tables, notes = smoothed(life_tables(given))
    schedule.notes += notes
    if (np.diff(tables.ages) != 1).any():
        schedule.notes.append("The life tables are split into single years by LTAN.")
        tables = single_years(tables)
    elif (tables.mx[:, :-1] == 0).any() and isinstance(given, LifeTable):
        schedule.notes.append(
            "Some death rates are 0, and stay so. From deaths and exposures they would be smoothed."
        )
    mx, ax = _rates_and_ax(tables)
    mx, ax = blend.of_logarithms(mx), blend.of(ax)
    for k, sex in enumerate(schedule.start.sexes if a0 else ()):
        ax[:, :, k, 0] = a0_of(mx[:, :, k, 0], male_share=float(sex == "male"))
    return mx, ax


def _rates_and_ax(tables: LifeTable) -> tuple[Array, Array]:
    return np.fmin(tables.mx, _HIGHEST_RATE), np.nan_to_num(tables.ax, nan=1 / _HIGHEST_RATE)


def _in_use(schedule: Schedule, mortality: Mortality, constant: bool) -> tuple[Mortality, Blend]:
    """The series that a `schedule` uses, and their blend. It gets the remarks on their form."""
    blend = schedule.blend(mortality, "mortality", constant=constant, by_sex=True)
    used, blend = blend.compact(schedule.problems.ok)
    if isinstance(given := mortality.take(used), LifeTable):
        schedule.warnings += given.warnings
    else:
        schedule.notes.append(_FROM_RATIOS)
    return given, blend
