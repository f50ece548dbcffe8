"""A curve's declaration is tried on an ordinary schedule, since a fit would trust it blindly."""

import functools

import numpy as np

from prodemog_core import Curve, ProdemogError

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
