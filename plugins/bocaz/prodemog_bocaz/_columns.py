"""What the columns of the results mean, beyond the shared ones."""

from prodemog_core import Meaning

_MID_AGE = Meaning("Age at the middle of the age group", "years", "axis")

FERTILITY_COLUMNS = {"age": _MID_AGE}
MORTALITY_COLUMNS = {
    "share_of_limit": Meaning(
        "Share of the way to the limit table, on the logit scale", "proportion"
    ),
    "a": Meaning("Level of Brass's relation on ln(Q/P); his alpha is a/2"),
    "b": Meaning("Slope of Brass's relation, his beta"),
}
PARITIES_COLUMNS = {
    "rates.age": _MID_AGE,
    "annual.age": Meaning("Age at the middle of the year", "years", "axis"),
    "annual.rate": Meaning("Yearly step of the model; it can be below 0", "births per woman-year"),
    "fit.age": _MID_AGE,
    "observed": Meaning("The fertility rate or mean parity as given", "births per woman"),
    "theoretical": Meaning("The same, as the model fits it", "births per woman"),
}
