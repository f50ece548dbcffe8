"""Which variants a scenario has, and the UN's, which are made from the medium one."""

from collections.abc import Callable

import attrs
import numpy as np

from prodemog_core import Array
from prodemog_projection import years_lived

from ._assumptions import Yearly
from ._settings import Settings, nearest
from ._targets import with_tfr

MEDIUM = "medium"
LEAST_TFR = 0.3


def _moved(yearly: Yearly, sign: int) -> Yearly:
    tfr, years = yearly.rates.sum(axis=2), np.arange(yearly.rates.shape[1])
    moved = tfr + sign * np.select([years < 5, years < 10], [0.25, 0.4], 0.5)
    return attrs.evolve(yearly, rates=with_tfr(yearly.rates, floored(moved, tfr)))


def floored(tfr: Array, medium: Array) -> Array:
    """A TFR that has been moved from the medium one, but no further down than is possible."""
    return np.where(medium > 0, np.maximum(tfr, np.minimum(medium, LEAST_TFR)), 0)


def _held(values: Array) -> Array:
    return np.broadcast_to(values[:, :1], values.shape)


def _constant_fertility(yearly: Yearly) -> Yearly:
    return attrs.evolve(yearly, rates=_held(yearly.rates))


def _constant_mortality(yearly: Yearly) -> Yearly:
    return attrs.evolve(yearly, mx=_held(yearly.mx), ax=_held(yearly.ax))


def _closed(yearly: Yearly) -> Yearly:
    return attrs.evolve(yearly, net=np.zeros_like(yearly.net), pattern=None)


def _replacement(yearly: Yearly) -> Yearly:
    lived = years_lived(yearly.mx[:, :, 0], yearly.ax[:, :, 0])[..., : yearly.rates.shape[2]]
    nrr = (yearly.rates * lived).sum(axis=2) / (1 + yearly.sex_ratio)
    return attrs.evolve(yearly, rates=yearly.rates / nrr[..., None])


UN_VARIANTS: dict[str, Callable[[Yearly], Yearly]] = {
    "low": lambda yearly: _moved(yearly, -1),
    "high": lambda yearly: _moved(yearly, 1),
    "constant-fertility": _constant_fertility,
    "constant-mortality": _constant_mortality,
    "no-change": lambda yearly: _constant_fertility(_constant_mortality(yearly)),
    "zero-migration": _closed,
    "instant-replacement": _replacement,
    "momentum": lambda yearly: _replacement(_closed(_constant_mortality(yearly))),
}


def variants_of(settings: Settings) -> list[str]:
    """The variants to project, the medium one first."""
    own = [MEDIUM, *settings.names("variants")]
    known = list(dict.fromkeys([*own, *UN_VARIANTS]))
    if (only := settings.find("only")) is None:
        return known if settings.value("un_variants") else own
    names = [only.value] if isinstance(only.value, str) else only.value
    for name in (name for name in names if name not in known):
        raise only.error(f"has '{name}', which is no variant. {nearest(name, known)}")
    return sorted(dict.fromkeys(names), key=lambda name: name != MEDIUM)
