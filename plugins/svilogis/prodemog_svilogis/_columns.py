"""What the columns of the results mean, beyond the shared ones."""

from prodemog_core import Meaning
from prodemog_logpo import TREND_COLUMNS

COLUMNS = {
    **TREND_COLUMNS,
    "MAS": Meaning("Ceiling of the population", "the input's unit"),
    "C": Meaning("Room left below the ceiling at the origin, over the population then", "ratio"),
    "H": Meaning("Growth rate far below the ceiling", "per year"),
    "K1": Meaning("Position of the first point in the series", "", "constant"),
    "K2": Meaning("Position of the second point in the series", "", "constant"),
    "K3": Meaning("Position of the third point in the series", "", "constant"),
    "K4": Meaning("Position of the fourth point in the series", "", "constant"),
    "L": Meaning("Area under the series from K1 to K2", "person-years", "diagnostic"),
    "M": Meaning("Area under the series from K1 to K3", "person-years", "diagnostic"),
    "Q": Meaning("Area under the series from K1 to K4", "person-years", "diagnostic"),
}
