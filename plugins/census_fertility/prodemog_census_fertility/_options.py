"""What the methods on lifetime, recent and marital fertility declare and draw alike."""

from typing import Any, Literal

import numpy as np

from prodemog_core import Array, Chart, Fertility, Meaning, Table, fit, option

AgeAt = Literal["interview", "birth"]
MID_AGE = Meaning("Age at the middle of the age group", "years", "axis")
CHART_COLUMNS = {"reported.age": MID_AGE, "curve.age": MID_AGE}
SPLIT = "The line is the five-year rates, split into single years by PROGR."
COLUMNS = CHART_COLUMNS | {
    "mid_age": MID_AGE,
    "observed": Meaning("Fertility rate as reported", "births per woman-year"),
    "rate": Meaning("Adjusted fertility rate, by age at the birth", "births per woman-year"),
    "tfr": Meaning("Total fertility rate, adjusted", "births per woman"),
    "tfr_reported": Meaning("Total fertility rate, as reported", "births per woman"),
}


def age_at_option() -> Any:
    """The option that says how the recent births are classified."""
    return option(
        "interview",
        help="When the mother's age was taken: at the interview, as in a census, or at the birth, "
        "as in registration.",
    )


def at_birth(groups: Any, age_at: AgeAt) -> Array:
    """The middle of each group, in the mothers' age at the birth."""
    return np.asarray(groups + (2.0 if age_at == "interview" else 2.5))


def by_single_year(rates: Fertility) -> Table:
    """A smooth line for the chart of five-year rates: `age` and `rate`, by PROGR."""
    split = fit("progr", Fertility(ages=rates.ages, values=rates.values))["rates"]
    ages, values = (split[name].reshape(len(rates), -1) for name in ("age", "rate"))
    return rates.labels.expand(age=ages[0], rate=values)


def rates_chart(column: str, name: str, **more: Any) -> Chart:
    """The table `reported` as points, under a `column` of the table `curve` as a line."""
    return Chart.of_fit(
        "reported",
        "Fertility rates",
        name="rates",
        lines=(column,),
        line_table="curve",
        legend={"observed": "reported", column: name},
        x_label="Mother's age at the birth",
        y_label="Births per woman-year",
        **more,
    )
