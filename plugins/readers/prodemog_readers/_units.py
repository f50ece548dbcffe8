"""Per woman or per 1000: telling a rate's unit from its name and its size, and saying so."""

import attrs
import numpy as np

import prodemog_core as prodemog

from ._column_names import unit_of
from ._grid import Grid


@attrs.frozen
class Context:
    """What is known beside the figures: the user's `--per`, the titles, and the notes so far."""

    per: int | None
    titles: str
    notes: list[str]

    def stated(self, grid: Grid, role: str) -> int | None:
        """The unit that the user or the column's name gives."""
        return (self.per if role == next(iter(grid.values)) else None) or grid.says[role].per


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
    if per != 1 or not context.stated(grid, "rate"):
        context.notes.append(f"Rates in {name} are read as {unit}{override}.")
    # Rounding takes off what binary division adds: 120.3 per 1000 is 0.1203.
    return rates if per == 1 else (rates / per).round(15)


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
    per = context.stated(grid, role) or _risk_unit(grid, role, context)
    if per == 1:
        return values
    override = "" if context.per else "; --per overrides"
    context.notes.append(f"Figures in {grid.names[role]} are read as per {per}{override}.")
    return values / per


def _risk_unit(grid: Grid, role: str, context: Context) -> int:
    values = grid.values[role]
    # A death rate may pass 1 in extreme old age.
    judged = values[:, grid.ages < 90] if role == "mx" else values
    over, usual = np.sum(judged > 1), _times_usual(grid, role)
    # A figure or two above 1 are slips, unless the adults' are far too high as well.
    mostly = over > 1 and _typical(judged, 0.9) > 1
    if not mostly and not (over and usual and usual[0] > 50):
        return 1
    top = float(np.nanmax(judged))
    if top == 100 and role != "mx":
        return 100
    if (titled := unit_of(context.titles)) and titled > 1:
        return titled
    if usual is None:
        return 100_000 if top > (5000 if role == "mx" else 1000) else 1000
    times, spread = usual
    for per in (1000, 100_000):
        if 1 / spread <= times / per <= spread:
            return per
    raise prodemog.ProdemogError(
        f"The figures in {grid.names[role]} reach {top:g}, which at their ages suits mortality "
        "neither per 1000 nor per 100000. Give their unit with --per."
    )


def _times_usual(grid: Grid, role: str) -> tuple[float, float] | None:
    """The oldest closed group's mortality over a middling level, and how far real ones stray."""
    adult = np.flatnonzero((grid.ages[:-1] >= 30) & (grid.ages[:-1] < 90))
    if role == "ratio" or not adult.size:
        return None
    start, end = grid.ages[adult[-1] : adult[-1] + 2]
    # Makeham's law, which need only be right to the nearest power of ten.
    usual = 0.001 + 0.00005 * np.exp(0.09 * (start + end) / 2)
    if role == "qx":
        usual = -np.expm1(-usual * (end - start))
    found = _typical(grid.values[role][:, adult[-1]], 0.5)
    return (found / usual, 4.5 if start >= 75 else 10) if found else None


def people_at_risk(grid: Grid, events: str, what: str, context: Context) -> prodemog.Array:
    """The people by whom births, deaths or children are divided, in the unit of those events."""
    base = "exposure" if "exposure" in grid.values else "count"
    scale = grid.says[base].scale / grid.says[events].scale
    times = f" times {scale:g}" * (scale != 1)
    context.notes.append(f"{what} are {grid.names[events]} divided by {grid.names[base]}{times}.")
    people = grid.values[base] * scale
    over = (grid.values[events] > people)[:, grid.ages < 80]
    if events != "parity" and over.sum() > max(1, over.size / 20):
        raise prodemog.ProdemogError(
            f"There are more {events} in {grid.names[events]} than people in {grid.names[base]}. "
            'If the people are in thousands, add "(thousands)" to the name of their column.'
        )
    return people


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
