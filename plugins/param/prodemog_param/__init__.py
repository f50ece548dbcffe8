"""PARAM: PETR, the laws of Gompertz and Weibull, and the fitting of any installed survival law."""

import prodemog_core as prodemog

from ._catalogue import LAWS
from ._contract import SurvivalLawContract
from ._method import method_of
from ._petr import PETR
from ._ranking import RANKING

_SAMPLES = {
    "synthetic-death-counts": "Made-up deaths and exposures of five million men, by single year to "
    "105+.",
}


@prodemog.hookimpl
def fit() -> list[object]:
    return [PETR, prodemog.Family(prodemog.SurvivalLaw, method_of, SurvivalLawContract), *LAWS]


@prodemog.hookimpl
def assess() -> list[object]:
    return [RANKING]


@prodemog.hookimpl
def read() -> list[object]:
    return [*prodemog.Sample.beside(__file__, _SAMPLES)]
