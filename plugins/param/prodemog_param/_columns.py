"""What the columns of the results mean, beyond the shared ones."""

from prodemog_core import Meaning

LAW_COLUMNS = {
    "survivors.observed": Meaning("Observed survivors to exact age x", "of 100,000 born"),
    "survivors.theoretical": Meaning("Fitted survivors to exact age x", "of 100,000 born"),
    "hazards.observed": Meaning("Observed mean force of mortality in the age group", "per year"),
    "hazards.theoretical": Meaning("Fitted mean force of mortality in the age group", "per year"),
}
