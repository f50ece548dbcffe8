"""Per woman or per 1000: telling a rate's unit from its name and its size, and saying so."""

import attrs
import numpy as np

import prodemog_core as prodemog

from ._grid import Grid
from ._headings import unit_of


@attrs.frozen
class Context:
    """What is known beside the figures: the user's `--per`, the titles, and the notes so far."""

    per: int | None
    titles: str
    notes: list[str]

    def stated(self, grid: Grid, role: str) -> int | None:
        """The unit that the user or the column's name gives."""
        return (self.per if role == next(iter(grid.values)) else None) or grid.units.get(role)


def _typical(values: prodemog.Array, share: float) -> float:
    """A quantile of the positive values, which a few mistyped ones do not move."""
    some = values[:: max(len(values) // 500, 1)]
    positive = np.sort(some[some > 0] if (some > 0).any() else values[values > 0])
    return float(positive[int(share * (len(positive) - 1))]) if positive.size else 0.0


def fertility_rates(grid: Grid, context: Context) -> prodemog.Array:
    """The rates per woman."""
    rates, name = grid.values["rate"], grid.names["rate"]
    per = context.stated(grid, "rate") or _fertility_unit(grid, context)
    unit = "per woman" if per == 1 else f"per {per} women"
    override = "" if context.per else "; --per overrides"
    context.notes.append(f"Rates in {name} are read as {unit}{override}.")
    return rates if per == 1 else rates / per


def _fertility_unit(grid: Grid, context: Context) -> int:
    rates, name = grid.values["rate"], grid.names["rate"]
    peaks = np.fmax.reduce(rates, axis=1)
    # One figure above 1 is a slip, not a unit.
    if np.sum(rates > 1) <= 1 or (
        _typical(rates, 0.9) <= 1 and np.sum(peaks > 1) <= len(peaks) / 2
    ):
        return 1
    if (titled := unit_of(context.titles)) and titled > 1:
        return titled
    peak = _typical(peaks, 0.5)
    if np.allclose(np.nansum(rates, axis=1), 100, atol=0.35):
        raise prodemog.ProdemogError(
            f"The figures in {name} add up to 100, so they look like percentages of births and "
            "not rates. Give rates, or confirm the unit with --per."
        )
    if not 10 <= peak <= 1000:
        raise prodemog.ProdemogError(
            f"The figures in {name} reach {peak:g}, which suits neither births per woman nor per "
            "1000 women. Give their unit with --per (5 for births per woman over five years)."
        )
    small = (peaks > 0) & (peaks <= 1) & ~np.isnan(rates).any(axis=1)
    if small.any():
        raise prodemog.ProdemogError(
            f"Most rates look to be per 1000 women, but those of {grid.some(small)} per woman. "
            "Use one unit throughout, or confirm it with --per."
        )
    return 1000


def risks(grid: Grid, role: str, context: Context) -> prodemog.Array:
    """Probabilities, death rates or survival ratios, per person."""
    values = grid.values[role]
    per = context.stated(grid, role)
    # A death rate may pass 1 in extreme old age.
    judged = values[:, grid.ages < 90] if role == "mx" else values
    if per is None and _typical(judged, 0.9) > 1 and np.sum(judged > 1) > 1:
        top = float(np.nanmax(judged))
        by_size = 100_000 if top > (5000 if role == "mx" else 1000) else 1000
        titled = unit_of(context.titles)
        per = 100 if top == 100 and role != "mx" else titled if titled and titled > 1 else by_size
    if per is None or per == 1:
        return values
    override = "" if context.per else "; --per overrides"
    context.notes.append(f"Figures in {grid.names[role]} are read as per {per}{override}.")
    return values / per


def sex_ratios(grid: Grid, context: Context) -> prodemog.Array:
    """Male births per female birth."""
    values = grid.values["sex_ratio"]
    typical = _typical(values, 0.5)
    per = grid.units.get("sex_ratio") or (1000 if typical > 500 else 100 if typical > 50 else 1)
    unit = "per female birth" if per == 1 else f"per {per} female births"
    context.notes.append(f"Figures in {grid.names['sex_ratio']} are read as male births {unit}.")
    return values / per


def is_radix(value: float) -> bool:
    """Whether a number is 1, 10, 100 ..., as the survivors at birth are."""
    return bool(np.isfinite(value) and value >= 1 and value == 10 ** round(np.log10(value)))
