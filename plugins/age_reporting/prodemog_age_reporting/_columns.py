"""What the columns of the report mean, beyond CENSA's and the shared ones."""

import prodemog_censa as censa
from prodemog_core import Meaning

from ._census import KANNISTO_AGES

COLUMNS = {
    **censa.COLUMNS,
    "whipple_verdict": Meaning("Whipple's index on the United Nations' scale"),
    "spoorenberg": Meaning("Spoorenberg's total modified Whipple index; 0 without preference"),
    "noumbissi": Meaning("Noumbissi's index of the digit; 1 without preference"),
    **{
        f"noumbissi_{d}": Meaning(f"Noumbissi's index of digit {d}; 1 if not preferred")
        for d in range(10)
    },
    **{
        f"coale_li_{d}": Meaning(f"Coale and Li's index of old ages ending in {d}; 1 is no heaping")
        for d in (0, 5)
    },
    "kannisto": Meaning("Kannisto's index: the count over the geometric mean of five ages"),
    **{
        f"kannisto_{x}": Meaning(f"Kannisto's index at age {x}; 1 is no heaping")
        for x in KANNISTO_AGES
    },
    "jdanov": Meaning("Jdanov's index of heaping among the oldest; 100 is none"),
    "age_ratio": Meaning("The group against the mean of its neighbours", "per 100"),
    "age_ratio_score": Meaning("Age-ratio score: mean distance of the age ratios from 100"),
    "sex_ratio": Meaning("Sex ratio of the age group", "males per 100 females"),
    "sex_ratio_score": Meaning(
        "Sex-ratio score: mean change from group to group", "males per 100 females"
    ),
    "un_accuracy": Meaning("United Nations age-sex accuracy index, of both sexes together"),
    "un_accuracy_verdict": Meaning("The age-sex accuracy index on the United Nations' scale"),
    "un_accuracy_unadjusted": Meaning(
        "The same index with no allowance for a small population", "", "diagnostic"
    ),
    "noumbissi_ages": Meaning(
        "Ages that Noumbissi's and Spoorenberg's indices use", "years", "constant"
    ),
    "coale_li_ages": Meaning("Ages that Coale and Li's index uses", "years", "constant"),
    "jdanov_ages": Meaning("Ages that Jdanov's index uses", "years", "constant"),
    "score_ages": Meaning("Ages that the age- and sex-ratio scores use", "years", "constant"),
}
