"""Survivors ahead, on the scale ln(p/(1-p)). Logits run over the ages after birth, up to 100."""

import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, LifeTable, Table

OPEN_AGE = 100

_LIMITS = {"female": (0.99125, 0.999792, 1.105005), "male": (0.98734, 0.999738, 1.103735)}
_SEX_RATIO = 1.05
_NEARLY_NONE = 1e-12


def ages_for(tables: LifeTable) -> Array:
    """Birth, age 1 if the tables have it, and every fifth age."""
    ages = np.arange(0.0, OPEN_AGE + 1, 5)
    return np.insert(ages, 1, 1) if 1 in tables.ages else ages


def logits_of(tables: LifeTable, ages: Array) -> Array:
    """The tables' logits. An open group is spread over later ages so as to keep its ex."""
    logits, ends = np.empty((len(tables), len(ages) - 1)), tables.ages[tables.open_group]
    for end in np.unique(ends):
        logits[ends == end] = _logits_from(end, tables.take(ends == end), ages)
    return logits


def _logits_from(open_age: float, tables: LifeTable, ages: Array) -> Array:
    own = tables.at_ages(ages[ages <= open_age])
    alive, years_on = own.lx / own.lx[:, :1], ages[len(own.ages) :] - own.ages[-1]
    if years_on.size:
        tail = prodemog.old_age_tail(own, years_on, "gompertz")[0]
        alive = np.column_stack([alive, alive[:, -1:] * tail])
    return _logit(alive[:, 1:])


def _logit(alive: Array) -> Array:
    alive = np.clip(alive, _NEARLY_NONE, 1 - _NEARLY_NONE)
    return np.asarray(np.log(alive / (1 - alive)))


def limit_logits(sex: str, ages: Array) -> Array:
    """The logits of Bocaz's limit table. For both sexes, the two are mixed as at birth."""
    alive = {name: c * a ** (b ** ages[1:]) for name, (c, a, b) in _LIMITS.items()}
    mixed = (alive["female"] + _SEX_RATIO * alive["male"]) / (1 + _SEX_RATIO)
    return _logit(alive.get(sex, mixed))


def life_tables(logits: Array, ages: Array, labels: Table) -> LifeTable:
    """The life tables that have these logits, a row each."""
    alive = np.column_stack([np.ones(len(logits)), 1 / (1 + np.exp(-logits))])
    return LifeTable.from_lx(ages, 100_000 * alive, labels=labels)


def brass_trend(logits: Array, years: Array) -> tuple[Array, Array]:
    """Each table's a and b against the last, and their least-squares change in a year.

    As in `link logit`, the line is that of ln(Q/P), and a is not halved.
    """
    lines = prodemog.fit_lines(-logits[-1:], -logits)
    parameters = np.array([lines.intercept, lines.slope])
    return parameters, prodemog.fit_lines(years[None], parameters).slope
