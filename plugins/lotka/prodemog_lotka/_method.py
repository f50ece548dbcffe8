"""`assess lotka`."""

from collections.abc import Callable

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import (
    Array,
    Chart,
    Fertility,
    Input,
    LifeTable,
    Maternity,
    ProdemogError,
    SexRatios,
    Table,
    option,
)

from . import _equation as equation
from ._columns import COLUMNS
from ._mothers import all_ages, mothers_of

_MOST_GRID_CELLS = 50_000_000
_STABLE = ("birth_rate", "death_rate", "population_mean_age")


@attrs.frozen
class Options:
    grid: tuple[float, float, float] = option(
        (-0.05, 0.05, 0.005),
        help="The yearly growth rates at which to tabulate Φ.",
        metavar="LOW:HIGH:STEP", low=-1, high=1,
    )  # fmt: skip
    sex_ratio: float | None = option(
        None,
        help="Male births per female birth, such as 1.05, or a file with one for each series. "
        "Without it, the rates count daughters only.",
        metavar="NUMBER|FILE", low=0, high=2,
    )  # fmt: skip


def _grid(options: Options, series: int) -> Array:
    low, high, step = options.grid
    if low >= high or not 0 < step <= (high - low) * (1 + 1e-9):
        raise ProdemogError(
            "--grid takes the lowest rate, the highest, and a step above 0 that fits between "
            "them, as in -0.02:0.02:0.001."
        )
    steps = (high - low) / step + 1e-9
    if steps * max(series, 100) > _MOST_GRID_CELLS:
        raise ProdemogError("--grid has too many points. Take a longer step: r is exact anyway.")
    # Rounding gives the rates as they would be typed, and the sum clears a -0.0.
    return np.asarray(np.round(low + step * np.arange(int(steps) + 1), 14) + 0.0)


def _run(
    fertility: Fertility, mortality: LifeTable | None, sex_ratio: SexRatios | None, options: Options
) -> prodemog.Result:
    grid, labels, ages = _grid(options, len(fertility)), fertility.labels, fertility.mid_ages
    mothers = mothers_of(fertility, mortality, sex_ratio or options.sex_ratio)
    problems, net = mothers.problems, mothers.daughters * mothers.lived
    problems.add(~net.any(axis=1), "no daughters are born, so there is no r")
    net, daughters, lived = map(problems.blank, (net, mothers.daughters, mothers.lived))
    rate, phi = equation.intrinsic_rate(ages, net), equation.phi(grid, ages, net)

    tables: dict[str, Table | Callable[[], Table]] = {
        "grid": lambda: labels.expand(r=grid, phi=phi),
        "rates": lambda: labels.expand(age=ages, rate=daughters, years_lived=lived, net=net),
    }
    stable: dict[str, Array | float] = dict.fromkeys(_STABLE, np.nan)
    if (life := mothers.tables) is not None:
        middles, years = all_ages(life)
        births, shares = equation.stable_population(rate, middles, years)
        figures = births, births - rate, equation.mean_age(middles, shares)
        stable = dict(zip(_STABLE, figures, strict=True))
        widths = np.where(life.closed, np.diff(life.ages, append=np.nan), np.nan)
        own = np.arange(len(life.ages)) <= life.open_group[:, None]
        tables["stable"] = lambda: labels.expand(
            age=life.age_column, mid_age=middles, share=shares, share_per_year=shares / widths
        ).take(own.ravel())
    summary = problems.summary(
        r=rate,
        nrr=net.sum(axis=1),
        grr=fertility.width * daughters.sum(axis=1),
        generation_length=equation.generation_length(rate, ages, net),
        mean_age_stable=equation.mean_age(ages, net * np.exp(-rate[:, None] * ages)),
        **stable,
        phi_min=phi.min(axis=1),
        phi_max=phi.max(axis=1),
        phi_mean=phi.mean(axis=1),
        phi_stdv=phi.std(axis=1),
    )
    notes = list(mothers.notes)
    if ((rate < grid[0]) | (rate > grid[-1])).any():
        notes.append("The grid does not reach r; --grid can widen it.")
    return prodemog.Result(
        title="Lotka's equation",
        tables={"summary": summary, **tables},
        notes=notes,
        warnings=mothers.warnings,
        charts=[_curve(summary)] if life is None else [_curve(summary), _STABLE_CHART],
    )


def _curve(summary: Table) -> Chart:
    caption = (
        "Φ = 1 at r = {r:.5f}. Over the grid: minimum {phi_min:.4f}, maximum {phi_max:.4f}, "
        "mean {phi_mean:.4f}, standard deviation {phi_stdv:.4f}."
    )
    alone = len(summary) == 1 and not summary["problem"][0]
    return Chart(
        name="grid",
        title="Lotka's integral",
        table="grid",
        x="r",
        lines=("phi",),
        level=1,
        x_label="Yearly rate of growth r",
        y_label="Φ(r)",
        caption=caption.format_map(summary.rows()[0]) if alone else "",
    )


_STABLE_CHART = Chart(
    name="stable",
    title="Stable population",
    table="stable",
    x="mid_age",
    lines=("share_per_year",),
    level=0,
    x_label="Age",
    y_label="Share of women in each year of age",
)

LOTKA = prodemog.Method(
    name="lotka",
    title="Intrinsic growth rate and stable population",
    columns=COLUMNS,
    summary="Solve Lotka's equation for the intrinsic rate of growth r.",
    description="Φ(r) = Σ exp(-r x) L(x) f(x) over a grid of r, and its exact root, with the net "
    "reproduction rate and the length of a generation. Give one of PRODEMOG's AN or QU files, or "
    "fertility rates and a female life table, which also gives the stable population. Series are "
    "matched by country and year.",
    source="Petrioli (2000), section 8.2.",
    inputs=[
        Input("fertility", (Maternity, Fertility), "Fertility rates, with or without Lx."),
        Input("mortality", LifeTable, "Female life tables.", required=False, takes_missing=True),
        Input("sex_ratio", SexRatios, "Sex ratios at birth.", required=False, flag_only=True),
    ],
    options=Options,
    run=_run,
    example=prodemog.Example(
        "sample:italy-1960", "sample:italy-females", year=1960, sex_ratio=1.05
    ),
    subject="Population dynamics",
    program="LOTKA",
)
