"""What the columns of the results mean, beyond the shared ones."""

from prodemog_core import Meaning

TREND_COLUMNS = {
    "origin": Meaning("Year from which t is counted", "", "constant"),
    "inflection_year": Meaning("Year of the fastest growth, at half the ceiling"),
    "observed": Meaning("Population as observed", "the input's unit"),
    "theoretical": Meaning("Population on the logistic curve", "the input's unit"),
}
COLUMNS = {
    **TREND_COLUMNS,
    "A": Meaning("Growth rate far below the ceiling", "per year"),
    "B": Meaning("Logit of the share of the ceiling reached at the origin"),
    "C": Meaning("Ceiling of the population", "the input's unit"),
}
