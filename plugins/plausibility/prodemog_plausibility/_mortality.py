"""What is implausible in a life table."""

from collections.abc import Iterator

import numpy as np

from prodemog_core import Array, LifeTable

from ._doubt import Doubt

# Life expectancy by age. The bounds lie outside famines and wars on one side, and outside the
# UN's projections to 2100 on the other.
_AGES = (0, 20, 40, 60, 70, 80, 90, 100)
_LEAST = (10, 10, 8, 5, 3.5, 2.3, 0.8, 0.1)
# Where few infants die the old live longer, which tells rates that are ten times too high.
_HEALTHY_Q0, _LEAST_IF_HEALTHY = 0.07, (10, 10, 8, 10.5, 6, 3.5, 1.5, 0.1)
_MOST = (100, 80, 60, 40, 30, 20, 12, 8)
_Q0 = (5e-5, 0.7)
# Rates among fewer survivors than this share move nothing. They are noise if they come from
# counts, or above an age that every population reaches.
_FEW, _REACHED = 0.005, 80
# An open group is doubted if its ex is this many times what the ages below it lead to.
_OPEN_RATIO = 1.25
_YEARS_THAT_MATTER = 0.5
# No deaths where this many are expected is no chance result: it has a probability of 1 in 3,000.
_SURE_DEATHS = 8
# With this many deaths, chance moves a rate by a tenth.
_MANY = 100
_WIDEST_LIMITS = 30


def _to_check(tables: LifeTable, modelled: bool) -> str:
    """What to look at, given what the tables were made from."""
    if modelled:
        return "It is the model's figure: check the data and options behind it, or look less far."
    if tables.deaths is not None:
        return "Check that deaths and exposures have one unit, and cover the same years."
    if tables.basis in ("mx", "qx"):
        return "Check the unit of the rates (--per)."
    return f"Check that {tables.basis} is of all causes of death, and the ages are in years."


def doubts_of_e0(e0: Array) -> Iterator[Doubt]:
    """Life expectancies at birth outside the bounds."""
    yield Doubt(
        "mortality",
        (e0 < _LEAST[0]) | (e0 > _MOST[0]),
        lambda row: (
            f"e0 is {e0[row]:.1f} years, outside the {_LEAST[0]} to {_MOST[0]} that human "
            "populations show. Check the unit of the inputs (--per), and the ages and options used."
        ),
    )


def doubts_of_limits(lower: Array, upper: Array) -> Iterator[Doubt]:
    """Confidence limits of e0 that rule out next to nothing."""
    yield Doubt(
        "limits",
        upper - lower > _WIDEST_LIMITS,
        lambda row: (
            f"the limits of e0 run from {lower[row]:.1f} to {upper[row]:.1f} years, so the data "
            "say little of it. If deaths are few, pool areas or years; if a forecast rests on "
            "years of crisis, select others."
        ),
    )


def doubts_of_tables(
    tables: LifeTable, counted: bool = False, modelled: bool = False
) -> Iterator[Doubt]:
    """The doubts, the most telling first. Rates may vanish if made from counts or by a model."""
    may_vanish = counted or modelled
    yield from _infants(tables, may_vanish)
    if tables.deaths is not None or not may_vanish:
        yield from _zeros(tables)
    yield _open_group(tables, counted, modelled)
    yield _expectancies(tables, modelled)


def _infants(tables: LifeTable, may_vanish: bool) -> Iterator[Doubt]:
    if tables.ages[:2].tolist() != [0, 1]:
        return
    q0 = tables.qx[:, 0]
    yield Doubt(
        "mortality",
        q0 > _Q0[1],
        lambda row: (
            f"q0 is {q0[row]:.4g}, more than any population has had. If the rates are per "
            "1,000 or per 10,000, say so with --per."
        ),
    )
    yield Doubt(
        "mortality",
        (q0 < _Q0[0]) & (not may_vanish),
        lambda row: (
            f"q0 is {q0[row]:.2g}, less than any population has had. Check the first row "
            "and the unit (--per). For a small area, give deaths and exposures."
        ),
    )


