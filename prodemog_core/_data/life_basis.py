"""The column that life tables are given by: its checks, and the columns that follow from it."""

from functools import cached_property
from typing import Any, ClassVar, Literal

import attrs
import numpy as np

from .._base.arrays import Array, Column, frozen_floats
from .._base.errors import ProdemogError, unknown
from .._base.labels import SEXES
from . import life_columns as arithmetic
from .ax_rules import RULES, Separation
from .base import ByAge, optional
from .life_columns import RADIX

_MALE_SHARES = {"female": 0, "male": 1}
_ROUNDING = 1 + 1e-12
# Tables are built in blocks of this many figures, so that the temporaries stay in the cache.
_BLOCK_CELLS = 30_000
# An estimated open group is a guess if it starts younger than this, or leaves longer to live.
_SURE_OPEN_AGE, _SURE_OPEN_YEARS = 80, 20


def one_per_series(values: Any) -> Array:
    return np.atleast_1d(frozen_floats(values))


class _Column:
    """One column of every table, as a read-only series x ages array."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, tables: "LifeBasis | None", owner: type) -> Array:
        return self if tables is None else getattr(tables._columns, self.name)  # type: ignore[return-value]


@attrs.frozen(kw_only=True, eq=False, repr=False, slots=False)
class LifeBasis(ByAge):
    """The fields and columns of `LifeTable`, which describes them."""

    value_name = "lx"
    radix: ClassVar[float] = RADIX

    basis: Literal["lx", "qx", "mx", "Lx"] = "lx"
    given_ax: Array | None = optional()
    open_mx: Array | None = optional(one_per_series)
    open_ages: Array | None = optional(one_per_series)
    deaths: Array | None = optional()
    exposures: Array | None = optional()
    rule: str | None = None

    lx, dx, qx, mx = _Column(), _Column(), _Column(), _Column()
    ax, Lx, Tx, ex = _Column(), _Column(), _Column(), _Column()

    def _check_shape(self) -> None:
        object.__setattr__(self, "value_name", self.basis)
        super()._check_shape()
        if len(self.ages) < 2:
            raise ProdemogError("A life table needs two ages or more.")
        if self.rule is not None and self.rule not in RULES:
            raise unknown("rule for ax", self.rule, RULES)
        self._refuse(self.values < 0, "is negative")
        self._check_given()
        self._check_counts("deaths", "exposures")
        if self.basis == "qx":
            self._refuse(self.values > 1, "is above 1, as if per 1000")
        elif self.basis != "mx":
            self._check_falling()
        notes = list(self.notes)
        if self.basis == "Lx":
            notes.append("Lx is as given; the survivors at exact ages are interpolated from it.")
        if (ages := np.unique(self.ages[self.open_group[self._open_estimated]])).size:
            which = f" ({ages[0]:g}+)" if len(ages) == 1 else ""
            notes.append(
                f"Where the open group{which} has no death rate, it is estimated by "
                f"carrying on a logistic curve through the {arithmetic.OPEN_SPAN} years before it."
            )
        object.__setattr__(self, "notes", tuple(dict.fromkeys(notes)))

    def _check_given(self) -> None:
        rates, ages, count = self.open_mx, self.open_ages, (len(self),)
        if rates is not None and (rates.shape != count or (rates < 0).any()):
            raise ProdemogError("open_mx needs one death rate, or NaN, for each series.")
        possible = self.ages[-1 if self.basis == "Lx" else 1 :]
        if ages is not None and (ages.shape != count or not np.isin(ages, possible).all()):
            raise ProdemogError("open_ages needs one of the table's ages for each series.")
        if self.given_ax is None:
            return
        if self.given_ax.shape != self.values.shape:
            raise ProdemogError("given_ax needs a number, or NaN, for each series and age.")
        widths = np.where(self.closed, np.append(np.diff(self.ages), 0), np.inf)
        for row, age in np.argwhere((self.given_ax < 0) | (self.given_ax > widths * _ROUNDING))[:1]:
            raise ProdemogError(
                f"The ax {self.given_ax[row, age]:g}{self._place(age)} of {self.name(row)} lies "
                "outside its age group: ax is the years lived in the group by those who die in it."
            )

    def _check_falling(self) -> None:
        self._refuse(self.values[:, :1] == 0, "leaves nobody to start the table")
        alive = self.values
        if self.basis == "Lx":
            self.need_birth("A table given by its Lx")
            alive = self.values[:, :-1] / np.diff(self.ages)
            first = alive[:, :1] / self._radix_of(self.values)
            self._refuse(first < 0.3, "fits no radix of 1, 10, 100 ...")
            stranded = (self.ages == self.ages[-1]) & (alive[:, -1:] == 0) & (self.values > 0)
            self._refuse(stranded, "follows an empty group")
        self._refuse(
            alive > np.fmin.accumulate(alive, axis=1) * _ROUNDING,
            "is higher than at the age before, but survivors cannot rise. Check the figures there",
        )

    def need_birth(self, what: str) -> None:
        """Refuse tables that start above age 0, saying what needs them from birth."""
        if self.ages[0] != 0:
            fault = f"needs ages from 0, but the first age in {self.source} is {self.ages[0]:g}"
            raise ProdemogError(f"{what} {fault}. Add age 0 and any ages between.")

    def missing(self) -> Column:
        """A mask of the values that should be there and are not."""
        estimated = self.basis == "qx" or (self.basis == "mx" and self.open_ages is not None)
        needed = self.closed if estimated else np.arange(len(self.ages)) <= self.open_group[:, None]
        return np.asarray(np.isnan(self.values) & needed)

    @property
    def closed(self) -> Column:
        """A series x ages mask of the groups below each series' open age."""
        return np.asarray(np.arange(len(self.ages)) < self.open_group[:, None])

    @property
    def open_group(self) -> Column:
        """The position of each series' open group among the `ages`."""
        own = np.full(len(self), self.ages[-1]) if self.open_ages is None else self.open_ages
        return np.searchsorted(self.ages, own)

    def _at_end(self, values: Array) -> Array:
        return np.asarray(values[np.arange(len(self)), self.open_group])

    @property
    def rule_in_use(self) -> str:
        """The rule for ax: the one named, or the default for these ages."""
        return self.rule or ("greville" if np.diff(self.ages).max() > 1 else "coale-demeny")

    @property
    def warnings(self) -> list[str]:
        """For a Result that shows these tables' ex: a warning if it rests on a guess."""
        if not (estimated := self._open_estimated).any():
            return []
        ages = self.ages[self.open_group]
        far = (ages < _SURE_OPEN_AGE) | (self._at_end(self.ex) > _SURE_OPEN_YEARS)
        # Survivors often stop at 85, but rates that stop while many live have lost their last row.
        far |= (self.basis == "mx") & (self._at_end(self.lx) > RADIX / 10)
        guessed = estimated & far & (self._at_end(self.lx) > 0)
        count, age = np.count_nonzero(guessed), ages[guessed.argmax()]
        which = "The table stops" if len(self) == 1 else f"{count} of {len(self)} tables stop"
        warning = (
            f"{which} at age {age:g} with no rate beyond it, so life expectancy rests on a long "
            "extrapolation and may be years off."
        )
        return [warning] if count else []

    @property
    def _open_estimated(self) -> Column:
        """A mask of the complete series for whose open group no rate was given."""
        complete = ~self.missing().any(axis=1)
        return np.asarray(np.isnan(self._open_mx) & complete & (self.basis != "Lx"))

    @property
    def _ax(self) -> Array:
        given = np.nan if self.given_ax is None else self.given_ax
        return np.broadcast_to(given, self.values.shape)

    @property
    def _open_mx(self) -> Array:
        """The open group's rate as given, by its mx, by `open_mx` or by its ax; else NaN."""
        rate = np.full(len(self), np.nan)
        with np.errstate(divide="ignore", over="ignore"):
            own = self._at_end(self.values) if self.basis == "mx" else None
            for given in (1 / self._at_end(self._ax), self.open_mx, own):
                if given is not None:
                    rate = np.where(np.isfinite(given) & np.isfinite(1 / given), given, rate)
        return rate

    def _radix_of(self, lived: Array) -> Array:
        """The power of ten that a table given by its Lx starts from."""
        return np.asarray(10 ** np.ceil(np.log10(lived[:, :1] / self.ages[1] / _ROUNDING)))

    @property
    def _male_share(self) -> Array:
        labels, shares = self.label("sex"), np.full(len(self), 0.5)
        for cell in set(() if labels is None else labels.tolist()):
            shares[labels == cell] = _MALE_SHARES.get(SEXES.get(s := str(cell).casefold(), s), 0.5)
        return shares

    @cached_property
    def _columns(self) -> arithmetic.Columns:
        ends, given = self.open_group, (self._open_mx, self._ax, self._male_share)
        blocks = (
            (rows, self._block(self.values[rows, : end + 1], *(each[rows] for each in given)))
            for end in np.unique(ends)
            for alike in [np.flatnonzero(ends == end)]
            for rows in np.array_split(alike, len(alike) * end // _BLOCK_CELLS + 1)
        )
        with np.errstate(all="ignore"):
            return arithmetic.gathered(self.ages, len(self), blocks)

    def _block(self, values: Array, rate: Array, ax: Array, males: Array) -> arithmetic.Columns:
        """The columns of series that share an open age."""
        ages, values = self.ages[: values.shape[1]], values + 0.0  # The sum clears any -0.0.
        rule = Separation(self.rule_in_use, ages, males, ax[:, : len(ages) - 1] / np.diff(ages))
        if self.basis in ("mx", "qx"):
            build = arithmetic.from_rates if self.basis == "mx" else arithmetic.from_probabilities
            return build(rule, values[:, :-1], rate)
        if self.basis == "Lx":
            return arithmetic.from_years_lived(ages, values * (RADIX / self._radix_of(values)))
        falling = np.minimum(values, np.fmin.accumulate(values, axis=1))
        lx = np.minimum(falling * (RADIX / values[:, :1]), RADIX)
        lx[falling == values[:, :1]] = RADIX
        return arithmetic.from_survivors(rule, lx, rate)
