"""Fertility from a census or a survey."""

import prodemog_core as prodemog

from ._birth_orders import BIRTH_ORDERS, BirthOrders
from ._gompertz_method import RELATIONAL_GOMPERTZ
from ._marital_method import MARITAL_FERTILITY
from ._pf_method import PF_RATIO
from ._progression import PARITY_PROGRESSION, ParityDistribution
from ._reports import FertilityReports

_SAMPLES = {
    "bangladesh-1974-fertility": "Mean parities and recent fertility: UN Manual X's example.",
    "malawi-2008-fertility": "Mean parities and recent fertility (Moultrie et al. 2013).",
    "synthetic-women-by-parity": "Made-up women of 30 to 49 by parity, with last year's births.",
    "synthetic-birth-orders": "Made-up births by year and order, with falling progression.",
    "synthetic-marital-births": "Made-up births to married women, with M = 0.9 and m = 0.6.",
}


@prodemog.hookimpl
def fit() -> list[object]:
    return [PF_RATIO, RELATIONAL_GOMPERTZ, MARITAL_FERTILITY]


@prodemog.hookimpl
def assess() -> list[object]:
    return [PARITY_PROGRESSION, BIRTH_ORDERS]


@prodemog.hookimpl
def read() -> list[object]:
    return [
        FertilityReports,
        ParityDistribution,
        BirthOrders,
        *prodemog.Sample.beside(__file__, _SAMPLES),
    ]
