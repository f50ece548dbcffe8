"""The parents' ages at the births, as both kin methods take them: from means, or from rates."""

from collections.abc import Collection
from typing import Any, Self

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Fertility, Input, Problems, ProdemogError, option

from . import _kin as kin

BIRTHS_FILE = Input(
    "births_file",
    Fertility,
    "Fertility rates by age, of women and of men, in place of --mean-age.",
    required=False,
    flag_only=True,
)
_MEAN_AGES = {"female": (18, 40), "male": (18, 55)}


def mean_age_option() -> Any:
    """The field `mean_age` of a method's options."""
    return option(
        None,
        help="The mean ages of mothers and of fathers at the births.",
        metavar="MOTHERS,FATHERS",
    )


def growth_option() -> Any:
    """The field `growth` of a method's options."""
    return option(
        0.0, help="With --births-file, the population's yearly growth rate.", low=-0.1, high=0.1
    )


@attrs.frozen(eq=False)
class Parents:
    """By sex, a row for each series: shares of births, or rates if there is a `growth` rate."""

    by_sex: dict[str, Array]
    growth: float | None = None
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(
        cls,
        sexes: Collection[str],
        mean_age: tuple[float, ...] | None,
        rates: Fertility | None,
        growth: float,
        problems: Problems,
    ) -> Self:
        """For the series of `problems`, which gets those that have no rates."""
        if bool(mean_age) == (rates is not None):
            raise ProdemogError(
                "Give the parents' ages at the births in one way: --mean-age 27,33 for mothers "
                "and fathers, or --births-file with rates by sex."
            )
        if rates is not None:
            matched = {sex: _matched(rates, sex, problems) for sex in sexes}
            warnings = tuple(warning for _, own in matched.values() for warning in own)
            return cls({sex: values for sex, (values, _) in matched.items()}, growth, warnings)
        if growth:
            raise ProdemogError("--growth is for --births-file: a mean age already allows for it.")
        ages = dict(zip(_MEAN_AGES, mean_age or (), strict=False))
        if len(mean_age or ()) > 2 or not ages.keys() >= set(sexes):
            raise ProdemogError("--mean-age takes the mothers' and the fathers', as in 27,33.")
        for sex, age in ages.items():
            if not _MEAN_AGES[sex][0] <= age <= _MEAN_AGES[sex][1]:
                mothers, fathers = (f"{low} to {high}" for low, high in _MEAN_AGES.values())
                raise ProdemogError(
                    f"--mean-age must be {mothers} for mothers, and {fathers} for fathers."
                )
        shape = len(problems.labels), len(kin.BIRTH_AGES)
        shares = {sex: kin.births_with_mean_age(sex, ages[sex]) for sex in sexes}
        return cls({sex: np.broadcast_to(each, shape) for sex, each in shares.items()})

    def births(self, survivors: kin.Survivors, rows: Any = slice(None)) -> kin.Births:
        """The shares of births of some series, who live by these `survivors`."""

        def shares(sex: str) -> Array:
            own: Array = self.by_sex[sex][rows]
            if self.growth is None:
                return own
            return kin.births_from_rates(own, survivors(sex, kin.BIRTH_AGES), self.growth)

        return shares


def _matched(rates: Fertility, sex: str, problems: Problems) -> tuple[Array, tuple[str, ...]]:
    """One sex's rates at BIRTH_AGES for each series, and any warnings from pairing them."""
    if rates.label("sex") is None and sex == "male":
        raise ProdemogError(f"{rates.source} needs a column 'sex', with the men's rates too.")
    # The sexes' ages differ, so a schedule that starts or ends early has no births there.
    given = np.isfinite(rates.values)
    inside = (given.cumsum(axis=1) > 0) & (given[:, ::-1].cumsum(axis=1)[:, ::-1] > 0)
    rates = attrs.evolve(rates, values=np.where(inside, rates.values, 0))
    found = prodemog.match_series(problems.labels.without("sex").beside(sex=sex), rates)
    problems.add(found.problems.astype(bool), found.problems)
    into = kin.BIRTH_AGES - rates.ages[:, None]
    yearly = np.nan_to_num(rates.values[found.rows]) @ ((into >= 0) & (into < rates.width))
    problems.add(~yearly.any(axis=1), f"{rates.source} has no {sex} births at ages 10 to 79")
    return yearly, found.warnings
