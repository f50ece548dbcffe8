"""What the columns of a forecast mean, and its charts."""

from prodemog_core import Chart, LifeTable, Meaning

COLUMNS = {
    "year": Meaning("Calendar year, or the first year of the period", "", "axis"),
    "period": Meaning("Period", "", "key"),
    "first_year": Meaning("First year fitted", "", "constant"),
    "last_year": Meaning("Last year fitted: the jump-off", "", "constant"),
    "end_year": Meaning("Last year of the forecast"),
    "summary.e0": Meaning("Life expectancy at birth in end_year", "years"),
    "summary.e0_observed": Meaning("Life expectancy at birth in last_year", "years"),
    "ex": Meaning("Life expectancy at the first age of the table", "years"),
    "life_table.ex": Meaning("Life expectancy at age x", "years"),
    "drift": Meaning("Mean change of k", "per year"),
    "sigma": Meaning("Standard deviation of a year's change of k", "", "diagnostic"),
    "explained": Meaning("Share of the variance of ln m explained", "proportion", "diagnostic"),
    "phi": Meaning("AR(1) coefficient φ of the series' own k", "per step", "diagnostic"),
    "mae": Meaning("Backtest: mean absolute error of life expectancy", "years"),
    "bias": Meaning("Backtest: mean of forecast less observed life expectancy", "years"),
    "coverage": Meaning("Backtest: share of the years within their limits", "proportion"),
    "error": Meaning("Forecast less observed life expectancy", "years"),
    "inside": Meaning("Whether the observed life expectancy is within the limits"),
    "a": Meaning("a(x): mean of ln m over the years"),
    "b": Meaning("b(x): response of ln m to k, summing to 1"),
    "b_own": Meaning("Response of ln m to the series' own k; its absolute values sum to 1"),
    "b_ultimate": Meaning("The b(x) that the rotation turns toward"),
    "k": Meaning("k(t): index of the level of mortality"),
    "k_own": Meaning("The series' own index, beside the common k"),
}


def charts(stem: str, limited: bool, rotated: bool, tested: bool) -> list[Chart]:
    """The charts of a forecast of `stem`, e0 or ex, with bands if it is `limited`."""

    def banded(column: str) -> tuple[str, ...]:
        return (column,) if limited else ()

    def expectancy(name: str, title: str, table: str) -> Chart:
        return Chart(
            name=name, title=title, table=table, x="year", points=(f"{stem}_observed",),
            lines=(stem,), bands=banded(stem), x_label="Year", y_label="Years",
            legend={f"{stem}_observed": "observed", stem: "forecast"},
        )  # fmt: skip

    return [
        expectancy("expectancy", "Life expectancy", "trend"),
        *[expectancy("backtest", "Backtest of life expectancy", "backtest")] * tested,
        LifeTable.chart(
            "mx", table="schedules", points=("mx_observed",), bands=banded("mx"),
            legend={"mx_observed": "last observed", "mx": "end of the forecast"},
        ),
        Chart.of_lines("index", "Mortality index", "k(t)", "k", x="year", bands=banded("k")),
        Chart(
            name="response", title="Response by age", table="ages", x="age", level=0,
            lines=("b", "b_ultimate") if rotated else ("b",), x_label="Age", y_label="b(x)",
            legend={"b": "fitted", "b_ultimate": "ultimate"},
        ),
    ]  # fmt: skip
