"""What the columns of the results mean, beyond the shared ones."""

from prodemog_core import Meaning
from prodemog_curves import RATE_COLUMNS

COLUMNS = {
    **RATE_COLUMNS,
    "A": Meaning("Intercept of the link to the base; 0 for the base itself"),
    "B": Meaning("Slope of the link to the base; 1 for the base itself"),
    "base": Meaning("Fertility rate of the base", "births per woman-year"),
    "cumulated": Meaning("Cumulated fertility at the end of the age group", "births per woman"),
    "transformed": Meaning("The schedule on the scale of the link"),
    "transformed.base": Meaning("The base on the scale of the link"),
    "transformed.observed": Meaning("The schedule on the scale of the link"),
    "transformed.theoretical": Meaning("The same by the link, A + B times the base"),
    "base_transformed": Meaning("The base on the scale of the link"),
    "used": Meaning("Whether the rate counts as known", "", "diagnostic"),
    "tfr_estimate": Meaning(
        "Total fertility that the link implies at this age", "births per woman"
    ),
    "absolute_error": Meaning(
        "Sum of the absolute misses of the completed rates", "births per woman", "diagnostic"
    ),
}
