"""Mascioli and Rossi's (1972) fertility surface, by age and year of birth."""

import prodemog_core as prodemog

from ._fit_method import FITTED
from ._project_method import PUBLISHED


@prodemog.hookimpl
def fit() -> list[object]:
    return [FITTED]


@prodemog.hookimpl
def project() -> list[object]:
    return [PUBLISHED]
