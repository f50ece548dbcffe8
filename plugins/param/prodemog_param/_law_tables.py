"""The life tables of a fitted law."""

from functools import cached_property

import attrs
import numpy as np

from prodemog_core import Array, LifeTable, ProdemogError, SurvivalLaw, Table

from ._observations import Observations
from ._shared import Mask

_OPEN_AGE = 110
# A law that is meant for ages below this one says nothing of old age.
_YOUNG = 50
# A hazard that leaves nobody, in place of the infinite or undefined one of an extinct cohort.
_FATAL = 50.0


def is_for_the_young(law: SurvivalLaw, seen: Observations) -> bool:
    """Whether a law is neither meant for old age nor fitted to it, and so ends with its fit."""
    return bool(max(law.to_age, seen.ages[-1]) < _YOUNG)


def yearly_hazards(law: SurvivalLaw, values: Array, seen: Observations) -> Array:
    """The law's mean hazard in each year of age, up to the open group: series × years."""
    end = seen.ages[-1] if is_for_the_young(law, seen) else max(seen.tables.ages[-1], _OPEN_AGE) + 1
    ages = np.arange(seen.ages[0], end + 1)
    hazards = law.mean_hazards(ages, *values.T).T
    if law.gives == "survivors":
        hazards = np.where(law.at(ages[1:, None], *values.T).T == 0, _FATAL, hazards)
    return np.minimum(hazards, _FATAL)


def first_fault(hazards: Array, first: float) -> Array:
    """The first age at which a hazard is negative or undefined; NaN where there is none."""
    faults = ~(hazards >= 0)
    return np.where(faults.any(axis=1), first + faults.argmax(axis=1), np.nan)


def modal_ages(hazards: Array, first: float) -> Array:
    """Where deaths peak past age 50, by a parabola; NaN if they only rise or only fall."""
    skipped = int(max(_YOUNG - first, 0))
    deaths = (np.exp(hazards - hazards.cumsum(axis=1)) * -np.expm1(-hazards))[:, skipped:]
    if deaths.shape[1] < 3:
        return np.full(len(hazards), np.nan)
    top = deaths.argmax(axis=1)
    inner = top.clip(1, deaths.shape[1] - 2)
    before, peak, after = (deaths[np.arange(len(top)), inner + step] for step in (-1, 0, 1))
    offset = (after - before) / (2 * (2 * peak - before - after))
    return np.where(top == inner, first + skipped + top + 0.5 + offset, np.nan)


@attrs.frozen(eq=False, slots=False)
class LawTables:
    """A law's tables from its first age, for the series that it has these `yearly_hazards` for."""

    law: SurvivalLaw
    values: Array
    hazards: Array
    seen: Observations

    def take(self, rows: Mask) -> "LawTables":
        """The series under a mask."""
        if rows.all():
            return self
        return LawTables(self.law, self.values[rows], self.hazards[rows], self.seen.take(rows))

    @cached_property
    def yearly(self) -> LifeTable:
        """The single-year tables. A Poisson fit is of death rates, and any other of hazards."""
        hazards, observed = self.hazards, self.seen.life_tables
        if is_for_the_young(self.law, self.seen):
            hazards = np.column_stack([hazards, 1 / observed.ex[:, self.seen.span][:, -1]])
        ages = self.seen.ages[0] + np.arange(hazards.shape[1])
        fields = {"labels": observed.labels, "open_mx": hazards[:, -1], "rule": "greville"}
        if self.seen.scale == "poisson":
            return LifeTable.from_mx(ages, hazards, **fields)
        return LifeTable.from_qx(ages, -np.expm1(-hazards), **fields)

    @cached_property
    def entering(self) -> Array:
        """The survivors at the first age: the law's own, or the observed, or else the radix."""
        if self.law.gives == "survivors":
            return self.law.at(self.seen.ages[0], *self.values.T)
        return self.seen.entering

    @property
    def can_be_completed(self) -> Mask:
        """A mask of the series that have observed survivors wherever the law gives none."""
        observed = self.seen.life_tables
        unfitted = (observed.ages < self.seen.ages[0]) | is_for_the_young(self.law, self.seen)
        return np.asarray(~(observed.missing() & unfitted).any(axis=1))

    def table(self) -> Table:
        """The law's life table, with its counts out of 100,000 born."""
        share = self.entering[:, None] / LifeTable.radix
        columns = {
            name: getattr(self.yearly, name) * (share if name in ("lx", "dx", "Lx", "Tx") else 1)
            for name in ("lx", "dx", "qx", "mx", "ax", "Lx", "Tx", "ex")
        }
        return self.yearly.labels.expand(age=self.yearly.age_column, **columns)

    def survivors(self, ages: Array) -> Array:
        """The law's survivors at whole ages; NaN where it gives none."""
        return self.yearly.lx_at(ages) * self.entering[:, None] / LifeTable.radix

    def evaluate(self, ages: Array, table: str | None) -> Table:
        """The `survivors` or the `hazards` at any ages; by default, what the law was fitted to.

        A hazard is the mean from that age on, over as many years as the observed group there has.
        """
        if table not in (None, "survivors", "hazards"):
            raise ProdemogError(f"A law gives the table 'survivors' or 'hazards', not '{table}'.")
        law, values = self.law, self.values
        first, own = self.yearly.ages[0], self.seen.tables.ages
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
        After a law for the young, the observed mortality takes over again.
        """
        observed, yearly = self.seen.life_tables, self.yearly
        ages, young = observed.ages, observed.ages < yearly.ages[0]
        old, step = ages > yearly.ages[-1], ages[-1] - ages[-2]
        further = np.arange(ages[-1] + step, yearly.ages[-1] + 1, step)
        own = yearly.at_ages(np.concatenate([ages[~young & ~old], further]))
        lx = np.hstack([observed.lx[:, young], self.survivors(own.ages)])
        ax = np.hstack([observed.ax[:, young], own.ax])
        ends = {}
        if old.any():
            onwards = ages >= yearly.ages[-1]
            later = observed.lx[:, old] / observed.lx[:, onwards][:, :1]
            lx = np.hstack([lx, lx[:, -1:] * np.nan_to_num(later)])
            ax = np.hstack([ax[:, :-1], observed.ax[:, onwards]])
            if observed.open_ages is not None:
                # The columns carry the open group's rate on to the last age.
                open_ages = np.maximum(observed.open_ages, yearly.ages[-1])
                ends = {"open_ages": open_ages, "open_mx": observed.mx[:, -1]}
        lx[:, 0] = LifeTable.radix
        return LifeTable.from_lx(
            np.concatenate([ages[young], own.ages, ages[old]]),
            np.minimum.accumulate(lx, axis=1),
            labels=yearly.labels,
            given_ax=ax,
            **ends,
        )
