"""Standard populations, published or a user's own, and the options that apply them."""

from typing import Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Field, Population, ProdemogError, Tabulation, option

from ._ages import from_age_option

_FIVES = tuple(range(0, 90, 5))
# Read at second hand. Each sums to its stated total: 100,000 for Europe, else a million.
# fmt: off
PUBLISHED = {
    "europe-2013": (
        "the European Standard Population of 2013", (*_FIVES, 90),
        (5000, 5500, 5500, 5500, 6000, 6000, 6500, 7000, 7000, 7000, 7000, 6500, 6000, 5500,
         5000, 4000, 2500, 1500, 1000),
    ),
    "who-2000": (
        "the WHO World Standard Population of 2000-2025", _FIVES,
        (88569, 86870, 85970, 84670, 82171, 79272, 76073, 71475, 65877, 60379, 53681, 45484,
         37187, 29590, 22092, 15195, 9097, 6348),
    ),
    "us-2000": (
        "the United States standard million of 2000", (0, 1, *_FIVES[1:]),
        (13818, 55317, 72533, 73032, 72169, 66478, 64529, 71044, 80762, 81851, 72118, 62716,
         48454, 38793, 34264, 31773, 26999, 17842, 15508),
    ),
}
# fmt: on
DEFAULT_STANDARD = "who-2000"


@attrs.frozen
class Options:
    standard: Literal["who-2000", "europe-2013", "us-2000", "mean"] | None = option(
        None,
        help=f"The standard population, by default {DEFAULT_STANDARD}. mean is the mean age "
        "distribution of the series and their base. For your own, give a file.",
    )
    base: prodemog.Selection | None = prodemog.base_option(
        "Also give the SMR and Kitagawa's split against this base: a year, or labels such as "
        "country=Sweden. Where several match, each series takes the one with its other labels."
    )
    confidence: float = option(
        95, help="The confidence of the limits, in percent.", low=50, high=99.99, metavar="PERCENT"
    )
    from_age: int | None = from_age_option("Leave out the ages below this.")
    to_age: int | None = option(
        None, help="Leave out the ages above this: 74 for deaths under 75.", low=0, metavar="AGE"
    )
    open_age: int | None = option(
        None, help="Gather this age and all above in one group.", low=1, metavar="AGE"
    )


class StandardPopulation(Tabulation):
    """The weights of a standard, on any scale."""

    kind = "standard populations"
    weight = Field(
        "Weight of the age group in the standard", names=("standard", "standard population")
    )


def own_standard(given: StandardPopulation | Population) -> tuple[Array, Array]:
    """The ages and weights in a user's file. The sexes of one population are added."""
    if len(given.labels.without(given.label_name("sex") or "").groups()) > 1:
        raise ProdemogError(
            f"The standard must be one population, but {given.source} has {len(given)} series. "
            "Save the one that you want with `prodemog convert`."
        )
    sexes = given.label("sex")
    one = given.take(sexes == "both") if sexes is not None and "both" in sexes else given
    if (reasons := one.problems()).astype(bool).any():
        raise ProdemogError(f"In {given.source}, {next(filter(None, reasons))}.")
    ages = given.starts if isinstance(given, StandardPopulation) else given.ages
    return ages, np.nansum(one.values, axis=0)
