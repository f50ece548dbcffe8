"""`project reproduction`."""

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Chart, Meaning, ProdemogError, Table, option

from ._renewal import Process, asymptotic_count


@attrs.frozen
class Options:
    fecundability: float = option(help="The monthly chance of conception.", low=0.001, high=1)
    abortion: float = option(0.0, help="The share of pregnancies that abort.", low=0, high=1)
    stillbirth: float = option(0.0, help="The share that end in a stillbirth.", low=0, high=1)
    months: int = option(360, help="The months since marriage to cover.", low=1, high=600)
    abortion_months: int = option(
        4, help="Months from conception to renewed exposure, with an abortion.", low=1, high=60
    )
    stillbirth_months: int = option(
        11, help="Months from conception to renewed exposure, with a stillbirth.", low=1, high=60
    )
    gestation: int = option(9, help="Months from conception to a live birth.", low=1, high=12)
    postpartum: int = option(
        12, help="Months from a live birth to renewed exposure.", low=0, high=60
    )


def _run(options: Options) -> prodemog.Result:
    live, months = 1 - options.abortion - options.stillbirth, options.months
    if live < 1e-9:
        raise ProdemogError("--abortion and --stillbirth must add up to less than 1.")
    birth_months = options.gestation + options.postpartum
    lasts = np.array([options.abortion_months, options.stillbirth_months, birth_months], float)
    chances = np.array([options.abortion, options.stillbirth, live])
    process = Process(options.fecundability, chances, lasts, options.gestation)
    means, (conceptions, births) = process.intervals(), process.events(months)

    def by_formula(first: str, interval: str) -> float:
        variance = means[f"{interval}_variance"]
        return asymptotic_count(months, means[first], means[interval], variance)

    counts = {
        "rate": 12 / means["birth_interval"],
        "births": births.sum(),
        "pregnancies": conceptions.sum(),
        "births_formula": by_formula("first_interval", "birth_interval"),
        "pregnancies_formula": by_formula("wait", "pregnancy_interval"),
    }
    ends = np.minimum(np.arange(12, months + 12, 12), months)
    born = births.cumsum()[ends]
    rate = 12 * np.diff(born, prepend=0) / np.diff(ends, prepend=0)
    years = Table({"year": np.arange(len(ends)) + 1, "births": born, "rate": rate})
    notes = ["Nobody ages or becomes sterile, so a long span gives too many births."]
    if months < 3 * means["birth_interval"]:
        notes.append("The two formulas are for long spans: prefer `births` and `pregnancies`.")
    chart = Chart(
        name="years", title="Births by year of marriage", table="years", x="year", lines=("rate",),
        level=counts["rate"], x_label="Year of marriage", y_label="Births per woman-year",
    )  # fmt: skip
    return prodemog.Result(
        tables={"summary": Table(means | counts), "years": years}, notes=notes, charts=[chart]
    )


REPRODUCTION = prodemog.Method(
    name="reproduction",
    title="Birth intervals and births from fecundability",
    summary="Perrin and Sheps' model of reproduction: intervals, pregnancies and births.",
    description="A woman waits for a conception, is pregnant and then infecund, and waits again. "
    "To see what a contraceptive does, multiply --fecundability by 1 less its effectiveness. The "
    "default durations are our own.",
    source="Perrin and Sheps (1964); Bocaz (1975), section 3.2.",
    columns={
        "wait": Meaning("Mean wait for a conception", "months"),
        "first_interval": Meaning("Mean interval from marriage to the first birth", "months"),
        "birth_interval": Meaning("Mean interval between live births", "months"),
        "birth_interval_variance": Meaning("Variance of the birth interval", "months²"),
        "pregnancy_interval": Meaning("Mean interval between conceptions", "months"),
        "pregnancy_interval_variance": Meaning("Variance of the pregnancy interval", "months²"),
        "rate": Meaning("Fertility rate in the long run", "births per woman-year"),
        "births": Meaning("Expected live births in the span", "per woman"),
        "pregnancies": Meaning("Expected conceptions in the span", "per woman"),
        "births_formula": Meaning("Live births, by the asymptotic formula", "per woman"),
        "pregnancies_formula": Meaning("Conceptions, by the asymptotic formula", "per woman"),
        "year": Meaning("Ordinal year of marriage", "years", "axis"),
        "years.births": Meaning("Expected live births by the year's end", "per woman"),
        "years.rate": Meaning("Fertility rate in the year", "births per woman-year"),
    },
    options=Options,
    run=_run,
    example=prodemog.Example(fecundability=0.2, abortion=0.15, stillbirth=0.02),
    menu="Fertility",
    subject="Marriage, conception and kin",
)
