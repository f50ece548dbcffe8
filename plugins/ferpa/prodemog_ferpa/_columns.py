"""What the columns of the results mean, beyond the shared ones."""

from prodemog_core import Meaning

COLUMNS = {
    "age": Meaning("Age at the middle of the age group", "years", "axis"),
    "stdv": Meaning("Standard deviation of age at childbearing", "years"),
    "peak_age": Meaning("Age of the highest rate", "years"),
    "peak_rate": Meaning("Highest rate", "births per woman-year"),
    "p1": Meaning("Mean parity at ages 15-19", "children per woman"),
    "p2": Meaning("Mean parity at ages 20-24", "children per woman"),
    "p3": Meaning("Mean parity at ages 25-29", "children per woman"),
    "p4": Meaning("Mean parity at ages 30-34", "children per woman"),
    "pr1": Meaning("Ratio of mean parities, P2/P1", "ratio"),
    "pr2": Meaning("Ratio of mean parities, P3/P2", "ratio"),
    "pr3": Meaning("Ratio of mean parities, P4/P3", "ratio"),
}
