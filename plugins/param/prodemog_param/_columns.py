"""What the columns of the results mean, beyond the shared ones."""

from prodemog_core import Meaning

_SURVIVORS = Meaning("Fitted survivors to exact age x", "of 100,000 born")
_USED = Meaning("Whether the fit takes this age into account", "", "diagnostic")
_HAZARDS = {
    "mid_age": Meaning("Age at the middle of the age group", "years", "constant"),
    "hazards.observed": Meaning("Observed mean force of mortality in the age group", "per year"),
    "hazards.theoretical": Meaning("Fitted mean force of mortality in the age group", "per year"),
    "hazard_curve.theoretical": Meaning("Fitted mean force of mortality in the year", "per year"),
    "used": _USED,
    "deviance": Meaning("Poisson deviance", "", "diagnostic", 1e-6),
    "dispersion": Meaning("Pearson's χ² over its degrees of freedom", "", "diagnostic", 1e-6),
}

PETR_COLUMNS = {"used": _USED, "curve.theoretical": _SURVIVORS}
LAW_COLUMNS = {
    **_HAZARDS,
    "survivors.observed": Meaning("Observed survivors to exact age x", "of 100,000 born"),
    "survivors.theoretical": _SURVIVORS,
    "survivor_curve.theoretical": _SURVIVORS,
    "aic": Meaning("Akaike's information criterion; lower is better", "", "diagnostic"),
    "deaths_observed": Meaning("Deaths observed at the ages fitted", "deaths", "diagnostic"),
    "deaths_expected": Meaning("Deaths that the law expects there", "deaths", "diagnostic"),
    "deaths.observed": Meaning("Observed deaths", "deaths"),
    "deaths.expected": Meaning("Deaths that the law expects", "deaths"),
    "modal_age": Meaning("Adult age at which most deaths occur under the law", "years"),
}
RANKING_COLUMNS = {
    **_HAZARDS,
    "law": Meaning("Law of mortality", "", "key"),
    "summary.law": Meaning("The law with the lowest AICc"),
    "best_converged": Meaning("The law with the lowest AICc among those that converged"),
    "aicc_behind": Meaning("AICc less that of the best law"),
    "first": Meaning("Tables on which the law ranks first"),
    "mean_rank": Meaning("Mean rank over the tables"),
    "leaders.*": Meaning("Mean force of mortality in the year, by this law", "per year"),
}
