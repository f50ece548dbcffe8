"""What the columns of the results mean, beyond the shared ones."""

from prodemog_core import Meaning

COLUMNS = {
    "r": Meaning("Intrinsic rate of natural increase", "per year"),
    "grid.r": Meaning("Trial growth rate", "per year", "key"),
    "grr": Meaning("Gross reproduction rate", "daughters per woman"),
    "generation_length": Meaning("Mean length of a generation", "years"),
    "mean_age_stable": Meaning("Mean age at childbearing in the stable population", "years"),
    "birth_rate": Meaning("Intrinsic birth rate", "births per person-year"),
    "death_rate": Meaning("Intrinsic death rate", "deaths per person-year"),
    "population_mean_age": Meaning("Mean age of the stable population", "years"),
    "phi": Meaning("Lotka's integral Φ(r), which is 1 at the intrinsic rate"),
    "phi_min": Meaning("Lowest Φ on the grid", "", "diagnostic"),
    "phi_max": Meaning("Highest Φ on the grid", "", "diagnostic"),
    "phi_mean": Meaning("Mean of Φ on the grid", "", "diagnostic"),
    "phi_stdv": Meaning("Standard deviation of Φ on the grid", "", "diagnostic"),
    "rates.age": Meaning("Age at the middle of the age group", "years", "axis"),
    "rate": Meaning("Maternity rate", "daughters per woman-year"),
    "years_lived": Meaning("Person-years lived in the age group, nLx", "per birth"),
    "net": Meaning("Net maternity function", "daughters per girl born"),
    "mid_age": Meaning("Age at the middle of the age group", "years"),
    "share": Meaning("Share of the stable population", "proportion"),
    "share_per_year": Meaning("Share of the stable population in one year of age", "proportion"),
}
