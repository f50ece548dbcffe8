"""What the columns of the results mean, beyond the shared ones."""

from prodemog_core import Meaning

COLUMNS = {
    "age": Meaning("Respondents' age at the start of the group", "years", "axis"),
    "years_ago": Meaning("Time before the inquiry to which the estimate refers", "years"),
    "date": Meaning("Date to which the estimate refers", "decimal year"),
    "alpha": Meaning("Brass's α, the level against the standard; higher is higher mortality"),
    "used": Meaning("Whether the estimate enters the summary", "", "diagnostic"),
    "estimates.remark": Meaning("What to bear in mind about this estimate", "", "diagnostic"),
    "alive": Meaning("Share of the age group whose relative is alive", "proportion"),
    "q15_60": Meaning("Probability of dying between ages 15 and 60, 45q15", "probability"),
}
