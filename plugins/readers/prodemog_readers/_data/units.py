"""Per woman or per 1000: telling a rate's unit from its name and its size, and saying so."""

import attrs
import numpy as np

import prodemog_core as prodemog

from .._long.grid import Grid
from .._words.names import unit_of
from .._words.texts import Caution
from .._words.vocabulary import ROLES


@attrs.frozen
class Context:
    """What is known beside the figures: the user's options, the titles, and the notes so far.

    A unit is judged on series from the `whole` file, where only some are selected.
    """

    options: prodemog.ReadOptions
    titles: str
    notes: list[str]
    whole: Grid | None = None

    @property
    def per(self) -> int | None:
        """The user's `--per`."""
        return self.options.per

    def stated(self, grid: Grid, role: str) -> int | None:
        """The unit that the user or the column's name gives."""
        return (self.per if role == grid.role else None) or grid.says[role].per


def _typical(values: prodemog.Array, share: float) -> float:
    """A quantile of the positive values, which a few mistyped ones do not move."""
    some = values[:: max(len(values) // 500, 1)]
    positive = np.sort(some[some > 0] if (some > 0).any() else values[values > 0])
    return float(positive[int(share * (len(positive) - 1))]) if positive.size else 0.0


def fertility_rates(grid: Grid, context: Context) -> prodemog.Array:
    """The rates per woman."""
    rates, name = grid.values["rate"], grid.names["rate"]
    if (tfr := context.options.shares_of_tfr) is not None:
        context.notes.append(f"The figures in {name} are read as shares of a TFR of {tfr:g}.")
        widths = np.diff(grid.ages, append=2 * grid.ages[-1] - grid.ages[-2:][0])
        return np.asarray(tfr * rates / np.nansum(rates, axis=1, keepdims=True) / widths)
    if not context.per:
        _refuse_shares(grid)
    stated = context.stated(grid, "rate")
    per = stated or _fertility_unit(context.whole or grid, context)
    if per == 1000 and not stated:
        peaks = np.max(rates, axis=1)
        grid.fail(
            (peaks > 0) & (peaks <= 1),
            "the rates look to be per woman, but the others per 1000 women. Use one unit "
            "throughout, or confirm it with --per",
        )
    unit = "per woman" if per == 1 else f"per {per} women"
    override = "" if context.per else "; --per overrides"
    if stated != 1:
        context.notes.append(f"Rates in {name} are read as {unit}{override}.")
    # Rounding takes off what binary division adds: 120.3 per 1000 is 0.1203.
    return rates if per == 1 else (rates / per).round(15)


def _refuse_shares(grid: Grid) -> None:
    """Figures that add up to 100 or 1 are shares. A schedule of rates may give 1 by chance."""
    sums, name = np.nansum(grid.main, axis=1), grid.names["rate"]
    named = ROLES.get(name.strip("'").lower()) == "rate" and len(grid) < 3
    for whole in (100,) if named else (100, 1):
        if np.allclose(sums, whole, rtol=0.0035):
            raise prodemog.ProdemogError(
                f"The figures in {name} add up to {whole}, so they look like shares of the births "
                "and not rates. Give the TFR with --shares-of-tfr, or if they are rates, their "
                "unit with --per."
            )


def _fertility_unit(grid: Grid, context: Context) -> int:
    rates, name = grid.values["rate"], grid.names["rate"]
    # A mistyped label makes a series of one row, whose peak says nothing of the unit.
    several = np.isfinite(rates).sum(axis=1) > 1
    peaks = np.fmax.reduce(rates[several] if several.any() else rates, axis=1)
    mostly_small = _typical(rates, 0.9) <= 1 and np.sum(peaks > 1) <= len(peaks) / 2
    # One figure above 1 is a slip, not a unit.
    if mostly_small or np.sum(rates > 1) <= 1:
        return 1
    if (titled := unit_of(context.titles)) and titled > 1:
        return titled
    peak = _typical(peaks, 0.5)
    if not 10 <= peak <= 1000:
        raise prodemog.ProdemogError(
            f"The figures in {name} reach {peak:g}, which suits neither births per woman nor per "
            "1000 women. Give their unit with --per (5 for births per woman over five years)."
        )
    return 1000


def risks(grid: Grid, role: str, context: Context) -> prodemog.Array:
    """Probabilities, death rates or survival ratios, per person."""
    values = grid.values[role]
    per = context.stated(grid, role) or _risk_unit(context.whole or grid, role, context)
    if per == 1:
        return values
    override = "" if context.per else "; --per overrides"
    context.notes.append(f"Figures in {grid.names[role]} are read as per {per}{override}.")
    return values / per


def _risk_unit(grid: Grid, role: str, context: Context) -> int:
    values = grid.values[role]
    # A death rate may pass 1 in extreme old age.
    judged = values[:, grid.ages < 90] if role == "mx" else values
    over, usual = np.sum(judged > 1), usual_mortality(grid, role)
    # A figure or two above 1 are slips, unless the adults' or the children's are far too high too.
    mostly = over > 1 and _typical(judged, 0.9) > 1
    children = values[:, (grid.ages >= 5) & (grid.ages < 20)]
    young = not usual and role != "ratio" and over and _typical(children, 0.5) > 0.04
    if not mostly and not young and not (over and usual and usual[0] > 50):
        return 1
    top = float(np.nanmax(judged))
    if top == 100 and role != "mx":
        return 100
    if (titled := unit_of(context.titles)) and titled > 1:
        return titled
    if role == "qx" and top in (1000, 100_000) and (values[:, -1] == top).all():
        return int(top)
    if usual is None:
        return 100_000 if top > (5000 if role == "mx" else 1000) else 1000
    times, of_the_old = usual
    spread, sure = (4.5, 3) if of_the_old else (10, 2)
    for per in (1000, 100_000):
        if 1 / spread <= times / per <= spread:
            if not 0.3 <= times / per <= sure:
                warning = f"The rates are taken as per {per}, but may be per 10000. Give --per."
                context.notes.append(Caution("The unit of the rates is in doubt.", warning))
            return per
    raise prodemog.ProdemogError(
        f"The figures in {grid.names[role]} reach {top:g}, which at their ages suits mortality "
        "neither per 1000 nor per 100000. Give their unit with --per."
    )


def usual_mortality(grid: Grid, role: str) -> tuple[float, bool] | None:
    """The oldest closed group's figure over a middling mx or qx, and whether it is 75 or over."""
    values = grid.values.get(role, grid.main)
    filled = (values[:, :-1] > 0).any(axis=0)
    adult = np.flatnonzero((grid.ages[:-1] >= 30) & (grid.ages[:-1] < 90) & filled)
    if role == "ratio" or not adult.size:
        return None
    start, end = grid.ages[adult[-1] : adult[-1] + 2]
    # Makeham's law, which need only be right to the nearest power of ten.
    usual = 0.001 + 0.00005 * np.exp(0.09 * (start + end) / 2)
    if role == "qx":
        usual = -np.expm1(-usual * (end - start))
    return _typical(values[:, adult[-1]], 0.5) / usual, bool(start >= 75)


def divided(grid: Grid, what: str, context: Context) -> tuple[prodemog.Array, prodemog.Array]:
    """Births, deaths or children per person, and the people, in the unit of those events."""
    events, base = grid.role, grid.at_risk
    scale = grid.says[base].scale / grid.says[events].scale
    times = f" times {scale:g}" * (scale != 1)
    context.notes.append(f"{what} are {grid.names[events]} divided by {grid.names[base]}{times}.")
    people = grid.values[base] * scale
    over = (grid.main > people)[:, grid.ages < 80]
    if events != "parity" and over.sum() > max(1, over.size / 20):
        counted, exposed = (f" in {grid.names[r]}" * ("'" in grid.names[r]) for r in (events, base))
        raise prodemog.ProdemogError(
            f"There are more {events}{counted} than people{exposed}. "
            'If the people are in thousands, add "(thousands)" to the name of their column.'
        )
    return grid.main / np.where(people > 0, people, np.nan), people


def sex_ratios(grid: Grid, context: Context) -> prodemog.Array:
    """Male births per female birth."""
    values = grid.values["sex_ratio"]
    typical = _typical(values, 0.5)
    per = grid.says["sex_ratio"].per or (1000 if typical > 500 else 100 if typical > 50 else 1)
    unit = "per female birth" if per == 1 else f"per {per} female births"
    context.notes.append(f"Figures in {grid.names['sex_ratio']} are read as male births {unit}.")
    return values / per


def is_radix(value: float) -> bool:
    """Whether a number is 1, 10, 100 ..., as the survivors at birth are."""
    return bool(np.isfinite(value) and value >= 1 and value == 10 ** round(np.log10(value)))
