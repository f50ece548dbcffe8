"""`project models`."""

import attrs
import numpy as np

import prodemog_core as prodemog
import prodemog_parafuso as parafuso
from prodemog_core import Array, Chart, ProdemogError, Table, option

from . import _stable as stable
from ._columns import COLUMNS
from ._model import Q0_RANGE, Model, ModelOptions

_CHOICES_CHART = Chart(
    name="choices",
    title="Life expectancy for each XM",
    table="choices",
    x="xm",
    points=("e0",),
    used="in_table_18",
    legend={"e0": "within the manual's Table 18", "in_table_18": "outside it"},
    x_label="XM, the age of highest resistance",
    y_label="Life expectancy at birth",
)
_STABLE_NOTE = (
    "The stable population has 100,000 births a year, and its rates are per person. A density is "
    "a group's share divided by its width."
)
_STABLE_CHART = Chart.of_lines(
    "stable",
    "Stable population",
    "Share in one year of age",
    "population_density",
    "deaths_density",
    legend={"population_density": "population", "deaths_density": "deaths"},
)


@attrs.frozen
class Options(ModelOptions):
    q0: float = option(
        help="Q0, the probability of dying before age 1.", low=Q0_RANGE[0], high=Q0_RANGE[1]
    )
    xm: float | None = option(
        None, help="XM, the age of highest resistance. Without it, the choices are listed.",
        low=0, high=110,
    )  # fmt: skip
    growth: float | None = option(
        None, help="TA: add the stable population with this yearly growth rate.", low=-0.1, high=0.1
    )
    abridged: bool = option(False, help="Give ages 0, 1, 5, 10 ... and not single years.")


def _run(options: Options) -> prodemog.Result:
    model, q0 = Model.of(options), np.array([options.q0])
    labels = Table({"sex": [model.sex], "level": [model.level]}, ["sex", "level"])
    if options.xm is not None:
        return _model_table(model, labels, q0, np.array([options.xm]), options)
    if options.growth is not None:
        low, high = model.published_range(q0)
        raise ProdemogError(
            f"--growth needs one life table. Add --xm; Table 18 gives {low[0]} to {high[0]}."
        )
    return _choices(model, labels, q0)


def _choices(model: Model, labels: Table, q0: Array) -> prodemog.Result:
    first, last = (limit.astype(int) for limit in model.valid_range(q0))
    low, high = model.published_range(q0)
    xm = np.arange(first[0], last[0] + 1)
    e0 = parafuso.figures(model.parameters(q0.repeat(len(xm)), xm.astype(float)))["e0"]
    return prodemog.Result(
        title="Model life tables to choose from",
        tables={
            "summary": labels.beside(
                q0=q0, valid_from=first, valid_to=last, table_18_from=low, table_18_to=high
            ),
            "choices": labels.expand(xm=xm, e0=e0, in_table_18=(xm >= low) & (xm <= high)),
            "limits": model.limits,
        },
        main="choices",
        notes=[
            "Give one XM with --xm, decimals allowed. The manual advises the middle of the range.",
            "The limits are a stored copy of the manual's Table 18. Only valid_from and valid_to "
            "are computed: the XM that give a valid table in this model.",
            *model.notes(q0),
        ],
        charts=[_CHOICES_CHART],
    )


def _model_table(
    model: Model, labels: Table, q0: Array, xm: Array, options: Options
) -> prodemog.Result:
    parameters = model.parameters(q0, xm)
    yearly = parafuso.life_table(parameters, labels)
    shown = yearly.abridged() if options.abridged else yearly
    figures = parafuso.figures(parameters)
    remarks = []
    if not abs(figures["xm"][0] - xm[0]) < 1e-3:
        remarks.append(f"resistance is level at {xm[0]:g}, but highest at {figures['xm'][0]:.2f}")
    r_xm = parafuso.resistance(xm, parafuso.shares_alive(xm, parameters)[0])
    summary = labels.beside(
        **figures | {"q0": q0, "xm": xm, "r_xm": r_xm},
        convexity=stable.convexity(yearly, figures["e0"][0]),
    )
    widths = np.diff(shown.ages, append=yearly.ages[-1] + 1)
    tables = {"life_table": parafuso.with_resistance(shown).beside(fraction=shown.ax[0] / widths)}
    if options.growth is not None:
        people, deaths = stable.stable_population(yearly, options.growth)
        summary = summary.beside(growth_rate=options.growth, **stable.indicators(people, deaths))
        if np.isnan(summary["tfr"][0]):
            remarks.append("the birth rate is too low for the manual's estimate of the TFR")
        people, deaths = np.add.reduceat([people, deaths], shown.age_column, axis=1)
        tables["stable"] = labels.expand(
            age=shown.age_column,
            population=people,
            population_share=people / people.sum(),
            deaths=deaths,
            deaths_share=deaths / deaths.sum(),
            population_density=people / people.sum() / widths,
            deaths_density=deaths / deaths.sum() / widths,
        )
    is_stable = "stable" in tables
    return prodemog.Result(
        title="Model life table",
        tables={"summary": summary.beside(remark="; ".join(remarks) or None), **tables},
        data={"life_table": shown},
        main="life_table",
        notes=[*model.notes(q0), parafuso.E0_NOTE, *[_STABLE_NOTE] * is_stable],
        warnings=model.warnings(q0, xm),
        charts=[*parafuso.CHARTS, *[_STABLE_CHART] * is_stable],
    )


MODELS = prodemog.Method(
    name="models",
    title="Petrioli's model life tables",
    columns=COLUMNS,
    summary="Petrioli's model life table for a given Q0 and XM, with its stable population.",
    description=(
        "Q0 and XM, the age of highest resistance, fix a resistance curve, and with it the whole "
        "table. The manual does not print the relations behind it. For females at the medium "
        "level they are calibrated on its printed results; the other eight models are a "
        "reconstruction from UN life tables and the manual's Table 18."
    ),
    source="Petrioli (2000), sections 6.2 and 16.",
    options=Options,
    run=_run,
    example=prodemog.Example(sex="female", q0=0.1, xm=50, growth=0.02, abridged=True),
    menu="Mortality",
    program="MODELS",
    subject="Model life tables",
)
