"""The life tables of a fitted law."""

import attrs
import numpy as np

from prodemog_core import Array, LifeTable, ProdemogError, SurvivalLaw, Table

_OPEN_AGE = 110
# A hazard that leaves nobody, in place of the infinite or undefined one of an extinct cohort.
_FATAL = 50.0


def yearly_hazards(law: SurvivalLaw, values: Array, first: float, last: float) -> Array:
    """The law's mean hazard in each year of age from `first` to the open group: series × years."""
    ages = np.arange(first, max(last, _OPEN_AGE) + 2)
    hazards = law.mean_hazards(ages, *values.T).T
    if law.gives == "survivors":
        hazards = np.where(law.at(ages[1:, None], *values.T).T == 0, _FATAL, hazards)
    return np.minimum(hazards, _FATAL)


def first_fault(hazards: Array, first: float) -> Array:
    """The first age at which a hazard is negative or undefined; NaN where there is none."""
    faults = ~(hazards >= 0)
    return np.where(faults.any(axis=1), first + faults.argmax(axis=1), np.nan)


@attrs.frozen(eq=False)
class LawTables:
    """A law's single-year tables from its first age, where it has `entering` survivors."""

    yearly: LifeTable
    entering: Array
    observed: LifeTable

    @classmethod
    def of(
        cls, law: SurvivalLaw, values: Array, hazards: Array, observed: LifeTable, first: float
    ) -> "LawTables":
        """A law of survivors gives its own at the first age; any other starts from the observed."""
        yearly = LifeTable.from_qx(
            first + np.arange(hazards.shape[1]),
            -np.expm1(-hazards),
            labels=observed.labels,
            open_mx=hazards[:, -1],
            rule="greville",
        )
        own = observed.lx_at([first])[:, 0]
        return cls(yearly, law.at(first, *values.T) if law.gives == "survivors" else own, observed)

    def table(self) -> Table:
        """The law's life table, with its counts out of 100,000 born."""
        share = self.entering[:, None] / LifeTable.radix
        columns = {
            name: getattr(self.yearly, name) * (share if name in ("lx", "dx", "Lx", "Tx") else 1)
            for name in ("lx", "dx", "qx", "mx", "ax", "Lx", "Tx", "ex")
        }
        return self.yearly.labels.expand(age=self.yearly.age_column, **columns)

    def survivors(self, ages: Array) -> Array:
        """The law's survivors at whole ages; NaN below its first."""
        years = (ages - self.yearly.ages[0]).astype(int)
        lx = self.yearly.lx[:, np.clip(years, 0, len(self.yearly.ages) - 1)]
        return np.where(
            ages >= self.yearly.ages[0], lx * self.entering[:, None] / LifeTable.radix, np.nan
        )

    def evaluate(self, law: SurvivalLaw, values: Array, ages: Array, table: str | None) -> Table:
        """The `survivors` or the `hazards` at any ages; by default, what the law was fitted to.

        A hazard is the mean from that age on, over as many years as the observed group there has.
        """
        if table not in (None, "survivors", "hazards"):
            raise ProdemogError(f"A law gives the table 'survivors' or 'hazards', not '{table}'.")
        first, own = self.yearly.ages[0], self.observed.ages
        if table == "hazards" or (table is None and law.gives != "survivors"):
            widths = np.diff(own)[(own.searchsorted(ages, "right") - 1).clip(0, len(own) - 2)]
            spans = [(age, age + width) for age, width in zip(ages, widths, strict=True)]
            found = np.column_stack([law.mean_hazards(span, *values.T)[0] for span in spans])
        elif law.gives == "survivors":
            found = law.at(ages[:, None], *values.T).T
        else:
            years = np.floor(ages).clip(max=self.yearly.ages[-1])
            hazards = np.column_stack([law.mean_hazards((x, x + 1), *values.T)[0] for x in years])
            lost = np.where(ages > years, hazards * (ages - years), 0)
            found = np.where(ages >= first, self.survivors(years) * np.exp(-lost), np.nan)
        return self.yearly.labels.expand(age=ages, theoretical=found)

    def completed(self) -> LifeTable:
        """The observed survivors below the law's first age, and its own from there on.

        The age groups are the observed ones, carried on to the law's open group. A law of
        survivors can miss the observed ones where they meet: it is never let rise above them.
        """
        ages, yearly = self.observed.ages, self.yearly
        young = ages < yearly.ages[0]
        step = ages[-1] - ages[-2]
        further = np.arange(ages[-1] + step, yearly.ages[-1] + 1, step)
        older = yearly.at_ages(np.concatenate([ages[~young], further]))
        lx = np.hstack([self.observed.lx[:, young], self.survivors(older.ages)])
        lx[:, 0] = LifeTable.radix
        return LifeTable.from_lx(
            np.concatenate([ages[young], older.ages]),
            np.minimum.accumulate(lx, axis=1),
            labels=yearly.labels,
            given_ax=np.hstack([self.observed.ax[:, young], older.ax]),
        )
