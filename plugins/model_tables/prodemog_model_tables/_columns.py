"""What the columns of the results mean, beyond the shared ones."""

from prodemog_core import Meaning

COLUMNS = {
    "family": Meaning("Family of model life tables"),
    "level": Meaning(
        "Level in the family: Coale and Demeny's 1 to 25, the weight of the UN's first "
        "component, or that of your own tables"
    ),
    "k": Meaning("Adult mortality above (+) or below (−) what is usual at this 5q0"),
    "rank": Meaning("Rank of the family; 1 fits best"),
    "rmse": Meaning("Root mean square error of ln nMx", "", "diagnostic"),
    "rmse_logit": Meaning("Root mean square error of ½ logit nqx", "", "diagnostic"),
    "deviance": Meaning("Poisson deviance of the expected deaths", "", "diagnostic"),
    "deaths": Meaning("Deaths at the ages used", "deaths", "diagnostic"),
    "c1": Meaning("Weight of the first component: the level of mortality"),
    "c2": Meaning("Weight of the second component: adults against children"),
    "c3": Meaning("Weight of the third component"),
    "rates.observed": Meaning("Observed death rate, nMx", "deaths per person-year"),
    "rates.theoretical": Meaning("nMx of the family that fits best", "deaths per person-year"),
    "deaths.observed": Meaning("Observed deaths", "deaths"),
    "deaths.theoretical": Meaning("Deaths expected at the model's rates", "deaths"),
    "ratios.ratio": Meaning("Observed nMx over the family's", "ratio"),
    "probabilities.observed": Meaning("Observed probability of dying, nqx", "probability"),
    "probabilities.theoretical": Meaning("Fitted probability of dying, nqx", "probability"),
}
