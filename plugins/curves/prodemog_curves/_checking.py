"""Checks of a curve's declaration, which a fit would trust blindly, its options and estimates."""

import functools

import numpy as np

from prodemog_core import Array, Curve, ProdemogError, Table, describe

from . import _arithmetic as arithmetic
from ._options import Options

_ORDINARY = np.array([[2.3], [29.3], [36.9]])
_AGES = np.arange(15.5, 50)


@functools.lru_cache(maxsize=64)
def check_declaration(curve: Curve) -> None:
    """Refuse a guess outside the bounds, and a `total` or `scale` that is not what it claims."""
    values = curve.starts(*_ORDINARY)[0, 0]
    for parameter, value in zip(curve.parameters, values, strict=True):
        if not parameter.lower < value < parameter.upper:
            raise ProdemogError(
                f"The guess of {curve.name} gives {parameter.name} = {value:g} for an ordinary "
                f"schedule, which is not between {parameter.lower:g} and {parameter.upper:g}."
            )
    if curve.scale is None:
        return
    level, doubled = curve.names.index(curve.scale), values.copy()
    doubled[level] = curve.rescale(2.0, *values) if curve.rescale else 2 * values[level]
    once, twice = (curve.rates(_AGES[:, None], *each[:, None]) for each in (values, doubled))
    if not np.allclose(twice, 2 * once, rtol=1e-6, equal_nan=True):
        raise ProdemogError(
            f"{curve.name} declares {curve.scale} as its total or scale, but is not proportional "
            "to it. Remove that declaration."
        )
    area = curve.integral(-100, 200, *values[:, None])[0] if curve.total else None
    if area is not None and abs(area / values[level] - 1) > 0.1:
        raise ProdemogError(
            f"{curve.name} declares {curve.total} as its total, but its area is {area:.3g} where "
            f'{curve.total} is {values[level]:.3g}. Declare scale="{curve.total}" instead.'
        )


def _search_flags(options: Options) -> dict[str, bool]:
    """Whether each flag that only least squares heeds is given."""
    return {
        "--tolerance": options.tolerance is not None,
        "--iterations": options.iterations,
        "--classical-errors": options.classical_errors,
    }


def check_no_search(options: Options) -> None:
    """Refuse a search's options where the parameters are given, or come from the moments."""
    others = {
        "--total": options.total is not None,
        **_search_flags(options),
        "--tolerance": bool(options.tolerance),  # Release 1.0 accepted 0 here.
        "--method": bool(options.method and options.parameters),
    }
    for flag in filter(others.get, others):
        raise ProdemogError(f"{flag} is for a search, and none is made here. Leave it out.")


def check_legacy_search(curve: Curve, options: Options) -> None:
    """Refuse what PRODEMOG's own search cannot do."""
    if not arithmetic.is_beta(curve):
        raise ProdemogError(
            f"PRODEMOG's search is known for beta alone: the manual prints no fit of {curve.name} "
            "from which it could be inferred. Leave out --method for least squares, or give an "
            "old printout's --parameters with --legacy-arithmetic."
        )
    others = {
        "--total free": options.total == "free",
        **_search_flags(options),
        "--group-means": options.group_means,
    }
    for flag in filter(others.get, others):
        raise ProdemogError(
            f"{flag} goes with --method iterative. PRODEMOG's search tries two whole grids at the "
            "mid-ages, with C at the TFR."
        )


def _for(labels: Table, row: np.intp) -> str:
    name = describe(labels.take([row]).rows()[0])
    return f" for {name}" if name else ""


def implausible(curve: Curve, values: Array, labels: Table) -> list[str]:
    """A warning for the first parameter that lies outside the range in which it has a meaning."""
    for each, found in zip(curve.parameters, values.T, strict=True):
        low, high = each.plausible or (-np.inf, np.inf)
        if len(rows := np.flatnonzero((found < low) | (found > high))):
            more = f", as in {len(rows) - 1:,} more series" * (len(rows) > 1)
            return [
                f"{each.name} is {found[rows[0]]:.3g}{_for(labels, rows[0])}, outside the "
                f"plausible {low:g} to {high:g}{more}. The curve may follow the rates, but its "
                "parameters do not mean what their names say."
            ]
    return []


def impossible(theoretical: Array, labels: Table) -> list[str]:
    """A warning for rates over 1. They make no data, so no check of plausibility would see them."""
    over = (theoretical > 1).any(axis=1)
    if not over.any():
        return []
    return [
        f"The curve gives over one birth per woman a year{_for(labels, over.argmax())}. Its "
        "parameters and the TFR are per woman, not per 1000."
    ]
