"""PARAM: PETR, the laws of Gompertz and Weibull, and the fitting of any installed survival law."""

import prodemog_core as prodemog

from ._catalogue import LAWS
from ._method import method_of
from ._petr import PETR


@prodemog.hookimpl
def fit() -> list[object]:
    return [PETR, prodemog.Family(prodemog.SurvivalLaw, method_of), *LAWS]
