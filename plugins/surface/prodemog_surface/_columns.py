"""What the columns of the results mean, beyond the shared ones."""

from prodemog_core import Meaning

COLUMNS = {
    "age": Meaning("Age at the middle of the age group", "years", "axis"),
    "observed": Meaning("Observed fertility rate", "births per woman-year"),
    "theoretical": Meaning("Fitted fertility rate", "births per woman-year"),
    "K": Meaning("Level of the surface"),
    "alpha": Meaning("Shape: steepness of the rise with age"),
    "lambda": Meaning("Rate of the fall at older ages", "per year"),
    "mu": Meaning("Rate of decline from one cohort to the next", "per year"),
    "mode": Meaning("Age of a cohort's highest rate", "years"),
    "inflection": Meaning("Age at which a cohort's rates rise fastest", "years"),
    "schedules": Meaning("Number of schedules in the fit", "", "diagnostic"),
    "births_per_girl": Meaning(
        "Births of both sexes that a newborn girl can expect", "births per girl"
    ),
    "lexis.age": Meaning("Exact age", "years", "axis"),
    "cohorts.observed": Meaning("Observed completed fertility", "births per woman"),
    "cohorts.theoretical": Meaning("Fitted completed fertility", "births per woman"),
    "share_observed": Meaning(
        "Share of the cohort's fitted births that falls in the years observed", "proportion"
    ),
}
