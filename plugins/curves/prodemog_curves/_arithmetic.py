"""PRODEMOG's own arithmetic: single precision, Stirling's Γ, and no floor under two curves."""

from collections.abc import Callable, Mapping

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array

from ._formulas import log_gamma


@attrs.frozen(kw_only=True, eq=False)
class ManualCurve(prodemog.Curve):
    """One of the manual's curves. `gammas` gives the arguments of the Γ values in its formula.

    `synonyms` maps the manual's other names for its parameters to ours.
    """

    legacy_formula: Callable[..., Array] | None = None
    gammas: Callable[..., Mapping[str, Array]] | None = None
    synonyms: Mapping[str, str] = attrs.field(factory=dict)


def is_beta(curve: prodemog.Curve) -> bool:
    """Whether this is the manual's Beta, the one curve whose search is known."""
    return isinstance(curve, ManualCurve) and curve.legacy_formula is legacy_beta


def single(values: Array) -> Array:
    """Rounded to single precision. What lies beyond its range is kept as it is."""
    in_range = (np.abs(values) > 1e-37) & (np.abs(values) < 1e38)
    return np.where(in_range, np.asarray(values).astype(np.float32), values)


def legacy_gamma(z: Array) -> Array:
    """Γ by the manual's equation 9.10, in single precision."""
    z = single(z)
    return single(np.sqrt(2 * np.pi / z) * np.exp(z * np.log(z) - z + 1 / (12 * z)))


def legacy_beta(x: Array, A: Array, B: Array, C: Array, U: float, V: float) -> Array:
    t = (x - U) / (V - U)
    constant = C / (V - U) * legacy_gamma(A + B) / (legacy_gamma(A) * legacy_gamma(B))
    return np.asarray(constant * t ** (A - 1) * (1 - t) ** (B - 1))


def legacy_gamma_curve(x: Array, A: Array, B: Array, C: Array) -> Array:
    return C * np.exp(B * np.log(A) + (B - 1) * np.log(x) - A * x) / legacy_gamma(B)


def unfloored(curve: prodemog.Curve) -> prodemog.Curve:
    """The curve as PRODEMOG had it: Rayleigh and Maxwell-Boltzmann run on below B."""
    if isinstance(curve, ManualCurve) and curve.support is from_b:
        return attrs.evolve(curve, support=None, retries=None)
    return curve


def from_b(A: Array, B: Array, C: Array) -> tuple[Array, float]:
    """The support of a curve that starts at age B."""
    return B, np.inf


def as_computed_then(curve: prodemog.Curve) -> prodemog.Curve:
    """The curve with PRODEMOG's Γ, which is too coarse to search on."""
    if isinstance(curve, ManualCurve) and curve.legacy_formula:
        return attrs.evolve(curve, formula=curve.legacy_formula)
    return curve


def gamma_values(curve: prodemog.Curve, values: Array, legacy: bool) -> dict[str, Array] | None:
    """The columns that list each Γ in a curve's formula, or None if it has none."""
    if not isinstance(curve, ManualCurve) or curve.gammas is None:
        return None
    named = curve.gammas(*values.T)
    arguments = np.transpose(list(named.values()))
    return {
        "of": np.array(list(named), dtype=object),
        "argument": single(arguments) if legacy else arguments,
        "gamma": legacy_gamma(arguments) if legacy else np.exp(log_gamma(arguments)),
    }
