"""What the columns of the results mean, beyond the shared ones."""

from prodemog_core import Meaning

COLUMNS = {
    "whipple": Meaning("Whipple's index of heaping on 0 and 5, from 100 (none) to 500"),
    "myers": Meaning("Myers' blended index as in the manual, from 0 to 180"),
    "myers_balanced": Meaning("Myers' blended index on whole decades, from 0 to 180"),
    "bachi": Meaning("Bachi's index, from 0 to 90"),
    "bachi_pooled": Meaning("Bachi's index with its two ranges pooled, as in PAS, from 0 to 90"),
    "percent_change": Meaning("Change in the total that the correction makes", "percent", floor=1),
    "percent_moved": Meaning("People whom the correction moves to another age", "percent"),
    "whipple_ages": Meaning("Ages that Whipple's index uses", "years", "constant"),
    "myers_ages": Meaning("Ages that Myers' index uses", "years", "constant"),
    "myers_balanced_ages": Meaning("Ages that the balanced Myers' index uses", "years", "constant"),
    "bachi_ages": Meaning("Ages that Bachi's index uses", "years", "constant"),
    "observed": Meaning("Population as counted", "people"),
    "corrected": Meaning("Population after the correction", "people"),
    "cumulated.observed": Meaning(
        "Population as counted, up to the end of the age group", "people"
    ),
    "cumulated.corrected": Meaning(
        "Population after the correction, up to the end of the age group", "people"
    ),
    "observed_percent": Meaning("Share of the population as counted", "percent"),
    "corrected_percent": Meaning("Share of the population after the correction", "percent"),
    "digit": Meaning("Last digit of age", "", "key"),
    "digits.myers": Meaning("Share on this digit in Myers' blended population", "percent"),
    "digits.myers_balanced": Meaning(
        "Share on this digit in the balanced blended population", "percent"
    ),
    "digits.bachi": Meaning("Share on this digit by Bachi's method", "percent"),
}
