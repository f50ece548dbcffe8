"""Correcting censuses that have the same ages, and the tables that show the outcome."""

import attrs
import numpy as np

from prodemog_core import Array, Population, Problems, Table, regrouped

from ._correction import without_heaping
from ._indices import Index, heaping_indices
from ._neighbourly import UNITED_NATIONS, weighted, zigzag
from ._smoothers import SMOOTHERS, single_years, smoothed

_FEWEST_AGES = 30
_POOLED = ("bachi_pooled", "bachi_pooled_corrected")


def is_annual(census: Population) -> bool:
    """Whether the counts are by single year of age."""
    return bool((np.diff(census.ages) == 1).all())


@attrs.frozen(eq=False)
class Block:
    """Censuses with the same ages, as observed and as corrected."""

    observed: Population
    corrected: Population
    remarks: Array
    problem: str | None = None

    @classmethod
    def of(cls, census: Population, correction: str, terms: int) -> "Block":
        """Correct the closed ages. The open group is never an age, and stays as it is."""
        ages, counts = regrouped(census, 5)
        if not is_annual(census):
            census = attrs.evolve(census, ages=ages, values=counts)
        width, closed = 1 if is_annual(census) else 5, _closed(census)
        first, end = int(census.ages[0]), int(census.ages[0]) + width * closed
        values, failed = census.values.copy(), np.zeros(len(census), dtype=bool)
        tens = range(-(-first // 10) * 10, end - 9, 10)
        if width * closed < _FEWEST_AGES or (correction in SMOOTHERS and len(tens) < 3):
            too_few = f"the closed ages cover under three decades, from {first} to {end}"
            uncorrected = attrs.evolve(census, values=np.full_like(values, np.nan))
            return cls(census, uncorrected, np.full(len(census), None), too_few)
        remark = f"{correction} gives a negative count in a decade, which stays as observed"
        if correction != "digits":
            whole = (ages >= first) & (ages + 5 <= end)
            if correction in SMOOTHERS:
                inside = (ages >= tens.start) & (ages < tens[-1] + 10)
                counts[:, inside], failed = smoothed(ages[inside], counts[:, inside], correction)
            elif correction == "zigzag":
                counts[:, whole], failed = zigzag(ages[whole], counts[:, whole])
                remark = "not smoothed: zigzag needs people in every group from 30 to 54 and on"
            else:
                equal = np.ones(terms) / terms
                weights = UNITED_NATIONS if correction == "united-nations" else equal
                counts[:, whole], failed = weighted(counts[:, whole], weights)
                remark = remark.replace("decade", "group")
            place = np.isin(census.ages // 5 * 5, ages[whole])
            values[:, place] = single_years(counts[:, whole]) if width == 1 else counts[:, whole]
        else:
            peopled = values[:, :closed].any(axis=1)
            heaped = values[peopled, :closed]
            values[peopled, :closed] = without_heaping(census.ages[:closed], heaped)
        remarks = np.where(failed, remark, np.array(None))
        return cls(census, attrs.evolve(census, values=values), remarks)

    def indices(self, myers_ages: tuple[int, int] | None) -> dict[str, Index]:
        """Each index of the observed counts, then of the corrected ones."""
        closed = _closed(self.observed) if is_annual(self.observed) else 0
        before, after = (
            heaping_indices(census.ages[:closed], census.values[:, :closed], myers_ages)
            for census in (self.observed, self.corrected)
        )
        return before | {f"{name}_corrected": index for name, index in after.items()}

    def summary(self, myers_ages: tuple[int, int] | None) -> Table:
        """A row for each census."""
        found, total = self.indices(myers_ages), self.observed.values.sum(axis=1)
        change = np.abs(self.corrected.values - self.observed.values).sum(axis=1)
        problem = self.problem
        if myers_ages and not problem and not found["myers"].ages:
            ages = self.observed.ages[: _closed(self.observed)]
            problem = f"--myers-ages goes beyond the closed ages, {ages[0]:g} to {ages[-1]:g}"
            if myers_ages[1] == self.observed.ages[-1] and self.observed.open_ended[0]:
                problem += "; if the last age is not an open group, add a column open_ended of 0"
        problems = Problems(self.observed.labels)
        problems.add(total == 0, "nobody is counted")
        problems.add(bool(problem), problem or "")
        pooled = {name: found.pop(name).value for name in _POOLED}
        # The observed indices need no correction, so they stand where that fails.
        return problems.summary(
            ["total", "bachi_pooled", *found, *(f"{name}_ages" for name in found)],
            total=total,
            **{name: index.value for name, index in found.items()},
            percent_moved=50 * change / total,
            **{f"{n}_ages": index.ages for n, index in found.items() if "corrected" not in n},
            remark=self.remarks,
            **pooled,
            percent_change=(100 * self.corrected.values.sum(axis=1) / total - 100).round(9) + 0.0,
        )

    def digits(self, myers_ages: tuple[int, int] | None) -> Table:
        """The percentage that each index finds on each last digit."""
        found = self.indices(myers_ages)
        shown = (name for name in found if "whipple" not in name and name not in _POOLED)
        return self.observed.labels.expand(
            digit=np.arange(10), **{name: found[name].digits for name in shown}
        )

    def by_age(self) -> Table:
        """The counts at the census's own ages, and as percentages of its total."""
        observed, corrected = self.observed.values, self.corrected.values
        total = observed.sum(axis=1, keepdims=True)
        return self._table(
            self.observed.age_column,
            observed=observed,
            corrected=corrected,
            observed_percent=100 * observed / total,
            corrected_percent=100 * corrected / total,
        )

    def by_five_years(self, cumulated: bool) -> Table:
        """The counts in five-year groups, or their running totals."""
        (ages, observed), (_, corrected) = regrouped(self.observed, 5), regrouped(self.corrected, 5)
        if cumulated:
            observed, corrected = observed.cumsum(axis=1), corrected.cumsum(axis=1)
        ages = np.maximum(ages, self.observed.age_column[0])
        return self._table(ages, observed=observed, corrected=corrected)

    def _table(self, ages: Array, **columns: Array) -> Table:
        is_open = (ages == ages[-1]) & self.observed.open_ended[:, None]
        return self.observed.labels.expand(age=ages, **columns, open_ended=is_open)


def _closed(census: Population) -> int:
    return len(census.ages) - int(census.open_ended[0])
