"""What the two methods on lifetime and recent fertility declare alike."""

from typing import Any, Literal

from prodemog_core import Chart, Meaning, option

AgeAt = Literal["interview", "birth"]
COLUMNS = {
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


def rates_chart(column: str, name: str, **more: Any) -> Chart:
    """The reported rates as points, under a `column` of the table `rates` as a line."""
    return Chart.of_fit(
        "rates",
        "Fertility rates",
        lines=(column,),
        legend={"observed": "reported", column: name},
        x_label="First age of the group",
        y_label="Births per woman-year",
        **more,
    )
