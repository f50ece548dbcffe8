"""`fit parities`."""

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Fertility, Parities, ProdemogError, option

from ._columns import PARITIES_COLUMNS
from ._conversion import END, GROUPS, START, Model, coefficients_of


@attrs.frozen
class Options:
    extension: float = option(50.0, help="k, Macció's extension parameter.", low=40, high=1000)
    pieces: int = option(
        1,
        help="1 is the published single cubic. 2 joins two cubics smoothly at age 32.5, which "
        "about halves the error on real schedules.",
        low=1, high=2,
    )  # fmt: skip


def _by_group(data: Fertility | Parities) -> Array:
    """The means over 15-19 ... 45-49."""
    used = (data.ages >= START) & (data.ages < END)
    if data.ages[used].tolist() not in (GROUPS.tolist(), list(range(START, END))):
        raise ProdemogError(
            f"The conversion needs {data.kind} for all the ages {START} to {END - 1}, by single "
            f"years or five-year groups, but the groups in {data.source} start at "
            f"{', '.join(f'{age:g}' for age in data.ages[:2])} ... {data.ages[-1]:g}."
        )
    return np.asarray(data.values[:, used].reshape(len(data), len(GROUPS), -1).mean(axis=2))


def _run(data: Fertility | Parities, options: Options) -> prodemog.Result:
    model, labels, observed = Model(options.extension, options.pieces), data.labels, _by_group(data)
    result: Fertility | Parities
    problems = prodemog.Problems(labels)
    problems.add(~data.values.any(axis=1), "there are no births")
    given = model.rates if isinstance(data, Fertility) else model.parities
    coefficients = coefficients_of(observed, given)
    if isinstance(data, Fertility):
        earlier = data.width * data.values[:, data.ages < START].sum(axis=1, keepdims=True)
        values, name, tfr = coefficients @ model.parities.T + earlier, "parities", data.tfr
        falls = (np.diff(values, prepend=0) < 0).any(axis=1)
        remarks = ["the model has negative rates at some ages" if each else None for each in falls]
        result = Parities(ages=GROUPS, values=np.maximum(values, 0), labels=labels)
    else:
        values = coefficients @ model.rates.T
        name, remarks = "rates", _negative_rates(values)
        too_high = (values > 1).any(axis=1)
        problems.add(too_high, "a rate would be over 1; are the parities per woman?")
        result = Fertility(ages=GROUPS, values=problems.blank(values.clip(0)), labels=labels)
        tfr = result.tfr
    fitted, annual = coefficients @ given.T, problems.blank(coefficients @ model.annual.T)
    return prodemog.Result(
        title=f"{result.kind.capitalize()} from {data.kind}, by Bocaz's model",
        tables={
            "summary": problems.summary(
                ["tfr"], tfr=tfr, rr=prodemog.determination(observed, fitted), remark=remarks
            ),
            name: result.table,
            "fit": lambda: labels.expand(age=GROUPS + 2.5, observed=observed, theoretical=fitted),
            "annual": lambda: labels.expand(age=np.arange(START, END) + 0.5, rate=annual),
        },
        data={name: lambda: result.take(problems.ok)},
        main=name,
        details=("annual",),
        notes=_notes(data, annual),
        charts=[
            prodemog.Chart.of_fit("fit", f"The model's {data.kind}", y_label=_unit(data)),
            prodemog.Chart.of_lines(
                name,
                f"The {result.kind} that it implies",
                _unit(result),
                result.value_name,
                x_label="Age" if name == "rates" else "First age of the group",
            ),
        ],
    )


def _unit(data: Fertility | Parities) -> str:
    return "Births per woman-year" if isinstance(data, Fertility) else "Births per woman"


def _negative_rates(rates: Array) -> list[str | None]:
    births = -5 * np.minimum(rates, 0).sum(axis=1)
    return [
        f"negative rates are set to 0, which adds {added:.2g} to the TFR" if added else None
        for added in births
    ]


def _notes(data: Fertility | Parities, annual: Array) -> list[str]:
    notes = [
        "Rates follow from one survey's parities only if fertility has been constant."
        if isinstance(data, Parities)
        else "The model is rough at 15-19. `assess ferpa` and `fit progr` give closer parities "
        "up to 30-34."
    ]
    if data.values[:, (data.ages < START) | (data.ages >= END)].any():
        notes.append(f"The model is fitted to ages {START} to {END - 1}.")
    if isinstance(data, Fertility) and data.values[:, data.ages < START].any():
        notes.append(f"Births before age {START} are added to every parity.")
    if (negative := START + np.flatnonzero((annual < 0).any(axis=0))).size:
        ages = ", ".join(map(str, negative))
        notes.append(
            f"The table annual has negative rates, at ages {ages}. They are kept, so that the "
            "years add up to their groups."
        )
    return notes


PARITIES = prodemog.Method(
    name="parities",
    title="Convert between mean parities and fertility rates",
    columns=PARITIES_COLUMNS,
    summary="Convert mean parities to fertility rates, or rates to mean parities.",
    description=(
        f"Cumulated fertility x years after age {START} is taken as x (k - x) times a cubic, "
        "fitted by least squares to whichever of the two is given. The paper prints neither k nor "
        "its matrices, so this is a reconstruction. It smooths as it converts: see rr."
    ),
    source="Bocaz (1975), section 3.1: Macció's model, and Bocaz's model 1.",
    inputs=[
        prodemog.Input("data", (Fertility, Parities), "Mean parities, or fertility rates, by age.")
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:synthetic-parities"),
    menu="Fertility",
    subject="Indirect estimation",
)
