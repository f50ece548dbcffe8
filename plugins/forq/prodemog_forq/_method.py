"""`project forq`."""

import attrs
import numpy as np

import prodemog_core as prodemog
import prodemog_parafuso as parafuso
from prodemog_core import Chart, Table, option
from prodemog_models import COLUMNS, Q0_RANGE, Model, ModelOptions

from . import _ratios as ratios

_CHARTS = (
    Chart(
        name="e0",
        title="Life expectancy at birth",
        table="summary",
        x="year",
        lines=("e0",),
        by=(),
        x_label="First year of the period",
        y_label="Years",
    ),
    Chart.of_lines(
        "survival",
        "Survival ratios",
        "Share alive five years later",
        "ratio",
        x_label="First age of the group",
    ),
)


@attrs.frozen
class Options(ModelOptions):
    start_year: int = option(
        help="The year in which the projection starts.", low=1000, high=9999, metavar="YEAR"
    )
    q0: tuple[float, float] = option(
        help="Q0, the probability of dying before age 1, at the start and at the end.",
        metavar="FIRST:LAST", low=Q0_RANGE[0], high=Q0_RANGE[1],
    )  # fmt: skip
    xm: tuple[float, float] = option(
        help="XM at the start and at the end. `project models --q0 Q0` lists the choices.",
        metavar="FIRST:LAST", low=0, high=110,
    )  # fmt: skip
    periods: int = option(
        15, help="Five-year steps from the first table to the last.",
        low=1, high=prodemog.MAX_PERIODS,
    )  # fmt: skip
    country: str | None = option(None, help="A name to label the tables with.", metavar="NAME")


def _run(options: Options) -> prodemog.Result:
    model = Model.of(options)
    steps = np.arange(options.periods + 1)
    years = options.start_year + ratios.STEP * steps
    q0, xm = (np.linspace(*ends, len(years)).round(12) for ends in (options.q0, options.xm))
    places = [f" in {year}" for year in years]
    parameters = model.parameters(q0, xm, places)
    names = {"country": options.country} if options.country else {}
    labels = Table({**names, "sex": model.sex, "year": years}, [*names, "sex", "year"])
    survival, stationary = ratios.for_projection(parameters, q0, labels)
    warnings = model.warnings(q0, xm, places)
    return prodemog.Result(
        title=f"Survival ratios from model life tables, {model.level} level",
        tables={
            "summary": labels.beside(
                q0=q0, xm=xm, e0=parafuso.figures(parameters)["e0"], step=steps
            ),
            "survival": survival.table,
            "stationary": stationary.table,
            **({"limits": model.limits} if warnings else {}),
        },
        data={"survival": survival, "stationary": stationary},
        details=("stationary",),
        notes=[
            *model.notes(q0),
            "Each year's table holds for the five years that start then. To save the ratios for "
            "`project population`, add --table survival -o FILE.",
        ],
        warnings=warnings,
        charts=_CHARTS,
    )


FORQ = prodemog.Method(
    name="forq",
    title="Survival ratios from a path of model life tables",
    columns={**COLUMNS, "step": ("Five-year periods since the start", "", "constant")},
    summary="Survival ratios for a projection, as Q0 and XM move in equal steps.",
    description=(
        "Each period gets the model life table of `project models`, and from it the ratios "
        "L(x+5)/L(x). With --format legacy, --table survival is a QP file and --table stationary "
        "an ST file. Females at the medium level are calibrated on the manual's results; the "
        "other models are a reconstruction."
    ),
    source="Petrioli (2000), sections 8.5 and 16.",
    options=Options,
    run=_run,
    example=prodemog.Example(
        sex="female", start_year=1975, q0="0.150:0.010", xm="62:37", periods=20
    ),
    menu="Various",
    program="FORQ",
    subject="Model life tables",
)
