"""What the columns of the results mean, beyond the shared ones."""

import prodemog_parafuso as parafuso
from prodemog_core import Meaning

COLUMNS = {
    **parafuso.COLUMNS,
    "level": Meaning("Level of mortality of the model", "", "key"),
    "convexity": Meaning("Convexity of the life table, Keyfitz's entropy (CON)"),
    "aged_child_ratio": Meaning("Ages 65+ over ages 0-14", "ratio"),
    "tfr": Meaning(
        "Total fertility rate, as the manual estimates it from the birth rate", "births per woman"
    ),
    "fraction": Meaning("Share of the age group lived by those who die in it", "proportion"),
    "population": Meaning("Stable population in the age group", "for 100,000 births a year"),
    "deaths": Meaning("Yearly deaths in the age group", "for 100,000 births a year"),
    "population_share": Meaning("Share of the stable population", "proportion"),
    "deaths_share": Meaning("Share of the deaths", "proportion"),
    "population_density": Meaning(
        "Share of the stable population in one year of age", "proportion"
    ),
    "deaths_density": Meaning("Share of the deaths in one year of age", "proportion"),
    "valid_from": Meaning("Lowest whole XM that gives a valid table", "years"),
    "valid_to": Meaning("Highest whole XM of that unbroken run", "years"),
    "table_18_from": Meaning("Lowest XM in the manual's Table 18", "years"),
    "table_18_to": Meaning("Highest XM in the manual's Table 18", "years"),
    "in_table_18": Meaning("Whether this XM lies within Table 18"),
    "female_from": Meaning("Lowest XM for females in Table 18", "years"),
    "female_to": Meaning("Highest XM for females in Table 18", "years"),
    "male_from": Meaning("Lowest XM for males in Table 18", "years"),
    "male_to": Meaning("Highest XM for males in Table 18", "years"),
    "both_from": Meaning("Lowest XM for both sexes in Table 18", "years"),
    "both_to": Meaning("Highest XM for both sexes in Table 18", "years"),
}
