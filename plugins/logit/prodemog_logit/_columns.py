"""What the columns of the results mean, beyond the shared ones."""

import prodemog_parafuso as parafuso
from prodemog_core import Meaning

COLUMNS = {
    **parafuso.COLUMNS,
    "a": Meaning("Intercept of the link to the base (path 2)"),
    "b": Meaning("Slope of the link to the base (path 2); Brass's beta"),
    "alpha": Meaning("Brass's alpha, the level of mortality: a/2"),
    "a_lines": Meaning("Intercept of the link, from the two lines on age (path 1)"),
    "b_lines": Meaning("Slope of the link, from the two lines on age (path 1)"),
    "base_intercept": Meaning("Intercept of the base's line on age", "", "diagnostic"),
    "base_slope": Meaning("Slope of the base's line on age", "", "diagnostic"),
    "intercept": Meaning("Intercept of the table's line on age", "", "diagnostic"),
    "slope": Meaning("Slope of the table's line on age", "", "diagnostic"),
    "link.base": Meaning("The base's logit, or other transform"),
    "link.observed": Meaning("The table's logit, or other transform"),
    "link.theoretical": Meaning("The same by the link (path 2)"),
    "link.theoretical_lines": Meaning("The same by the link (path 1)"),
    "survivors.base": Meaning("Survivors of the base to exact age x", "of 100,000 born"),
    "used": Meaning("Whether the age is among those that the line is fitted to", "", "diagnostic"),
}
