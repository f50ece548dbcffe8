"""From Q0 and XM to a resistance curve, through three relations with eight coefficients.

r10 = a + b r1                    above Q0 = 0.15, r10 / r1 stays at its value there
rXM = exp(c) r10^d
r75 = exp(e + f XM) rXM^g + h
"""

from typing import Any

import numpy as np

import prodemog_parafuso as parafuso
from prodemog_core import Array

COEFFICIENT_NAMES = tuple("abcdefgh")
WHOLE_XM = np.arange(11.0, 75.0)

LAST_LINEAR_Q0 = 0.15


def resistances(coefficients: Array, q0: Any, xm: Any) -> tuple[Array, Array, Array, Array]:
    """r(1), r(10), r(XM) and r(75)."""
    a, b, c, d, e, f, g, h = coefficients
    r1 = parafuso.resistance(1, 1 - np.asarray(q0))
    r10 = r1 * (b + a / np.maximum(r1, parafuso.resistance(1, 1 - LAST_LINEAR_Q0)))
    r_xm = np.exp(c) * r10**d
    return r1, r10, r_xm, np.exp(e + f * np.asarray(xm)) * r_xm**g + h


def parameters(coefficients: Array, q0: Any, xm: Any) -> Array:
    """The five parameters for each pair of Q0 and XM: pairs × 5."""
    r1, r10, r_xm, r75 = resistances(coefficients, q0, xm)
    return parafuso.fixed_points(r1, r10, xm, r_xm, r75)


def valid_range(coefficients: Array, q0: Any) -> tuple[Array, Array]:
    """For each Q0, the first unbroken run of whole XM that give a valid table; NaN if none do."""
    q0s, xms = np.meshgrid(q0, WHOLE_XM, indexing="ij")
    valid = parafuso.is_valid(parameters(coefficients, q0s.ravel(), xms.ravel())).reshape(q0s.shape)
    broken = np.logical_or.accumulate(np.logical_or.accumulate(valid, axis=1) & ~valid, axis=1)
    first = np.where(valid.any(axis=1), WHOLE_XM[valid.argmax(axis=1)], np.nan)
    return first, first + (valid & ~broken).sum(axis=1) - 1
