"""What the columns of the results mean, beyond the shared ones."""

from prodemog_core import Meaning

# Wherever fertility rates are fitted. In other methods these names mean other things.
RATE_COLUMNS = {
    "age": Meaning("Age at the middle of the age group", "years", "axis"),
    "observed": Meaning("Observed fertility rate", "births per woman-year"),
    "theoretical": Meaning("Fitted fertility rate", "births per woman-year"),
    "observed_cumulated": Meaning(
        "Observed cumulated fertility at the end of the age group", "births per woman"
    ),
    "theoretical_cumulated": Meaning(
        "Fitted cumulated fertility at the end of the age group", "births per woman"
    ),
}
FIT_COLUMNS = {
    **RATE_COLUMNS,
    "U": Meaning("Age at which the curve starts", "years", "constant"),
    "V": Meaning("Age at which the curve ends", "years", "constant"),
    "rr_cumulated": Meaning("R² of cumulated fertility", "", "diagnostic"),
    "isc_cumulated": Meaning("ISC of cumulated fertility", "percent", "diagnostic"),
    "integrals.from_age": Meaning("Lower age of the integral", "years", "key"),
    "integrals.to_age": Meaning("Upper age of the integral", "years", "key"),
    "integral": Meaning("Fitted fertility between the two ages", "births per woman"),
    "of": Meaning("Parameter whose Γ is taken", "", "key"),
    "argument": Meaning("Argument of Γ", "", "diagnostic"),
    "gamma.gamma": Meaning("Value of Euler's Γ function", "", "diagnostic"),
    "curve.age": Meaning("Exact age", "years", "axis"),
    "residual": Meaning("Observed less fitted rate", "births per woman-year"),
}
RANKING_COLUMNS = {
    **RATE_COLUMNS,
    "curve": Meaning("Fertility curve", "", "key"),
    "summary.curve": Meaning("The curve with the lowest AICc"),
    "best_converged": Meaning("The curve with the lowest AICc among those that converged"),
    "curve.age": Meaning("Exact age", "years", "axis"),
    "leaders.age": Meaning("Exact age", "years", "axis"),
    "leaders.*": Meaning("Fertility rate by this curve", "births per woman-year"),
    "aicc_behind": Meaning("AICc less that of the best curve"),
    "first": Meaning("Schedules on which the curve ranks first"),
    "mean_rank": Meaning("Mean rank over the schedules"),
}

_TOTAL = Meaning("Area under the curve: its total fertility", "births per woman")
_STARTS = Meaning("Age at which the curve starts", "years")
_SPREAD, _MEAN = Meaning("Spread of the curve", "years"), Meaning("Mean age of the curve", "years")
_RISE, _FALL = Meaning("Shape: steepness of the rise"), Meaning("Shape: steepness of the fall")
_SHAPE, _LEVEL = Meaning("Shape: higher is narrower"), Meaning("Level of the curve")
# In the order of each curve's parameters.
PARAMETERS = {
    "beta": (_RISE, _FALL, _TOTAL),
    "frechet": (Meaning("Timing: higher is later"), _SHAPE, _TOTAL),
    "gamma": (Meaning("Rate: mean age over variance", "per year"), _SHAPE, _TOTAL),
    "gompertz": (
        Meaning("Share of fertility reached by age TV", "proportion"),
        Meaning("Spread: nearer 1 is wider"),
        _TOTAL,
    ),
    "gumbel": (_SPREAD, Meaning("Modal age", "years"), _TOTAL),
    "hadwiger": (_SHAPE, Meaning("Rate of the fall at older ages", "per year"), _LEVEL),
    "inverse-gaussian": (_SHAPE, _MEAN, _TOTAL),
    "logistic": (_SHAPE, Meaning("Timing: the mean age is -B/A"), _TOTAL),
    "log-logistic": (Meaning("Median age", "years"), _SHAPE, _TOTAL),
    "log-normal": (Meaning("Mean of ln age"), Meaning("Standard deviation of ln age"), _TOTAL),
    "maxwell-boltzmann": (_SPREAD, _STARTS, _TOTAL),
    "normal": (_MEAN, Meaning("Standard deviation of age", "years"), _TOTAL),
    "rayleigh": (_SPREAD, _STARTS, _TOTAL),
    "reduced-resistance": (_RISE, _FALL, _LEVEL),
    "slackened-reproduction": (Meaning("Level: higher is lower"), _FALL, _RISE),
    "vapor-pressure": (_LEVEL, _RISE, _FALL),
    "weibull": (Meaning("Timing: higher is later"), _SHAPE, _TOTAL),
}