def _zeros(tables: LifeTable) -> Iterator[Doubt]:
    """Rates of zero where the ages around them have enough deaths to move e0."""
    zero = (tables.mx == 0) & tables.closed
    if not zero.any():
        return
    likely, least = np.zeros((2, *zero.shape))
    for row in np.flatnonzero(zero.any(axis=1) & (tables.mx > 0).any(axis=1)):
        known, gaps = tables.mx[row] > 0, tables.ages[zero[row]]
        ages, rates = tables.ages[known], tables.mx[row, known]
        likely[row, zero[row]] = np.exp(np.interp(gaps, ages, np.log(rates)))
        beside = (np.searchsorted(ages, gaps) - [[1], [0]]).clip(0, len(ages) - 1)
        least[row, zero[row]] = rates[beside].min(axis=0)
    if tables.exposures is not None:
        likely = np.where(least * tables.exposures < _SURE_DEATHS, 0, likely)
    gains = np.nan_to_num(likely * tables.Lx * tables.ex / tables.radix)
    yield Doubt(
        "zeros",
        gains.sum(axis=1) > _YEARS_THAT_MATTER,
        lambda row: (
            f"the death rate at age {tables.ages[gains[row].argmax()]:g} is 0, unlike "
            "those around it, and such zeros raise life expectancy. If they stand for missing "
            "figures, fill them in; if deaths are few, give the counts to `prodemog fit topals`."
        ),
    )


def _open_group(tables: LifeTable, counted: bool, modelled: bool) -> Doubt:
    """An open group that lives far longer than the ages below it allow."""
    rows, ends = np.arange(len(tables)), tables.open_group
    age, ex, alive = tables.ages[ends], tables.ex[rows, ends], tables.lx[rows, ends] / tables.radix
    likely = np.interp(age, _AGES, _MOST)
    impossible = (ex > likely) & (alive > _FEW)
    if (weighty := (alive * ex > _YEARS_THAT_MATTER) & (age >= 60)).any():
        # Only the last ten years decide the estimate, so the younger ages are not built.
        first = max(np.searchsorted(tables.ages, age[weighty].min() - 10, side="right") - 1, 0)
        qx = tables.qx[weighty, first:]
        bare = LifeTable.from_qx(tables.ages[first:], qx, open_ages=age[weighty])
        likely[weighty] = bare.ex[np.arange(len(bare)), ends[weighty] - first]
    unlike = weighty & (ex > _OPEN_RATIO * likely) & (alive * (ex - likely) > _YEARS_THAT_MATTER)
    if tables.deaths is not None:
        # With few deaths, chance alone parts the two. The confidence limits tell of that.
        margin = 1 + 3 / np.sqrt(tables.deaths[rows, ends - 1])
        unlike &= ~(ex < _OPEN_RATIO * likely * margin)

    def words(row: int) -> str:
        remedy = _to_check(tables, modelled)
        if tables.deaths is not None:
            remedy = (
                "If its deaths are few, pool them: `prodemog fit life-table` with a lower "
                "--open-age."
            )
        elif counted and not modelled:
            remedy = "If its deaths are few, start the open group at a lower age."
        # Only the reader of life tables adds an open group after a closed one.
        if not modelled and (tables.deaths is not None or not counted):
            remedy += " If the last row is a closed group, write both its ages, as in 80-84."
        than = "in any population" if impossible[row] else "the ages below it suggest"
        return (
            f"the open group, {age[row]:g}+, lives {ex[row]:.1f} more years, longer than {than}. "
            f"{remedy}"
        )

    return Doubt("mortality", impossible | unlike, words)


def _expectancies(tables: LifeTable, modelled: bool) -> Doubt:
    least, most = (np.interp(tables.ages, _AGES, bound) for bound in (_LEAST, _MOST))
    healthy = (tables.qx[:, :1] < _HEALTHY_Q0) & (tables.ages[0] == 0)
    least = np.where(healthy, np.interp(tables.ages, _AGES, _LEAST_IF_HEALTHY), least)
    by_rates = tables.basis in ("mx", "qx") and tables.deaths is None
    telling = tables.lx > np.where(by_rates & (tables.ages <= _REACHED), 0, _FEW * tables.radix)
    outside = ((tables.ex < least) | (tables.ex > most)) & telling
    open_ages = tables.ages[tables.open_group, None]
    # A table that only covers childhood has its own warning, that the rest is extrapolated.
    outside &= (tables.ages <= open_ages) & (open_ages >= 40)

    def words(row: int) -> str:
        at, remedy = outside[row].argmax(), _to_check(tables, modelled)
        if tables.deaths is not None and 0 < (deaths := np.nansum(tables.deaths[row, at:])) < _MANY:
            remedy = (
                f"It rests on {deaths:.0f} deaths, so chance may explain it: pool years or areas."
            )
        return (
            f"e{tables.ages[at]:g} is {tables.ex[row, at]:.1f} years, outside the "
            f"{least[row, at]:.3g} to {most[at]:.3g} that such populations show. {remedy}"
        )

    return Doubt("mortality", np.asarray(outside.any(axis=1)), words)
