"""Charts of e0 and the TFR over time, for any result that has them for many years."""

from collections.abc import Iterator

import numpy as np

from prodemog_core import Chart, Result, first_year, label_for

_HEADLINES = {
    "e0": ("Life expectancy at birth", "Years"),
    "tfr": ("Total fertility", "Births per woman"),
}
_MANY_YEARS = 5


def over_time(result: Result) -> Iterator[Chart]:
    """A chart for each headline figure of the summary that the method has not drawn by year."""
    summary = result.summary
    year = label_for(summary, "year")
    if year is None or year not in summary.labels:
        return
    years = {first_year(label) for label in set(summary[year].tolist()) - {None}}
    if None in years or len(years) < _MANY_YEARS:
        return
    drawn = {n for c in result.charts for n in (c.name, *(c.lines + c.points) * (c.x == year))}
    for name, (title, unit) in _HEADLINES.items():
        observed = f"{name}_observed"
        if name not in summary or {name, observed} & drawn:
            continue
        if summary[name].dtype.kind == "f" and np.isfinite(summary[name]).any():
            yield Chart(
                name=name,
                title=title,
                table="summary",
                x=year,
                lines=(name,),
                points=(observed,) * (observed in summary),
                legend={name: "fitted", observed: "observed"},
                x_label="Year of birth" if year.lower() == "cohort" else "Year",
                y_label=unit,
                # The figures may be a model's, and not the data's.
                caption=f"Method: {result.title}.",
            )
