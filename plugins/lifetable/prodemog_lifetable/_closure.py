"""Closing life tables at a high age, by Kannisto's logistic law."""

import attrs
import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, LifeTable, Problems, ProdemogError, Table

_USUAL_END, _USUAL_SPAN = 100, 20
_MOST_ROUNDS = 50


@attrs.frozen
class Closure:
    """The closed tables, and each one's line of logit mx.

    The longest table is `fitted` between two ages. `shorter` says whether any ends before that.
    """

    tables: LifeTable
    level: Array
    slope: Array
    fitted: Array
    shorter: bool
    by_counts: bool


def _lines(x: Array, y: Array, weights: Array, family: NDArray[np.int_]) -> tuple[Array, Array]:
    """Weighted lines with a level for each series, and one slope for each family of them."""
    y, total = np.where(weights > 0, y, 0), weights.sum(axis=1)
    x_mean, y_mean = (weights * x).sum(axis=1) / total, (weights * y).sum(axis=1) / total
    centred = np.nan_to_num(x - x_mean[:, None])
    xy, xx = (np.bincount(family, (weights * centred * each).sum(axis=1)) for each in (y, centred))
    slope = (xy / xx)[family]
    return y_mean - slope * x_mean, slope


def _poisson_lines(
    x: Array, deaths: Array, exposures: Array, family: NDArray[np.int_]
) -> tuple[Array, Array]:
    """The lines of greatest Poisson likelihood, by Fisher's scoring."""
    crude = np.minimum(deaths.sum(axis=1) / exposures.sum(axis=1), 0.9)
    slope = np.full(len(deaths), 0.1)
    level = np.log(crude / (1 - crude)) - slope * (exposures @ x) / exposures.sum(axis=1)
    for _ in range(_MOST_ROUNDS):
        logit, before = level[:, None] + slope[:, None] * x, slope
        rate = 1 / (1 + np.exp(-logit))
        step = np.clip((deaths / exposures - rate) / (rate * (1 - rate)), -5, 5)
        weights = np.nan_to_num(exposures * rate * (1 - rate) ** 2)
        level, slope = _lines(x, logit + step, weights, family)
        if not (np.abs(slope - before) > 1e-12).any():
            break
    return level, slope


def _families(labels: Table, sex: str | None) -> NDArray[np.int_]:
    """A number for each series, which the two sexes of one population share."""
    if sex is None or len(set(labels[sex].tolist())) < 2:
        raise ProdemogError("--coherent needs both sexes: give them together, and select neither.")
    keys = [tuple(row.values()) for row in labels.without(sex)]
    numbers = {key: number for number, key in enumerate(dict.fromkeys(keys))}
    return np.array([numbers[key] for key in keys])


def _fitted_ages(tables: LifeTable, span: tuple[float, float] | None) -> NDArray[np.bool_]:
    """A series × ages mask of the groups that the law is fitted to."""
    ends = np.minimum(tables.ages[tables.open_group, None], _USUAL_END)
    low, high = span or (ends - _USUAL_SPAN, ends)
    fitted = np.asarray((tables.ages >= low) & (tables.ages < high) & tables.closed)
    if fitted.sum(axis=1).max() < 2:
        raise ProdemogError(
            f"Kannisto's law needs two closed age groups from {np.max(low):g} to below "
            f"{np.max(high):g}, and the open group of {tables.source} starts at "
            f"{tables.ages[-1]:g}. Give other --fit-ages."
        )
    return fitted


def close(
    tables: LifeTable,
    last_age: int,
    span: tuple[float, float] | None,
    coherent: bool,
    problems: Problems,
) -> Closure:
    """The tables with the law's rates from the end of the fitted ages up to `last_age`."""
    fitted = _fitted_ages(tables, span)
    some = fitted.any(axis=0)
    kept = int(np.flatnonzero(some)[-1]) + 1
    start, width = tables.ages[kept], tables.ages[kept] - tables.ages[kept - 1]
    if last_age < start:
        raise ProdemogError(
            f"--close-at {last_age} is among the fitted ages, which end at {start:g}. Give a "
            "higher age or lower --fit-ages; --open-age gathers the oldest ages without a law."
        )
    x, rates, chosen = tables.ages[some], tables.mx[:, some], fitted[:, some]
    problems.add(tables.missing()[:, :kept].any(axis=1), tables.problems())
    used = chosen & (rates > 0)
    problems.add(used.sum(axis=1) < 2, "fewer than two of the fitted ages have deaths")
    apart = np.arange(len(tables))
    family = _families(tables.labels, tables.label_name("sex")) if coherent else apart
    counts = [each[:, some] for each in (tables.deaths, tables.exposures) if each is not None]
    by_counts = bool(counts) and bool(np.isfinite(counts[0][used]).all())
    if by_counts:
        deaths, exposures = np.where(chosen & problems.ok[:, None], counts, 0)
        level, slope = _poisson_lines(x, deaths, exposures, family)
    else:
        too_high = (used & (rates >= 1)).any(axis=1)
        problems.add(too_high, "a rate at the fitted ages is 1 or more; give lower --fit-ages")
        weights = (used & problems.ok[:, None]).astype(float)
        level, slope = _lines(x, np.log(rates / (1 - rates)), weights, family)
    rises = slope > 0
    problems.add(~rises, "mortality does not rise over the fitted ages; give wider --fit-ages")
    ages = np.concatenate([tables.ages[:kept], np.arange(start, last_age, width), [last_age]])
    more = ((0, 0), (0, len(ages) - kept))
    own = np.pad(tables.closed[:, :kept], more)
    law = 1 / (1 + np.exp(-level[:, None] - slope[:, None] * ages))
    longer = LifeTable.from_mx(
        ages,
        problems.blank(np.where(own, np.pad(tables.mx[:, :kept], more), law)),
        given_ax=np.where(own, np.pad(tables.ax[:, :kept], more), np.nan),
        rule=tables.rule_in_use,
        labels=tables.labels,
        aliases=tables.aliases,
        title=tables.title,
    )
    first = fitted[fitted[:, kept - 1].argmax()].argmax()
    shorter = bool((tables.open_group < kept).any())
    return Closure(longer, level, slope, tables.ages[[first, kept]], shorter, by_counts)
