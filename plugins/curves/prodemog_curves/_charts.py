"""The charts that every fitted formula has, be it a fertility curve or a law of mortality."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, Chart, Data, Fertility, LifeTable, Table, first_year

# Above this many series, the lines run together and a table of them would only swell a file.
_MOST_DRAWN_SMOOTH = 300
_MOST_DRAWN_FINE = 12
_MANY_YEARS = 5


def is_drawn_smooth(data: Fertility | LifeTable) -> bool:
    """Whether a fit needs a line finer than the data's age groups."""
    return bool(np.diff(data.ages).max() > 1) and len(data) <= _MOST_DRAWN_SMOOTH


def fine_ages(rates: Fertility) -> Array:
    """The ages at which a curve is drawn, since a line through few mid-points is not its shape."""
    step = 0.25 if len(rates) <= _MOST_DRAWN_FINE else 0.5
    return np.arange(rates.ages[0], rates.ages[-1] + rates.width + 0.1, step)


def rates_chart(title: str, fitted: str) -> Chart:
    """Observed fertility rates as points, under the theoretical ones as a line."""
    return Chart.of_fit("rates", title, fitted, y_label="Births per woman-year")


def residuals_chart(y_label: str) -> Chart:
    """The chart of a table `residuals`, with `age` and `residual`."""
    return Chart(
        name="residuals", title="Residuals", table="residuals", x="age", points=("residual",),
        level=0, x_label="Age", y_label=y_label,
    )  # fmt: skip


def over_time(
    data: Data, parameters: Mapping[str, Array], settled: NDArray[np.bool_]
) -> tuple[dict[str, Table], list[Chart]]:
    """The table `over_time` and a chart of each parameter, if the series span many years.

    Only `settled` fits are shown, since a parameter that has run away would flatten the others.
    """
    year = data.label_name("year")
    years = {first_year(each) for each in set(data.labels[year].tolist())} if year else set()
    if year is None or len(years) < _MANY_YEARS or None in years or not settled.any():
        return {}, []
    shown = {name: np.where(settled, values, np.nan) for name, values in parameters.items()}
    charts = [
        Chart(
            name=f"{name}-over-time", title=f"Parameter {name}", table="over_time", x=year,
            lines=(name,), x_label=year.capitalize(), y_label=name, log_y=_spans_orders(values),
            caption="Fits that did not converge are left out." * (not settled.all()),
        )
        for name, values in shown.items()
    ]  # fmt: skip
    return {"over_time": data.labels.beside(**shown)}, charts


def _spans_orders(values: Array) -> bool:
    return bool(np.fmax.reduce(values) > 50 * np.fmin.reduce(values) > 0)
