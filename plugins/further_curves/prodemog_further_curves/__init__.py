"""Fertility curves that PRODEMOG did not have, declared as any stranger's would be."""

import prodemog_core as prodemog

from ._coale_trussell import COALE_TRUSSELL
from ._one_hump import BILOGISTIC, PERISTERA_KOSTAKI_1, SHIFTED_GAMMA, SKEW_NORMAL
from ._spline import QUADRATIC_SPLINE
from ._two_humps import HADWIGER_MIXTURE, PERISTERA_KOSTAKI_2


@prodemog.hookimpl
def fit() -> list[prodemog.Curve]:
    return [
        BILOGISTIC,
        SHIFTED_GAMMA,
        PERISTERA_KOSTAKI_1,
        PERISTERA_KOSTAKI_2,
        HADWIGER_MIXTURE,
        QUADRATIC_SPLINE,
        SKEW_NORMAL,
        COALE_TRUSSELL,
    ]
