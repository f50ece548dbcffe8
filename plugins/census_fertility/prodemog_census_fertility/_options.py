"""What the methods on lifetime, recent and marital fertility declare and draw alike."""

from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from prodemog_core import Array, Chart, Fertility, Meaning, ProdemogError, Table, fit, option

from ._reports import GROUPS

AgeAt = Literal["interview", "birth"]
_MID_AGE = Meaning("Age at the middle of the age group", "years", "axis")
CHART_COLUMNS = {"reported.age": _MID_AGE, "curve.age": _MID_AGE}
SPLIT = "The line is the five-year rates, split into single years by PROGR."
COLUMNS = CHART_COLUMNS | {
    "mid_age": _MID_AGE,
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


def chosen(groups: NDArray[np.int_], ages: tuple[int, int], flag: str) -> NDArray[np.bool_]:
    """A mask of the groups within an option's range of completed years."""
    first, last = ages
    if first % 5 or last % 5 != 4 or first > last:
        raise ProdemogError(
            f"{flag} takes whole five-year groups, from the first age of one to the last age of "
            f"another, such as 20:34; not {first}:{last}."
        )
    return (groups >= first) & (groups < last)


def chart_tables(observed: Array, adjusted: Fertility, age_at: AgeAt) -> dict[str, Any]:
    """The tables of `rates_chart`, by the mother's age at the birth."""

    def by_single_year() -> Table:
        split = fit("progr", Fertility(ages=adjusted.ages, values=adjusted.values))["rates"]
        ages, values = (split[name].reshape(len(adjusted), -1) for name in ("age", "rate"))
        return adjusted.labels.expand(age=ages[0], rate=values)

    ages = GROUPS + (2.0 if age_at == "interview" else 2.5)
    return {
        "reported": adjusted.labels.expand(age=ages, observed=observed),
        "curve": by_single_year,
    }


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
