"""What a projection takes besides the core's data types."""

from prodemog_core import Field, Input, Migration, Tabulation


class BirthCounts(Tabulation):
    """Births by the mother's age. A table with an `exposure` is refused: it has its own rates."""

    kind = "births by age of mother"

    births = Field("Births", "births")
    exposure = Field("Women", "people", names=["population", "women"], required=False)


class DeathCounts(Tabulation):
    """Deaths by age. A table with an `exposure` is refused: it has its own rates."""

    kind = "deaths by age"

    deaths = Field("Deaths", "deaths")
    exposure = Field("Exposure to risk", "person-years", names=["population"], required=False)


class YearlySurvival(Tabulation):
    """Each cohort's share that lives through a year, by the age it reaches (the UN's form)."""

    kind = "one-year survival ratios"

    sx = Field("Share alive at the year's end, by the age then reached", "proportion")


class MigrationTotals(Tabulation):
    """Net migrants a year, of all ages."""

    kind = "yearly totals of net migrants"
    by = "year"

    migrants = Field("Net migrants", "people", names=["net", "net_migration"], signed=True)


class MigrationShares(Tabulation):
    """How migrants divide among the ages."""

    kind = "shares of migrants by age"

    share = Field("Share of the migrants", "proportion", signed=True)


PATTERN = (Migration, MigrationShares)
# Without a flag these would take any table that has such a column, a life table's Sx among them.
COUNTS = (
    Input(
        "births", BirthCounts, "A year's births by the mother's age, in place of fertility rates.",
        required=False, flag_only=True, takes_missing=True,
    ),
    Input(
        "deaths", DeathCounts, "A year's deaths by age and sex, in place of death rates.",
        required=False, flag_only=True, takes_missing=True,
    ),
)  # fmt: skip
