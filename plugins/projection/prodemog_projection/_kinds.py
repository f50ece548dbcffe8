"""What a projection takes besides the core's data types."""

from prodemog_core import Field, Migration, Tabulation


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
