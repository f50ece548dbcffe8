"""`project income`: Fucaraccio and Arretx's link from income to fertility and women's work."""

from typing import Any

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_bocaz import STEP, periods_option, undated
from prodemog_core import Array, Chart, Fertility, Field, Input, ProdemogError, Table, option

from ._fertility import MID_AGE, RATES_CHART
from ._runs import NOTE, SUBJECT


class BirthRates(prodemog.Tabulation):
    """A projection's crude birth rates."""

    kind = "crude birth rates by year"
    by = "year"

    birth_rate = Field("Crude birth rate", "births per person-year", names=("cbr",))


@attrs.frozen
class Options:
    income: float = option(help="Income per head at the start, in any currency.", low=0)
    growth: tuple[float, ...] = option(
        help="Income's yearly growth: one rate, or one for each five-year period.",
        low=-0.2, high=0.2, metavar="RATE[,RATE...]",
    )  # fmt: skip
    tfr_line: tuple[float, ...] = option(help="a and b in TFR = a + b × income.", metavar="A,B")
    activity_line: tuple[float, ...] | None = option(
        None,
        help="c and d in: urban women's activity rate = c + d × birth rate. Needs --birth-rates.",
        metavar="C,D",
    )
    periods: int = periods_option(6)
    start_year: int = option(1970, help="The first year.", low=1000, high=9999, metavar="YEAR")


def _line(flag: str, line: tuple[float, ...], x: Array) -> Array:
    if len(line) != 2:
        raise ProdemogError(f"{flag} takes two numbers, the intercept and the slope.")
    return line[0] + line[1] * x


def _activity(rates: BirthRates | None, years: Any, options: Options) -> dict[str, Array]:
    if rates is None and options.activity_line is None:
        return {}
    if rates is None or options.activity_line is None or len(rates) > 1:
        raise ProdemogError("Give --activity-line together with --birth-rates of one population.")
    if (rates.birth_rate > 0.1).any():
        raise ProdemogError(f"The birth rates in {rates.source} must be per person, not per 1000.")
    given = dict(zip(rates.starts, rates.birth_rate[0], strict=True))
    births = np.array([given.get(year, np.nan) for year in years])
    if np.isnan(births).all():
        raise ProdemogError(f"{rates.source} has no birth rate for these years. See --start-year.")
    activity = _line("--activity-line", options.activity_line, births)
    for year in years[(activity < 0) | (activity > 1)]:
        raise ProdemogError(f"--activity-line gives an activity rate outside 0 to 1 in {year}.")
    return {"activity": activity}


def _run(
    schedule: Fertility | None, birth_rates: BirthRates | None, options: Options
) -> prodemog.Result:
    if len(options.growth) not in (1, options.periods):
        raise ProdemogError(
            f"--growth takes one rate, or one for each of the {options.periods} periods."
        )
    factors = (1 + np.broadcast_to(options.growth, options.periods)) ** STEP
    income = options.income * np.cumprod([1, *factors])
    years = options.start_year + STEP * np.arange(len(income))
    tfr = _line("--tfr-line", options.tfr_line, income)
    for step in np.flatnonzero((tfr <= 0) | (tfr > 15)):
        raise ProdemogError(
            f"--tfr-line gives a TFR of {tfr[step]:.3g} in {years[step]}. Change it, or stop "
            "before then with --periods."
        )
    activity = _activity(birth_rates, years, options)
    path = Table({"year": years, "income": income, "tfr": tfr} | activity)
    data = {}
    if schedule is not None:
        if len(schedule) > 1 or not schedule.tfr[0]:
            raise ProdemogError(
                "Give one schedule with births. Select it with --year or --country."
            )
        data["rates"] = Fertility(
            ages=schedule.ages,
            values=tfr[:, None] * schedule.values / schedule.tfr[0],
            labels=undated(schedule).expand(year=years).as_labels(),
        )
    chart = Chart.of_lines(
        "path", "Projected total fertility", "Births per woman", "tfr", name="tfr", x="year"
    )
    return prodemog.Result(
        tables={"summary": path.take([-1]), "path": path} | {n: d.table() for n, d in data.items()},
        data=data,
        main="rates" if data else "path",
        notes=[NOTE],
        charts=[chart, RATES_CHART] if data else [chart],
    )


INCOME = prodemog.Method(
    name="income",
    title="Fertility and women's work as income grows",
    summary="Reconstruct Fucaraccio and Arretx's model, in which the TFR is linear in income.",
    description="The paper prints no coefficient, so you give them, and its tables for 2000 cannot "
    "be reproduced. This is a reconstruction. Given a schedule, the table `rates` feeds `project "
    "population`, whose table `periods` can come back as --birth-rates.",
    source="Bocaz (1975), section 6.",
    columns=MID_AGE
    | {
        "income": ("Income per head", "currency as given"),
        "activity": ("Urban women's activity rate", "proportion"),
    },
    inputs=[
        Input("schedule", Fertility, "A schedule to scale to each TFR.", required=False),
        Input(
            "birth_rates", BirthRates, "`birth_rate` by `year`: a projection's table `periods`.",
            required=False, flag_only=True,
        ),
    ],
    options=Options,
    run=_run,
    example=prodemog.Example(income=500, growth=0.02, tfr_line="7,-0.003"),
    menu="Various",
    subject=SUBJECT,
)  # fmt: skip
