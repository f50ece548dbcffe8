"""What the columns of the results mean, beyond the shared ones."""

from prodemog_core import Meaning

COLUMNS = {
    "female": Meaning("Female population", "people"),
    "male": Meaning("Male population", "people"),
    "young_dependency_ratio": Meaning("Child dependency ratio: ages 0-14 over ages 15-64", "ratio"),
    "old_dependency_ratio": Meaning("Old-age dependency ratio: ages 65+ over ages 15-64", "ratio"),
    "median_age": Meaning("Median age of the population", "years"),
    "unable_to_leave": Meaning(
        "Emigrants assumed beyond the people of their age and sex", "people"
    ),
    "mid_year.count": Meaning("Population on 1 July: the mean of two Januaries", "people"),
    "periods.year": Meaning("First year of the period", "", "key"),
    **{
        f"{table}.{sex}": Meaning(
            f"{sex.title()}s of this age, as a share of the whole population", "percent"
        )
        for table in ("shares", "pyramid_shares")
        for sex in ("female", "male")
    },
}
