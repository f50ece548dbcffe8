"""A fitted law beside its observations: the tables by age, and their charts."""

from collections.abc import Callable

import attrs
import numpy as np

import prodemog_curves as curves
from prodemog_core import Array, Chart, Table

from . import _shared as shared
from ._estimation import Estimate
from ._law_tables import LawTables, is_for_the_young
from ._observations import Observations, observed_hazards
from ._shared import Mask, own_rows

Tables = dict[str, Callable[[], Table]]

HAZARDS_CHART = Chart.of_fit(
    "hazards", "Force of mortality", "fitted", x="mid_age", used="used", log_y=True,
    y_label="Mean hazard in the age group",
)  # fmt: skip
RESIDUALS = {
    "survivors": ("Observed less fitted survivors", "of 100,000 born"),
    "log-hazards": ("ln(observed / fitted hazard)", ""),
    "poisson": ("Deviance residual", ""),
}


def _groups_used(seen: Observations) -> Mask:
    """A series × groups mask of the closed groups that count, on all of the tables' ages."""
    used = np.zeros((len(seen.tables), len(seen.groups)), dtype=bool)
    used[:, seen.groups] = seen.used[:, 1:] if seen.scale == "survivors" else seen.used
    return used


def hazards_table(seen: Observations, ages: Mask, theoretical: Array) -> Table:
    """The observed and `theoretical` hazards between the exact ages under a mask."""
    tables, groups = seen.tables, ages[:-1] & ages[1:]
    return own_rows(
        tables,
        tables.ages[ages][1:],
        age=tables.age_column[ages][:-1],
        observed=observed_hazards(tables)[:, groups],
        theoretical=theoretical,
        mid_age=(tables.ages[:-1] + tables.ages[1:])[groups] / 2,
        used=_groups_used(seen)[:, groups],
    )


def by_age(own: LawTables, fit: Estimate, good: Mask) -> tuple[Tables, list[Chart]]:
    """The tables and charts of the `good` series of a fit, whose law's tables are `own`."""
    law, seen, tables = own.law, own.seen, own.seen.tables
    labels, fitted_ages = tables.labels, tables.age_column[seen.span]
    shown = seen.span if is_for_the_young(law, seen) else tables.ages >= seen.ages[0]
    ages = tables.ages[shown]
    # A residual belongs to an exact age, or else to the group between two.
    points = fit.residuals.shape[1]
    made: Tables = {
        "survivors": lambda: own_rows(
            tables,
            ages,
            age=tables.age_column[shown],
            observed=seen.survivors[:, shown],
            theoretical=own.survivors(ages),
            used=ages <= seen.last_ages[:, None],
        ),
        "hazards": lambda: hazards_table(seen, shown, law.mean_hazards(ages, *own.values.T).T),
        "residuals": lambda: own_rows(
            tables, seen.ages[-points:], age=fitted_ages[:points], residual=fit.residuals[good]
        ),
    }
    survivors, hazards = shared.SURVIVORS_CHART, HAZARDS_CHART
    if curves.is_drawn_smooth(tables):
        years = np.arange(ages[0], ages[-1] + 1)
        made["survivor_curve"] = lambda: own_rows(
            tables, years, age=years, theoretical=own.survivors(years)
        )
        made["hazard_curve"] = lambda: own_rows(
            tables,
            years[1:],
            mid_age=years[:-1] + 0.5,
            theoretical=own.hazards[:, : len(years) - 1],
        )
        survivors = attrs.evolve(survivors, line_table="survivor_curve")
        hazards = attrs.evolve(hazards, line_table="hazard_curve")
    charts = [survivors, hazards] if seen.scale == "survivors" else [hazards, survivors]
    if (expected := fit.expected) is not None:
        made["deaths"] = lambda: labels.expand(
            age=fitted_ages[:-1], exposure=seen.counts[1], observed=seen.counts[0],
            expected=expected[good],
        ).take(seen.used.ravel())  # fmt: skip
        charts.append(Chart.of_fit("deaths", "Deaths", lines=("expected",), y_label="Deaths"))
    return made, [*charts, curves.residuals_chart(RESIDUALS[seen.scale][0])]
