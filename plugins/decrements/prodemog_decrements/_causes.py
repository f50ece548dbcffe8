"""`fit decrements`."""

from typing import Any

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Chart, Field, LifeTable, Meaning, Problems, ProdemogError, option
from prodemog_model_tables import fail_at

from ._chiang import without_cause
from ._exits import exits_of

# Counts that were prorated and then rounded may pass their total by a little.
_ROUNDING = 1.001
_USUAL_OPEN_AGE = 85


class DeathsByCause(prodemog.Tabulation):
    """All deaths and those of each cause, beside a life table or the population at risk."""

    kind = "deaths by cause"
    others = "Deaths from this cause"

    deaths = Field("Deaths from all causes", "deaths", names=("all_causes", "total", "all_deaths"))
    # Under the name lx, this would take a column Lx too: a field's name is read in any case.
    survivors = Field("Survivors to exact age x, lx", "people", required=False)
    mx = Field("Age-specific death rate, nMx", "per person-year", names=("nmx",), required=False)
    qx = Field("Probability of dying, nqx", "probability", names=("nqx",), required=False)
    ax = Field("Years lived by those who die, nax", "years", names=("nax",), required=False)
    exposure = Field(
        "Exposure to risk",
        "person-years",
        names=("count", "population", "pop", "mid_year_population", "population_at_risk"),
        required=False,
    )


@attrs.frozen
class Options:
    causes: tuple[str, ...] | None = option(
        None, help="The columns of deaths by cause; by default all.", metavar="NAME,NAME"
    )
    no_graduation: bool = option(
        False,
        help="Derive every ax without the cause from the ax with it. Better for rare causes, "
        "whose gain graduation would swamp.",
    )


def _holds_rates(data: DeathsByCause) -> bool:
    """Whether the deaths are per person-year, with no life table beside them."""
    alone = data.columns.keys().isdisjoint({"survivors", "mx", "qx", "exposure"})
    return bool(alone and (data.deaths > 0).any() and not (data.deaths >= 1).any())


def _rates(data: DeathsByCause) -> Array:
    """nMx of all causes; NaN where the file does not give it."""
    if "mx" in data.columns or _holds_rates(data):
        return data.columns.get("mx", data.deaths)
    return data.deaths / np.where(data.exposure, data.exposure, np.nan)


def _life_tables(data: DeathsByCause, last: Any) -> LifeTable:
    """The tables of all causes, from the first of lx, mx, the exposure and qx that is given."""
    given, ages, rates = data.columns, data.starts, _rates(data)
    shared = {
        "labels": data.labels,
        "origins": data.origins,
        "given_ax": given.get("ax"),
        "open_ages": ages[np.maximum(last, 1)] if len(ages) > 1 else None,
        "open_mx": rates[np.arange(len(data)), last],
    }
    if "survivors" in given:
        tables = LifeTable.from_lx(ages, data.survivors, **shared)
    elif "mx" in given or "exposure" in given or _holds_rates(data):
        tables = LifeTable.from_mx(ages, rates, **shared)
    elif "qx" in given:
        tables = LifeTable.from_qx(ages, data.qx, **shared)
    else:
        raise ProdemogError(
            f"{data.source} needs a life table beside the deaths: a column 'lx', 'mx' or 'qx', or "
            "the 'exposure'. If it has another name, give --column exposure=NAME."
        )
    tables.need_birth("The gain in life expectancy")
    return tables


def _problems(data: DeathsByCause, names: list[str], deaths: Array, own: Any) -> Problems:
    problems = Problems(data.labels)

    def fail(wrong: Any, reason: str) -> None:
        fail_at(problems, wrong & own, data.starts, reason)

    fail(np.isnan(data.deaths), "the deaths at age {} are missing")
    fail(
        (_rates(data) > 1) & (data.starts < 80),
        "there is over one death per person-year at age {}; give 'mx' per person, and the "
        "'exposure' in the same unit as the deaths",
    )
    for name, column in zip(names, deaths.swapaxes(0, 1), strict=True):
        fail(np.isnan(column), f"'{name}' is missing at age {{}}")
        fail(column > _ROUNDING * data.deaths, f"'{name}' exceeds all deaths at age {{}}")
    fail(
        deaths.sum(axis=1) > _ROUNDING * data.deaths,
        "the causes together exceed all deaths at age {}; if they overlap, choose some with "
        "--causes",
    )
    return problems


def _doubts(data: DeathsByCause, names: list[str], deaths: Array, last: Any) -> list[str]:
    """Warnings of a table that may lack its oldest ages, and of causes that may be no counts."""
    warnings = [
        f"In {data.name(row)}, the last group is taken as open, {data.starts[last[row]]:g}+. If "
        "older people are left out, e0 and the gains are far too high."
        for row in np.flatnonzero(data.ends[last] <= _USUAL_OPEN_AGE)[:1]
    ]
    counted = (data.deaths > 1).any() and not (data.deaths % 1 > 0).any()
    for name, column in zip(names, deaths.swapaxes(0, 1), strict=True):
        if counted and 0 < np.nanmax(column, initial=0) < 1:
            warnings.append(
                f"'{name}' is under 1 at every age, and is read as numbers of deaths. If it holds "
                "shares or rates, the result is wrong: give the deaths themselves."
            )
    return warnings


