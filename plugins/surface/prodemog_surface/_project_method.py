"""`project surface`: the published surface, or one of given parameters."""

from collections.abc import Callable

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array, Fertility, LifeTable, ProdemogError, Table, option

from ._columns import COLUMNS
from ._surface import (
    AGES,
    EQUATION,
    FIRST_AGE,
    FIRST_COHORT,
    NAMES,
    PRINTED,
    landmarks,
    rate,
    shape_from,
)

_STUDIED = (FIRST_COHORT, 1935)


@attrs.frozen
class Options:
    cohorts: tuple[int, int] | None = option(
        None,
        help="A schedule for each of these years of birth; by default 1914:1935.",
        low=1500, high=2500, metavar="FROM:TO",
    )  # fmt: skip
    years: tuple[int, int] | None = option(
        None,
        help="A schedule for each of these calendar years instead.",
        low=1500, high=2500, metavar="FROM:TO",
    )  # fmt: skip
    parameters: dict[str, float] | None = option(
        None,
        help="Any of K (per woman), alpha, lambda and mu, in place of the printed ones.",
        metavar="NAME=..",
    )
    mode: float | None = option(
        None, help="With --inflection, this age of the highest rate sets alpha and lambda.",
        low=15, high=50,
    )  # fmt: skip
    inflection: float | None = option(
        None, help="The age at which the rates rise fastest.", low=14, high=50
    )
    peak: float | None = option(
        None, help="The 1914 cohort's rate at the mode, per woman, which sets K.", low=0, high=1
    )
    decline: float | None = option(
        None,
        help="The share by which rates fall from the cohort of 1914 to that of 1935. It sets mu.",
        low=-10, high=0.99,
    )  # fmt: skip


def _parameters(options: Options) -> dict[str, float]:
    given, values = options.parameters or {}, dict(PRINTED)
    if strangers := sorted(given.keys() - PRINTED.keys()):
        raise ProdemogError(
            f"The surface has no parameter '{strangers[0]}'. Choose from: {', '.join(NAMES)}."
        )
    if options.mode or options.inflection:
        if not (options.mode and options.inflection and options.inflection < options.mode):
            raise ProdemogError("Give both --mode and an earlier --inflection, as 26.5 and 20.5.")
        values["alpha"], values["lambda"] = shape_from(options.mode, options.inflection)
    if options.decline is not None:
        if "mu" in given:
            raise ProdemogError("--decline sets mu. Give one or the other.")
        values["mu"] = float(-np.log1p(-options.decline) / (_STUDIED[1] - _STUDIED[0]))
    values |= given
    for name in NAMES[:3]:
        if values[name] <= 0:
            raise ProdemogError(f"{name} must be above 0, not {values[name]:g}.")
    if options.peak is not None:
        if "K" in given:
            raise ProdemogError("--peak sets K. Give one or the other.")
        if not options.peak:
            raise ProdemogError("--peak must be above 0, such as 0.18.")
        shape = values["alpha"], values["lambda"]
        mode = options.mode or landmarks(*shape)["mode"]
        values["K"] = float(options.peak / rate(mode, FIRST_COHORT, 1, *shape, 0))
    elif options.mode and "K" not in given:
        raise ProdemogError("A new shape needs its level too. Give --peak, such as 0.18.")
    return values


def _span(options: Options) -> NDArray[np.int_]:
    if options.cohorts and options.years:
        raise ProdemogError("Give --cohorts or --years, not both.")
    first, last = options.years or options.cohorts or _STUDIED
    if first > last:
        raise ProdemogError(f"A span runs from the earlier year to the later: {last}:{first}.")
    return np.arange(first, last + 1)


def _years_lived(table: LifeTable) -> Array:
    """The years that a girl at birth can expect to live at each age of the surface."""
    sex = table.label("sex")
    if len(table) > 1 or (sex is not None and sex[0] == "male"):
        raise ProdemogError(
            f"A cohort's births need one life table, for females. Select it in {table.source} "
            "with --year, --sex or --country."
        )
    if table.ages[0] != 0 or table.ages[-1] < AGES[-1]:
        raise ProdemogError(f"The life table in {table.source} must run from age 0 to 50 or more.")
    return np.asarray(np.interp(AGES, table.ages, table.lx[0] / table.lx[0, 0]))


def _run(mortality: LifeTable | None, options: Options) -> prodemog.Result:
    values, span = _parameters(options), _span(options)
    role = "year" if options.years else "cohort"
    cohorts = span[:, None] - AGES if options.years else span[:, None].astype(float)
    rates = rate(AGES, cohorts, *values.values())
    if not (rates <= 1).all():
        raise ProdemogError(
            "These parameters give over one birth per woman a year. K is per woman here: the "
            "paper's 0.063 per 1000 is K=0.000063. --peak finds K for you."
        )
    labels = Table({role: span}, [role])
    schedules = Fertility(ages=AGES, values=rates, labels=labels)
    figures = {"tfr": schedules.tfr, "mean_age": schedules.moments()["mean_age"]}
    notes, warnings = [], []
    if mortality is not None:
        if options.years:
            raise ProdemogError("A life table gives a cohort's births. Use --cohorts with it.")
        figures["births_per_girl"] = rates @ _years_lived(mortality)
        notes.append(f"The girls of every cohort survive as in {mortality.name(0)}.")
        if (sex := mortality.label("sex")) is not None and sex[0] == "both":
            warnings.append(f"{mortality.source} is for both sexes, but is used for females.")
    if values == PRINTED and (cohorts.min() < _STUDIED[0] or cohorts.max() > _STUDIED[1]):
        notes.append("The paper studied Italy's cohorts of 1914 to 1935; the rest is extrapolated.")
    tables: dict[str, Table | Callable[[], Table]] = {
        "summary": labels.beside(**figures),
        "parameters": Table(values | landmarks(values["alpha"], values["lambda"])),
        "rates": schedules.table,
    }
    if not options.years:
        whole_ages = np.arange(FIRST_AGE, 51)
        tables["lexis"] = lambda: labels.expand(
            year=span[:, None] + whole_ages,
            age=whole_ages,
            rate=rate(whole_ages.astype(float), cohorts, *values.values()),
        )
    return prodemog.Result(
        title=f"Mascioli and Rossi's fertility surface, by {role}",
        tables=tables,
        data={"rates": schedules},
        details=("lexis",),
        notes=notes,
        warnings=warnings,
        charts=[
            prodemog.Chart.of_lines(
                "rates", f"Fertility rates by {role}", "Births per woman-year", "rate"
            )
        ],
    )


PUBLISHED = prodemog.Method(
    name="surface",
    title="Mascioli and Rossi's fertility surface",
    columns=COLUMNS,
    summary="Evaluate Mascioli and Rossi's fertility surface, by cohort or by calendar year.",
    description=(
        f"{EQUATION}. By default it has the parameters printed for Italy. Given a female life "
        "table, the summary has each cohort's births per girl born."
    ),
    source="Mascioli and Rossi (1972), eq. 3 to 10.",
    inputs=[prodemog.Input("mortality", LifeTable, "A female life table.", required=False)],
    options=Options,
    run=_run,
    example=prodemog.Example(cohorts="1914:1935"),
    menu="Fertility",
    subject="Fertility curves",
)
