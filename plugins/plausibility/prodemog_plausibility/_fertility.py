"""What is implausible in a fertility schedule."""

from collections.abc import Iterator

import numpy as np

from prodemog_core import Array, Fertility, Table

from ._doubt import Doubt

# The Hutterites had about 10 children, and a few city districts have had about 0.4.
_LEAST, _MOST = 0.25, 11.5
_PARTS = ("order", "parity", "rank")


def doubts_of_tfr(tfr: Array, labels: Table, whole: bool) -> Iterator[Doubt]:
    """Totals outside the bounds. One birth order, or a part of the ages, may have any low total."""
    yield Doubt(
        "fertility",
        tfr > _MOST,
        lambda row: (
            f"the TFR is {tfr[row]:.3g}, more than any population has had. Unless these "
            "are marital rates, check their unit (--per), and that they are for one year."
        ),
    )
    if whole and not any(part in name.lower() for name in labels.labels for part in _PARTS):
        yield Doubt(
            "fertility",
            (tfr > 0) & (tfr < _LEAST),
            lambda row: (
                f"the TFR is {tfr[row]:.2g}, less than any population has had. Unless "
                "these are only some of the births, check the unit of the rates (--per)."
            ),
        )


def doubts_of_schedules(rates: Fertility) -> Iterator[Doubt]:
    """The doubts about whole schedules."""
    whole = bool(rates.ages[0] <= 20 and rates.mid_ages[-1] >= 37)
    yield from doubts_of_tfr(rates.tfr, rates.labels, whole)
    values, width = rates.values, rates.width
    gaps = (values == 0) & (rates.mid_ages > 19) & (rates.mid_ages < 40)
    if not gaps.any():
        return
    before = np.fmax.accumulate(values, axis=1)
    after = np.fmax.accumulate(values[:, ::-1], axis=1)[:, ::-1]
    lost = np.where(gaps, np.sqrt(before * after), 0)
    if rates.exposures is not None:
        lost = np.where(np.minimum(before, after) * rates.exposures < 20, 0, lost)
    yield Doubt(
        "zeros",
        lost.sum(axis=1) * width > np.maximum(0.03 * rates.tfr, 0.02),
        lambda row: (
            f"the fertility rate at age {rates.ages[lost[row].argmax()]:g} is 0, between "
            "ages with births. If it stands for a missing figure, the TFR is too low: fill it in."
        ),
    )
