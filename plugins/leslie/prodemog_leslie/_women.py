"""Each series' fertility, survival and people on one run of ages, matched by their labels."""

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import (
    Array,
    Data,
    Fertility,
    LifeTable,
    Population,
    Problems,
    ProdemogError,
    SexRatios,
    Table,
    match_series,
    regrouped,
)
from prodemog_projection import (
    Assumptions,
    Survival,
    labels_without,
    of_mothers,
    rows_alike,
    smoothed,
)

from ._options import Options

# Series times the entries of their matrices: a few hundred megabytes.
_MOST_ENTRIES = 30_000_000


@attrs.define(eq=False)
class Matching:
    """The series to compute, and what was wrong in finding their partners."""

    labels: Table
    problems: Problems
    warnings: list[str]

    def rows(self, data: Data, sex: str | None = None) -> NDArray[np.int_]:
        """Each series' row in `data`: of this sex, if the data are by sex."""
        sexes, wanted = data.label("sex"), self.labels
        if sex and sexes is not None and set(sexes.tolist()) != {"both"}:
            wanted = wanted.beside(sex=sex)
        elif sex and (sexes is not None or sex == "male"):
            self.warnings.append(f"{data.source} is not by sex, but is used for {sex}s.")
        found = match_series(wanted, data)
        self.problems.add(found.problems.astype(bool), found.problems)
        self.warnings += found.warnings
        return found.rows


@attrs.frozen(eq=False)
class Women:
    """Arrays are series × age group. `lived` is Lx per birth, and `boys` the sex ratio."""

    matching: Matching
    width: int
    ages: NDArray[np.int_]
    open_ages: NDArray[np.int_]
    mortality: LifeTable
    rates: Array
    boys: Array
    survival: Survival
    lived: Array
    people: Array | None
    notes: list[str]

    @property
    def is_open(self) -> NDArray[np.bool_]:
        return np.asarray(self.ages == self.open_ages[:, None])

    @property
    def daughters(self) -> Array:
        """Girls born per woman and year."""
        return np.asarray(self.rates / (1 + self.boys[:, None]))

    def assumed(self) -> Assumptions:
        """One period of a projection without migrants."""
        if self.rates.size * len(self.ages) > _MOST_ENTRIES:
            raise ProdemogError(
                f"{len(self.rates):,} matrices of {len(self.ages)} ages are too many at once. "
                "Select some series, or give --step 5."
            )
        return Assumptions(
            step=self.width,
            survival=self.survival,
            rates=self.rates[:, None],
            birth_shares=1 / (1 + self.boys[:, None, None]),
            migrants=np.zeros((1, 1, 1, 1)),
        )


def _width(step: int | None, *inputs: Fertility | LifeTable | Population | None) -> int:
    grouped = [each for each in inputs if each is not None and (np.diff(each.ages) > 1).any()]
    if step == 1 and grouped:
        raise ProdemogError(
            f"--step 1 needs single years, but {grouped[0].source} has age groups. Leave it out, "
            "or split them first with `fit progr`, `fit ltan` or `fit graduation`."
        )
    return step or (5 if grouped else 1)


def women_of(
    fertility: Fertility,
    mortality: LifeTable,
    population: Population | None,
    sex_ratio: SexRatios | None,
    options: Options,
) -> Women:
    """A series for each population; without any, for each fertility schedule."""
    mortality.need_birth("A population's renewal")
    fertility, warnings = of_mothers(fertility, all_births=options.sex_ratio > 0)
    width = _width(options.step, fertility, mortality, population)
    labels = fertility.labels
    if population is not None:
        if population.ages[0] != 0:
            raise ProdemogError(f"{population.source} must have all ages, from 0.")
        labels = labels_without(population, "sex")
        labels = labels.take([rows[0] for rows in rows_alike(labels)])
    matching = Matching(labels, Problems(labels), warnings)
    schedules = np.arange(len(labels)) if population is None else matching.rows(fertility)
    rows, notes = matching.rows(mortality, "female"), list[str]()
    matching.warnings += mortality.take(rows).warnings
    if width == 1:
        mortality, notes = smoothed(mortality)
    tables = mortality.take(rows)
    open_ages, people = (tables.ages[tables.open_group] // width * width).astype(int), None
    if population is not None:
        counted = population.take(matching.rows(population, "female"))
        ends = counted.ages[counted.lengths - 1] // width * width
        open_ages = np.clip(ends, width, open_ages).astype(int)
        people = regrouped(counted, width, open_ages)[1]
        if not counted.open_ended.all():
            notes.append("The population's last age group is taken as open.")
    boys = np.full(len(labels), options.sex_ratio)
    if sex_ratio is not None:
        boys = sex_ratio.values[matching.rows(sex_ratio), 0]
    if ((boys > 0) & (boys < 0.8)).any():
        matching.warnings.append("--sex-ratio is boys per girl, about 1.05, not a share of births.")
    ages = np.arange(0, open_ages.max() + 1, width)
    starts, sums = regrouped(fertility.take(schedules), width)
    outside = (starts < 5) | (starts >= open_ages[:, None])
    misplaced = ((sums > 0) & outside).any(axis=1)
    matching.problems.add(misplaced, "there are births under age 5 or in the open age group")
    matching.problems.add(~sums.any(axis=1), "there are no births")
    matching.problems.need_one()
    rates = sums @ (starts[:, None] == ages) * fertility.width / width
    if width == 1:
        mx, ax = tables.mx[:, None, None], tables.ax[:, None, None]
        survival = Survival.of_one_year(mx, ax, open_ages)
    else:
        survival = Survival.of_five_years(tables, np.arange(len(labels))[:, None, None], open_ages)
    entering = np.column_stack([survival.birth_ratios[:, 0], survival.ratios[:, 0, 0, :-1]])
    lived = width * entering.cumprod(axis=1)
    # Only the closed groups bear children, and only their Lx follows from the ratios.
    lived[ages >= open_ages[:, None]] = 0
    notes.append(f"Women are in groups of {'one year' if width == 1 else 'five years'}.")
    if sex_ratio is None and options.sex_ratio:
        notes.append(f"The rates count all births, with {options.sex_ratio:g} boys for each girl.")
    return Women(
        matching, width, ages, open_ages, mortality, rates, boys, survival, lived, people, notes
    )
