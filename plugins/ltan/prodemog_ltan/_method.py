"""`fit ltan`."""

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import LifeTable, Table

from ._interpolation import single_years

COLUMNS = {
    "survivors.observed": ("Survivors as given", "of 100,000 born"),
    "survivors.theoretical": ("Survivors by single year", "of 100,000 born"),
}
CHARTS = (
    prodemog.Chart.of_fit(
        "survivors",
        "Survivors by single year",
        legend={"observed": "given", "theoretical": "single years"},
        y_label="Survivors of 100,000",
    ),
    LifeTable.chart("mx", title="Death rates by single year"),
)


def survivors(given: LifeTable, annual: LifeTable) -> Table:
    """The survivors at every age, beside the given ones where there are any."""
    given_to, annual_to = (each.ages[each.open_group, None] for each in (given, annual))
    observed = np.where(annual.ages <= given_to, given.lx_at(annual.ages), np.nan)
    rows = annual.labels.expand(age=annual.age_column, observed=observed, theoretical=annual.lx)
    return rows.take((annual.ages <= annual_to).ravel())


def _run(tables: LifeTable, options: object) -> prodemog.Result:
    annual = single_years(tables)
    notes = ["A reconstruction: a monotone spline through the given survivors, which are kept."]
    if np.isin(annual.ages, tables.ages).all():
        notes.append("The table already has every single year, so nothing is interpolated.")
    elif tables.ages[1] > 1:
        notes.append(f"There is no age 1, so survivors under age {tables.ages[1]:g} are rough.")
    return prodemog.Result(
        title="Life table by single year",
        tables={
            "summary": tables.labels.beside(e0=annual.e0, e0_observed=tables.e0),
            "life_table": annual.table,
            "survivors": lambda: survivors(tables, annual),
        },
        data={"life_table": attrs.evolve(annual, layout="LTAN")},
        main="life_table",
        notes=notes,
        warnings=tables.warnings,
        charts=CHARTS,
    )


LTAN = prodemog.Method(
    name="ltan",
    title="Split an abridged life table into single years",
    columns=COLUMNS,
    summary="Turn an abridged life table into one by single year.",
    description="A reconstruction: the manual names the program but not its method. The given "
    "survivors are kept, and those between never rise. The table ends at the same open age; "
    "ltpa carries it further.",
    source="Petrioli (2000), section 6.3; Hyman (1983) for the monotone spline.",
    inputs=[prodemog.Input("tables", LifeTable, "Abridged life tables, from age 0.")],
    run=_run,
    example=prodemog.Example("sample:italy-males-1950-53"),
    menu="Mortality",
    subject="Life tables",
    program="LTAN",
)
