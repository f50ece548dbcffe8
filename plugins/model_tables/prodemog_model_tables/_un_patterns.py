"""The United Nations patterns of 1982: a family's logits, plus up to three components."""

import numpy as np

from prodemog_core import Array, LifeTable

from ._constants import constants
from ._tables import AGES, from_probabilities

FAMILIES = ("latin-american", "chilean", "south-asian", "far-eastern", "general")
STARTS, ENDS = AGES[:18], AGES[1:19]

# The families' own logits rise by about 0.24 a group at the oldest ages.
_LEAST_RISE = 0.1


def _pattern(family: str, sex: str, count: int) -> tuple[Array, Array]:
    own = constants("united-nations")[sex]
    return own[family], np.array([own[name] for name in ("u1", "u2", "u3")[:count]])


def life_tables(family: str, sex: str, weights: Array) -> LifeTable:
    """A table for each row of the components' weights.

    The patterns stop at 80-84. Beyond it the logit goes on rising as it did from 65-69.
    """
    mean, components = _pattern(family, sex, weights.shape[1])
    logits = mean + weights @ components
    rise = np.maximum((logits[:, -1:] - logits[:, -4:-3]) / 3, _LEAST_RISE)
    logits = np.hstack([logits, logits[:, -1:] + rise * np.arange(1, len(AGES) - len(mean) + 1)])
    # The bound keeps an absurd fit from giving a q of exactly 0 or 1.
    return from_probabilities(1 / (1 + np.exp(-2 * logits.clip(-15, 15))), sex)


def fitted_weights(family: str, sex: str, logits: Array, count: int) -> Array:
    """The least-squares weights of `count` components, on the logits that are not NaN."""
    mean, components = _pattern(family, sex, count)
    design = np.isfinite(logits)[:, :, None] * components.T
    return np.asarray(np.linalg.pinv(design) @ np.nan_to_num(logits - mean)[:, :, None])[:, :, 0]
