"""Mortality and marriage from reports on children, parents and spouses."""

import prodemog_core as prodemog

from ._children_method import CHILD_MORTALITY
from ._fit_kin_method import FIT_KIN
from ._marriage_methods import SMAM, WIDOWHOOD
from ._orphanhood_method import ORPHANHOOD
from ._project_kin_method import PROJECT_KIN
from ._reports import ChildSurvival, NeverMarried, RelativeSurvival

_MANUAL_X, _TOOLS = "United Nations (1983), Manual X", "Moultrie and others (2013)"
_SAMPLES = {
    "children-panama-1976": f"Children ever born and dead, by sex, from {_MANUAL_X}, table 49",
    "children-malawi-2008": f"Children ever born and surviving, from {_TOOLS}",
    "mothers-iraq-1997": f"Shares of men whose mother is alive, from {_TOOLS}",
    "mothers-bolivia-1975": f"Shares of people whose mother is alive, from {_MANUAL_X}",
    "husbands-bolivia-1975": f"Shares of women whose first husband is alive, from {_MANUAL_X}",
    "single-men-turkey-1990": "Men never married, from Preston, Heuveline and Guillot (2001)",
}


@prodemog.hookimpl
def fit() -> list[object]:
    return [CHILD_MORTALITY, ORPHANHOOD, WIDOWHOOD, FIT_KIN]


@prodemog.hookimpl
def assess() -> list[object]:
    return [SMAM]


@prodemog.hookimpl
def project() -> list[object]:
    return [PROJECT_KIN]


@prodemog.hookimpl
def read() -> list[object]:
    summaries = {name: f"{origin}; read at second hand." for name, origin in _SAMPLES.items()}
    samples = prodemog.Sample.beside(__file__, summaries)
    return [ChildSurvival, RelativeSurvival, NeverMarried, *samples]
