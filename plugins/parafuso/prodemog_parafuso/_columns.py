"""What the columns of the results mean, beyond the shared ones."""

from prodemog_core import Meaning

COLUMNS = {
    "xm": Meaning("XM, the age of highest resistance", "years"),
    "r_xm": Meaning("Resistance at age XM"),
    "rx": Meaning("Resistance r(x): the odds of surviving to age x, times x/(110-x)"),
    "P1": Meaning("Coefficient of ln x in ln r(x)"),
    "P2": Meaning("Coefficient of ln(110-x) in ln r(x)"),
    "P3": Meaning("Coefficient of x² in ln r(x)"),
    "P4": Meaning("Coefficient of x in ln r(x)"),
    "P5": Meaning("Constant of ln r(x)"),
    "survivors.observed": Meaning("Observed survivors to exact age x", "of 100,000 born"),
    "survivors.theoretical": Meaning("Fitted survivors to exact age x", "of 100,000 born"),
}