def _run(data: DeathsByCause, options: Options) -> prodemog.Result:
    names, deaths = exits_of(data, options.causes, "--causes")
    places, known = np.arange(len(data.starts)), ~np.isnan(list(data.columns.values())).all(axis=0)
    last = np.where(known, places, 0).max(axis=1)
    faults = _problems(data, names, deaths, places <= last[:, None])
    faults.need_one()
    given = _life_tables(data, last)
    faults.add(given.missing().any(axis=1), given.problems())
    faults.need_one()

    # From here on there is a row for each series and cause.
    rows = np.repeat(np.arange(len(data)), len(names))
    labels = data.labels.expand(cause=names).as_labels()
    problems = Problems(labels, faults.reasons[rows])
    shares = np.nan_to_num(deaths / data.deaths[:, None]).clip(0, 1).reshape(len(rows), -1)
    shares = np.take_along_axis(shares, np.minimum(places, last[rows, None]), axis=1)
    problems.add(shares[:, -1] == 1, "without this cause nobody in the open group would ever die")
    problems.need_one()
    ok = problems.ok
    tables, shares = attrs.evolve(given.take(rows[ok]), labels=labels.take(ok)), shares[ok]
    deleted = without_cause(tables, 1 - shares, not options.no_graduation)

    gain = deleted.e0 - tables.e0
    drift = without_cause(tables, np.ones(shares.shape), not options.no_graduation).e0 - tables.e0
    swamped = np.abs(drift) > np.maximum(0.1 * np.abs(gain), 1e-6)
    warnings = [*given.warnings, *_doubts(data, names, deaths, last)]
    if swamped.any():
        warnings.append(
            f"Graduating ax alone moves e0 by {drift[swamped][0]:.2g} years, over a tenth of the "
            f"gain for {tables.name(int(swamped.argmax()))}. For so rare a cause, give "
            "--no-graduation."
        )
    qx = shares * np.where(tables.closed, tables.qx, 1)
    causes = tables.labels.expand(age=tables.age_column, qx=qx, dx=qx * tables.lx, share=shares)
    summary = problems.summary(
        probability=problems.spread((shares * tables.dx).sum(axis=1) / tables.radix),
        e0=problems.spread(tables.e0),
        e0_deleted=problems.spread(deleted.e0),
        gain=problems.spread(gain),
    )
    own = (places <= last[rows[ok], None]).ravel()
    return prodemog.Result(
        tables={
            "summary": summary,
            "causes": causes.take(own),
            "deleted": deleted.table,
            "survivors": lambda: tables.labels.expand(
                age=tables.age_column, lx=tables.lx, lx_deleted=deleted.lx
            ).take(own),
        },
        data={"deleted": deleted},
        details=("survivors",),
        notes=[
            *["The deaths are read as rates per person-year."] * _holds_rates(data),
            *given.notes,
            "Causes are taken to be independent, and their gains do not add up.",
        ],
        warnings=warnings,
        charts=_CHARTS,
    )


_CHARTS = [
    Chart(
        name="shares", title="Share of deaths", table="causes", x="age", lines=("share",),
        x_label="First age of the group", y_label="Share of all deaths",
    ),
    LifeTable.chart(
        "lx", table="survivors", lines=("lx", "lx_deleted"),
        legend={"lx": "all causes", "lx_deleted": "without the cause"},
    ),
]  # fmt: skip

DECREMENTS = prodemog.Method(
    name="decrements",
    title="Life tables by cause of death",
    summary="The chance of dying of each cause, and the life table without it.",
    description="A multiple-decrement table, and Chiang's cause-deleted table for each cause, "
    "which assumes that causes are independent.",
    source="Preston, Heuveline and Guillot (2001), chapter 4; Bocaz (1975), section 2.4.",
    columns={
        "probability": Meaning("Probability at birth of ever dying of the cause", "probability"),
        "e0_deleted": Meaning("Life expectancy at birth without the cause", "years"),
        "gain": Meaning("Gain in life expectancy at birth without the cause", "years"),
        "causes.qx": Meaning("Probability of dying of the cause in the age group", "probability"),
        "causes.dx": Meaning("Life-table deaths from the cause", "of 100,000 born"),
        "share": Meaning("The cause's share of the age group's deaths", "proportion"),
        "lx_deleted": Meaning("Survivors to exact age x without the cause", "of 100,000 born"),
    },
    inputs=[
        prodemog.Input(
            "data",
            DeathsByCause,
            "By age: all `deaths`, a column for each cause, and `lx`, `mx`, `qx` or `exposure`.",
            takes_missing=True,
        )
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:usa-1991-neoplasms", causes="neoplasms"),
    menu="Mortality",
    subject="Life tables",
)
